"""Replace groups, options and loops by new rules. Loops become right-recursive, so an LL(1) grammar stays LL(1)."""

from grammar_ls.grammar.model import Alternative, Group, Item, Symbol, sole_item
from grammar_ls.notations.spelling import is_capital, is_class, is_name
from grammar_ls.rewrites.convert.rules import Choice, Names, Rules, group, sequence, symbol

_ROLES = {"": "choice", "?": "opt", "*": "list"}


def without_groups(rules: Rules, names: Names, apart: set[str]) -> tuple[Rules, dict[str, str]]:
    """The rules in BNF, and for each new rule the one that it comes from.

    Equal groups share a rule, but those of the rules in `apart` only among themselves.
    """
    result: Rules = {}
    origins: dict[str, str] = {}
    shared: dict[tuple[Group, bool], Symbol] = {}

    def choice(alternatives: Choice, rule: str) -> Choice:
        return tuple(plain for own in alternatives for plain in flattened(own, rule))

    def flattened(own: Alternative, rule: str) -> Choice:
        only = own.items[0] if len(own.items) == 1 and not own.prec else None
        if isinstance(only, Group) and only.repeat in ("", "?"):
            return choice((*only.alternatives, *[sequence()] * bool(only.repeat)), rule)
        return (own._replace(items=tuple(part for item in own.items for part in symbols(item, rule))),)

    def symbols(item: Item, rule: str) -> tuple[Item, ...]:
        if not isinstance(item, Group):
            return (item,)
        if item.repeat == "+":
            once = symbols(sole_item(item.alternatives) or group(item.alternatives), rule)
            return (*once, *symbols(group([sequence(*once)], "*"), rule))
        if (item, rule in apart) not in shared:
            name = shared[item, rule in apart] = symbol(_name_for(item, rule, names))
            origins[name.text], result[name.text] = rule, ()
            own = choice(item.alternatives, rule)
            if item.repeat == "*":
                own = tuple(one._replace(items=(*one.items, name)) for one in own if one.items)
            result[name.text] = tuple(dict.fromkeys((*own, sequence()))) if item.repeat else own
        return (shared[item, rule in apart],)

    for name, alternatives in rules.items():
        result[name] = ()
        result[name] = choice(alternatives, name)
    return result, origins


def _name_for(item: Group, rule: str, names: Names) -> str:
    """`stmt*` gives `stmt_list`. Any other group is called after its rule."""
    only = sole_item(item.alternatives)
    stem = only.text if isinstance(only, Symbol) and is_name(only.text) and not is_class(only.text) else rule
    if is_capital(rule):
        primed = (rule.rstrip("'") + "'" * primes for primes in (1, 2, 3))
        return names.fresh(next((name for name in primed if name not in names.taken), rule[0]))
    role = "tail" if item.repeat == "*" and not only else _ROLES[item.repeat]
    if stem.endswith(">"):
        return names.fresh(f"{stem[:-1]}{' ' if ' ' in stem else '_' if '_' in stem else '-'}{role}>")
    stem = stem.lower() if stem.isupper() and not rule.isupper() else stem
    camel = stem != stem.lower() and "_" not in stem and not stem.isupper()
    return names.fresh(stem + (role.title() if camel else f"{'-' if '-' in stem else '_'}{role}"))
