"""Small ANTLR grammars round a lexer, and the tokens that it gives."""

from pathlib import Path

from grammar_ls.budget import Budget
from grammar_ls.document import Document
from grammar_ls.parsers.lexing.scanner import scanner_of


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
