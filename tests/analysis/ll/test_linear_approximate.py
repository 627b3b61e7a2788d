from hypothesis import given, settings

from grammar_ls.analysis.cfg import END
from grammar_ls.analysis.ll.linear_approximate import DepthSets
from grammar_ls.document import Document
from tests.support.grammars import bnf_texts

K = 3


def join(lefts, rights):
    return {(left + right)[:K] for left in lefts for right in rights}


def sequences(cfg):
    """FIRST(k) and FOLLOW(k), by repeating until nothing changes."""
    first = [set() if own else {(symbol,)} for symbol, own in enumerate(cfg.productions)]
    follow = [{(END,) * K} if symbol in cfg.start else set() for symbol in range(len(first))]

    def first_of(symbols, after):
        for symbol in reversed(symbols):
            after = join(first[symbol], after)
        return after

    size = None
    while size != (size := sum(map(len, first + follow))):
        for head in cfg.rules:
            for production in cfg.productions[head]:
                first[head] |= first_of(production, {()})
                for dot, symbol in enumerate(production, 1):
                    follow[symbol] |= first_of(production[dot:], follow[head])
    return lambda head, production: first_of(production, follow[head])


@settings(max_examples=150)
@given(bnf_texts())
def test_each_depth_holds_the_tokens_of_the_full_lookahead_at_that_depth(text):
    analysis = Document(text).analysis
    cfg = analysis.cfg
    if not all(analysis.productive[rule] and analysis.reachable(rule) for rule in cfg.rules):
        return
    depths, predict = DepthSets(cfg, K), sequences(cfg)
    for head in cfg.rules:
        for production in cfg.productions[head]:
            expected = [{sequence[depth] for sequence in predict(head, production)} for depth in range(K)]
            assert [set(cfg.members(tokens)) for tokens in depths.predict(head, production)] == expected
