"""Each use of a template, such as `list{item}`, is a rule of its own."""

from dataclasses import replace
from functools import partial

from grammar_ls.grammar.grammar import Grammar, Remark
from grammar_ls.grammar.model import Block, Extra, Place, Rule, Symbol
from grammar_ls.notations.lark.declarations import Call, Definition
from grammar_ls.notations.lark.names import definitions_of, substituted
from grammar_ls.notations.tools.refusals import refusal
from grammar_ls.text.prose import counted

INSTANCES = 1_000
"""Rules that the templates of one grammar give."""

_LONGEST_NAME = 1_000


def with_instances(grammar: Grammar) -> Grammar:
    calls = [*grammar.declared(Call)]
    if not calls:
        return grammar
    templates = {key: own for key, own in definitions_of(grammar).items() if own[0][1].parameters}
    remarks = [
        remark for block, call in calls if grammar.owns(block) and (remark := _misuse(grammar, block, call, templates))
    ]
    instances: dict[str, list[Rule]] = {}
    pending = [(block, call, call) for block, call in calls if isinstance(block, Rule)]
    for user, origin, call in pending:
        own = templates.get(call.template.key)
        if not own or call.key in instances or len(call.arguments) != len(own[0][1].parameters):
            continue
        if len(instances) >= INSTANCES or len(call.key) > _LONGEST_NAME:
            message = f"`{origin.template.text}` keeps giving new rules, and is not expanded further"
            remarks += [Remark("limit-exceeded", message, Place.of(user, origin))] * grammar.owns(user)
            grammar = replace(grammar, lacks=grammar.lacks | {"rules"})
            break
        instances[call.key] = []
        for block, template in own:
            rule, inner = _instance(block, template, call)
            instances[call.key].append(rule)
            pending += [(user, origin, other) for other in inner]
    rules = tuple(rule for own in instances.values() for rule in own)
    return replace(grammar, instances=(*grammar.instances, *rules), remarks=(*grammar.remarks, *remarks))


def _misuse(
    grammar: Grammar, block: Block, call: Call, templates: dict[str, list[tuple[Block, Definition]]]
) -> Remark | None:
    name = call.template.text
    if own := templates.get(call.template.key):
        wanted = len(own[0][1].parameters)
        message = f"`{name}` takes {counted(wanted, 'argument')}, not {len(call.arguments)}"
        return None if wanted == len(call.arguments) else refusal(block, call, message)
    return (
        refusal(block, call.template, f"`{name}` is a rule, not a template")
        if call.template.key in grammar.rules
        else None
    )


def _instance(block: Block, template: Definition, call: Call) -> tuple[Rule, list[Call]]:
    """The rule that `call` stands for, and the calls inside it."""
    values = dict(zip(template.parameters, call.arguments, strict=False))
    change = partial(_value, values)
    inner = []
    # An argument comes before the call that holds it.
    for written in (entry for entry in block.declarations if isinstance(entry, Call)):
        inner.append(
            replace(written, template=change(written.template), arguments=tuple(map(change, written.arguments)))
        )
        values[written.key] = _symbol(inner[-1])
    name = _value({template.symbol.key: _symbol(call)}, template.symbol)
    rule = Rule(
        text=block.text,
        comments=block.comments,
        name=name,
        alternatives=substituted(template.body, change),
        start=template.start,
        end=template.end,
        extras=(Extra("template", name.start, name.end),),
        template=block,
    )
    return rule, inner


def _symbol(call: Call) -> Symbol:
    return Symbol(call.key, f"{call.template.text}{{{', '.join(own.text for own in call.arguments)}}}", 0, 0)


def _value(values: dict[str, Symbol], symbol: Symbol) -> Symbol:
    return values.get(symbol.key, symbol)._replace(start=symbol.start, end=symbol.end)
