from hypothesis import given

from grammar_ls.analysis.ll.linear_approximate import DepthSets
from grammar_ls.document import Document
from tests.support.derivations import Enumeration
from tests.support.grammars import bnf_texts
from tests.support.profiles import tries

K = 3


@tries(150)
@given(bnf_texts())
def test_each_depth_holds_the_tokens_of_the_full_lookahead_at_that_depth(text):
    analysis = Document(text).analysis
    cfg = analysis.cfg
    if not all(analysis.productive[rule] and analysis.reachable(rule) for rule in cfg.rules):
        return
    depths, reference = DepthSets(cfg, K), Enumeration(cfg)
    for head in cfg.rules:
        for index, production in enumerate(cfg.productions[head]):
            expected = [{sequence[depth] for sequence in reference.predict(K, head, [index])} for depth in range(K)]
            assert [set(cfg.members(tokens)) for tokens in depths.predict(head, production)] == expected
