"""Semantic tokens. After an edit, only the blocks whose text or colours it changed are encoded again."""

from collections.abc import Iterable, Iterator
from itertools import accumulate, compress, count
from operator import is_not, ne

from lsprotocol import types

from grammar_ls.grammar.model import Block
from grammar_ls.ide.highlighting import Highlight, Role, blocks_naming, highlights, roles
from grammar_ls.server.files import OpenFile
from grammar_ls.server.protocol import Encoded
from grammar_ls.server.server import Server
from grammar_ls.text.lines import width

_LEGEND = types.SemanticTokensLegend(["function", "string"], ["nullable"])
_ROLES: dict[int, str] = {Role.TERMINAL: "1,0", Role.RULE: "0,0", Role.NULLABLE_RULE: "0,1"}
"""A type and its modifiers, by their places in the legend."""

_NUMBERS = 5
"""The integers that encode one token."""


def register(server: Server) -> None:
    sent: dict[str, _Tokens] = {}
    ids = map(str, count(1))

    def answer(_: Server, file: OpenFile, params: object) -> Encoded:
        before = sent.pop(file.uri, None)
        tokens = sent[file.uri] = _Tokens(next(ids))
        edits = tokens.update(file, before or _Tokens(""))
        if before and before.id == getattr(params, "previous_result_id", None):
            return Encoded(f'{{"resultId":"{tokens.id}","edits":[{",".join(edits)}]}}')
        return Encoded(f'{{"resultId":"{tokens.id}","data":{_array(tokens.chunks)}}}')

    server.on_file(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, answer, _LEGEND)
    server.on_file(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL_DELTA, answer, _LEGEND)
    server.on_file(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, _in_range, _LEGEND)
    server.on_close.append(lambda uri: sent.pop(uri, None))


def _in_range(_: Server, file: OpenFile, params: types.SemanticTokensRangeParams) -> Encoded:
    start, end = file.span(params.range)
    symbols = (symbol for block in file.blocks_in(start, end) for symbol in highlights(file.document.analysis, block))
    inside = [symbol for symbol in symbols if start < symbol.end and symbol.start < end]
    return Encoded(f'{{"data":[{_encode(file, inside, 0)}]}}')


class _Tokens:
    """One answer, as a chunk of numbers for each block. A token's position counts from the token before."""

    def __init__(self, result_id: str) -> None:
        self.id = result_id
        self.blocks: list[Block] = []
        self.chunks: list[str] = []
        self.sizes: list[int] = []
        self.keys: list[str] = []
        self.roles = b""

    def update(self, file: OpenFile, old: "_Tokens") -> list[str]:
        """Fill this in for `file`, and give the edits that lead here from `old`."""
        analysis = file.document.analysis
        self.blocks = blocks = analysis.grammar.blocks
        self.keys, self.roles = analysis.cfg.keys, roles(analysis)
        recoloured = blocks_naming(analysis, self._recoloured(old)) if old.blocks else set()

        shorter = min(len(blocks), len(old.blocks))
        head = _shared(blocks, old.blocks, shorter)
        tail = _shared(reversed(blocks), reversed(old.blocks), shorter - head)
        while tail:  # The first token after the edit has moved too.
            tail -= 1
            if old.sizes[-1 - tail]:
                break
        stop, old_stop = len(blocks) - tail, len(old.blocks) - tail
        self.chunks = old.chunks[:head] + [""] * (stop - head) + old.chunks[old_stop:]
        self.sizes = old.sizes[:head] + [0] * (stop - head) + old.sizes[old_stop:]

        # Each is a run of blocks, and the old blocks that it replaces.
        runs = [(range(head, stop), range(head, old_stop))]
        for at in compress(count(), map(recoloured.__contains__, blocks) if recoloured else ()):
            was = at if at < head else at - stop + old_stop
            runs += [] if head <= at < stop else [(range(at, at + 1), range(was, was + 1))]
        starts, edits = [0, *accumulate(old.sizes)], []
        for run, old_run in sorted(runs, key=lambda pair: (pair[0].start, pair[0].stop)):
            self._fill(file, run, old, {old.blocks[at]: at for at in old_run if old.blocks[at] not in recoloured})
            data = _array(self.chunks[run.start : run.stop])
            if data != _array(old.chunks[old_run.start : old_run.stop]):
                deleted = starts[old_run.stop] - starts[old_run.start]
                edits.append(f'{{"start":{starts[old_run.start]},"deleteCount":{deleted},"data":{data}}}')
        return edits

    def _recoloured(self, old: "_Tokens") -> set[str]:
        """The symbols whose role has changed."""
        if self.keys[: len(old.keys)] == old.keys:
            return set(compress(self.keys, map(ne, self.roles, old.roles.ljust(len(self.roles), b"\0"))))
        new_pairs, old_pairs = (set(zip(tokens.keys, tokens.roles, strict=True)) for tokens in (self, old))
        return {key for key, _ in new_pairs ^ old_pairs}

    def _fill(self, file: OpenFile, run: range, old: "_Tokens", kept: dict[Block, int]) -> None:
        """Between two edits, a block keeps its chunk if all from the token before it on is the same."""
        expected, previous = None, None
        for at in run:
            was = kept.get(self.blocks[at])
            same = was is not None and was == expected
            if was is not None and same:
                self.chunks[at], self.sizes[at], previous = old.chunks[was], old.sizes[was], None
            else:
                previous = self._last_token(file, at) if previous is None else previous
                symbols = highlights(file.document.analysis, self.blocks[at])
                self.chunks[at], self.sizes[at] = _encode(file, symbols, previous), _NUMBERS * len(symbols)
                previous = symbols[-1].start if symbols else previous
            expected = was + 1 if was is not None and (same or self.sizes[at]) else None

    def _last_token(self, file: OpenFile, before: int) -> int:
        earlier = next((at for at in reversed(range(before)) if self.sizes[at]), None)
        return 0 if earlier is None else highlights(file.document.analysis, self.blocks[earlier])[-1].start


def _shared(new: Iterable[Block], old: Iterable[Block], most: int) -> int:
    """How many blocks at the front are the same."""
    return min(next(compress(count(), map(is_not, new, old)), most), most)


def _encode(file: OpenFile, symbols: list[Highlight], previous: int) -> str:
    """`previous` is where the token before these starts."""

    def numbers(previous: int) -> Iterator[str]:
        lines, text, unit = file.lines, file.lines.text, file.unit
        line = lines.line_of(previous)
        for start, end, role in symbols:
            above, line = line, lines.line_of(start)
            column = width(text[previous if line == above else lines.starts[line] : start], unit)
            yield f"{line - above},{column},{width(text[start:end], unit)},{_ROLES[role]}"
            previous = start

    return ",".join(numbers(previous))


def _array(chunks: list[str]) -> str:
    return f"[{','.join(filter(None, chunks))}]"
