"""Sample grammars of ANTLR, yacc, Lark, Yapps, LLgen and Coco/R."""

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

YACC = r"""%{
#include <stdio.h> /* %% */
%}
%union { int n; }
%token <n> NUM 258 "number" ID
%left '+' '-'
%precedence NEG
%type <n> exp
%start input
%%
input : %empty | input line ; // lines
line : exp '\n' { printf("}%d", $1); } | error '\n'
exp[sum]
    : exp[left] '+' exp { $sum = $left + $3; }
    | '-' exp %prec NEG
    | "number"
    ;
%%
int main(void) { rule : x ; }
"""

LARK = r"""// sums
?start: sum+
?sum: sum "+" atom -> add
    // the last one
    | atom
!atom.2: NUMBER | /[a-z]+/i | "(" [sum ("," sum)*] ")"
_pair: NAME ~ 2
PLUS: "+"
NAME.1: /\w+/
WORD: (NAME | "-")+
%import common.NUMBER
%ignore WORD
"""

YAPPS = r'''"""Sums. It's a
rule of thumb: test."""
import sys
%%
parser Sum:
    option: "context-insensitive-scanner"
    ignore: "\\s+"
    token NUM: r"[0-9]+"
    token END: "$"
    rule goal: total<<0>> END {{ return total }}  # all of it
    rule total<<n>>: atom [ "," total<<n+1>> ] {{ return {"n": n}}}
    rule atom: NUM | r"\(" total<<0>>* "\\)" | "[a-z]+"
    rule sign: "[+]" | "-"
%%
print("rule x: y")
'''

LLGEN = r"""{
#include "scanner.h" /* } */
}
%token ID, NUM;
%start parse, unit;
%lexical scan;
%first starts_item, item;
unit { int n = 0; } : list(&n) ID ;
list(int *n;) : [ ID | NUM ] [ %while (more()) %persistent item { ++*n; } ]* ;
/* one item */
item : %default %if (ahead == ')') ID '(' | ID ;
sign : '+'? '\n'+ ;
"""

COCO = r"""using System; /* not the COMPILER /* nested */ yet */
COMPILER Calc
  int total; string s = "TOKENS";
CHARACTERS
  digit = '0'..'9'.
  letter = 'a'..'z' + "_".
  other = ANY - digit - CHR(10).
TOKENS
  number = digit {digit} | digit {digit} CONTEXT ("..").
  name = letter {letter | digit}.
  plus = "+".
PRAGMAS
  option = '$' letter. (. Set(la.val); .)
COMMENTS FROM "/*" TO "*/" NESTED
COMMENTS FROM "//" TO '\n'
IGNORE '\t' + '\n'
PRODUCTIONS
  Calc (. int v; .) = { SYNC Sum<out v> WEAK ";" (. Print(".)"); .) } EOF.
  Sum<out int v> = Atom { '+' Atom }.
  Atom = number [ ".." number ] | IF(IsCall(1)) name "(" Skip ")" | name.
  Skip = { ANY } "!".
END Calc.
"""
