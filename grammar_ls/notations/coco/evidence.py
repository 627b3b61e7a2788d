"""How Coco/R files are recognised."""

from grammar_ls.notations.evidence import LINE, Evidence, Rank

ENDINGS = {".atg": "coco", ".ATG": "coco"}
EVIDENCE = (
    Evidence(
        "coco",
        Rank.HEADER,
        "COMPILER",
        rf"{LINE}COMPILER\s++[^\W\d]",
        rf"{LINE}(?:CHARACTERS|TOKENS|PRODUCTIONS)\b(?![ \t]*+[-:=→])",
    ),
    Evidence("coco", Rank.PARTIAL_HEADER, "PRODUCTIONS", rf"{LINE}PRODUCTIONS\b", rf"{LINE}END[ \t]++\w++[ \t]*+\."),
)
