from hypothesis import given

from grammar_ls.analysis.sets.constraints import constraints
from grammar_ls.document import Document
from grammar_ls.output.sets.constraints import memberships
from tests.support.grammars import ebnf_texts


@given(ebnf_texts(names=["S", "A", "B"]))
def test_the_sets_are_the_least_solution_of_the_constraints_and_each_chain_is_made_of_them(text):
    sets = Document(text).analysis.sets
    cfg, listed = sets.cfg, set(constraints(sets))
    solution = {(name, symbol): 0 for name in ("FIRST", "FOLLOW") for symbol in cfg.nonterminals}
    for _ in solution:
        for source, other, name, symbol, _ in listed:
            solution[name, symbol] |= cfg.bits[other] if source in ("token", "empty") else solution[source, other]
    for rule in cfg.nonterminals:
        assert (solution["FIRST", rule], solution["FOLLOW", rule]) == (sets.first[rule], sets.follow[rule])
    for found in [found for rule in cfg.rules for token in cfg.terminals for found in memberships(sets, rule, token)]:
        assert bool(found.chain) == bool(solution[found.name, found.rule] & cfg.bits[found.token])
        assert listed.issuperset(found.chain)
        holders = [("token", found.token), *(link[2:4] for link in found.chain)]
        assert [link[:2] for link in found.chain] == holders[:-1]
        assert not found.chain or holders[-1] == (found.name, found.rule)
