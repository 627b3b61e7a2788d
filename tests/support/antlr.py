"""Sample ANTLR grammars, and plain views of what was read from one."""

from pathlib import Path

from grammar_ls.budget import Budget
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Option
from grammar_ls.grammar.model import Group, Symbol, walk
from grammar_ls.parsers.lexing.scanner import scanner_of

ANTLR2 = r"""header { import java.util.*; }
{ class Helper { String s = "}"; } }
class P extends Parser;
options { k = 2; exportVocab = Calc; }
tokens { NIL = "nil"; "if"; }
// a list
list returns [int n] { n = 0; } : LP! (i:item { n++; })* RP! ;
exception catch [RecognitionException e] { report(e); }
item : (ID LP)=> ID^ list | "nil" | n=list ( options { greedy = true; } : ID )? ;
class L extends Lexer;
options { charVocabulary = '\3'..'\377'; }
LP : '(' ;
protected LETTER : 'a'..'z' ;
ID : (LETTER)+ ;
class W extends TreeParser;
item : #(ID item) | NIL ;
"""

ANTLR3 = r"""grammar T;
options { output=AST; }
tokens { PLUS='+'; SUM; }
@members { String s = "}"; /* } */ }
/** a sum */
sum[int n] returns [int v] @init { $v = 0; } : a=atom (PLUS^ b+=atom {$v += '}';})* EOF ;
  catch [RecognitionException e] { throw e; }
atom : INT | '(' atom ')' -> ^(SUM atom) // the brackets go
     | (ID '=')=> ID '=' ~(INT | '+') | {ok()}?=> . ;
fragment DIGIT : '0'..'9' ;
INT : DIGIT+ ;
"""

ANTLR4 = r"""grammar T;
tokens { A, B }
start locals [int[] n] : e EOF ;
e : <assoc=right> e '^' e # Power
  | ID (',' ID)*? # Names
  ;
ID : [a-z\]'"]+ ;
mode Other;
WS : [ \t]+ -> skip, type(A) ;
"""


def rules(grammar):
    """Each rule's alternatives, without their extras."""
    return {key: [_sequence(a) for rule in own for a in rule.alternatives] for key, own in grammar.rules.items()}


def _sequence(alternative):
    return " ".join(map(_item, alternative.items))


def _item(item):
    if isinstance(item, Symbol):
        return item.key
    if isinstance(item, Group):
        return f"({' | '.join(map(_sequence, item.alternatives))}){item.repeat}"
    return f"{'~' * item.negated}[{' '.join(member.key for member in item.members)}]"


def extras(rule):
    inner = [a for item in walk(rule.alternatives) if isinstance(item, Group) for a in item.alternatives]
    found = {*rule.extras, *(extra for alternative in (*rule.alternatives, *inner) for extra in alternative.extras)}
    return [(extra.kind, rule.text[extra.start : extra.end]) for extra in sorted(found, key=lambda extra: extra.start)]


def problems(grammar):
    return [(p.message, block.text[p.start : p.end]) for block in grammar.blocks for p in block.problems]


def declared(grammar, kind):
    found = (entry for _, entry in grammar.declared(kind))
    return [
        own.symbol.key if own.symbol else f"{own.name}={own.value}" if kind is Option else own.name for own in found
    ]


def lexer_document(rules, header="", name="T.g4"):
    """A grammar that takes any run of the tokens of these lexer rules."""
    return Document(f"grammar T;\n{header}\ns : .* EOF ;\n{rules}\n", Path(name), load=lambda path: None)


def split_document(parser_rules, lexer_rules):
    lexer = f"lexer grammar L;\n{lexer_rules}\n"
    parser = f"parser grammar P;\noptions {{ tokenVocab = L; }}\n{parser_rules}\n"
    return Document(parser, Path("P.g4"), load={Path("L.g4"): lexer}.get)


def scanned(document, text, steps=10**6):
    cfg = document.analysis.cfg
    return " ".join(f"{cfg.keys[t.symbol].strip()}:{t.text}" for t in scanner_of(cfg).scan(text, Budget(steps)))
