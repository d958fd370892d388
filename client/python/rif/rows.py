"""What queries return. Coordinates are 0-based, half-open and on the forward strand.

Text is decoded as UTF-8. Any other byte becomes a surrogate, as under `errors="surrogateescape"`.
"""

from collections.abc import Iterator, Sequence
from typing import Any, Generic, NamedTuple, TypeVar


class Hit(NamedTuple):
    document: str
    start: int
    end: int
    query: str
    distance: int
    strand: str
    context: str | None
    cigar: str | None


class Vertex(NamedTuple):
    query: str
    vertex: str


class DocumentCount(NamedTuple):
    query: str
    document: str
    occurrences: int


class Allele(NamedTuple):
    query: str
    text: str
    distance: int
    occurrences: int


class Prefixed(NamedTuple):
    query: str
    document: str


class Position(NamedTuple):
    document: str
    strand: str
    start: int


class MatchLength(NamedTuple):
    query: str
    offset: int
    length: int
    position: Position | None


class Mem(NamedTuple):
    query: str
    start: int
    end: int
    occurrences: int
    positions: list[Position]


class Novel(NamedTuple):
    query: str
    start: int
    end: int


class Amplicon(NamedTuple):
    document: str
    start: int
    end: int
    name: str
    mismatches: int
    strand: str
    text: str | None


class Cover(NamedTuple):
    query: str
    document: str
    covered: int
    length: int
    stretches: list[tuple[int, int]] | None


class Line(NamedTuple):
    document: str
    line: int
    text: str
    matches: bool
    cut_before: int
    cut_after: int
    samples: list[str]


class Text(NamedTuple):
    name: str
    text: str


class Document(NamedTuple):
    document: str
    length: int
    source: str | None
    description: str | None


class Index(NamedTuple):
    name: str
    kind: str
    length: int
    runs: int
    documents: int
    identity: str


Row = TypeVar("Row", bound=NamedTuple)
# The columns of some rows, in the order of their fields.
Block = Sequence[Sequence[Any]]


class Rows(Generic[Row]):
    """Streams the rows of a query, once. Nothing is sent before the first is asked for."""

    def __init__(self, kind: type[Row], blocks: Iterator[Block]) -> None:
        self._kind = kind
        self._blocks: Iterator[Block] | None = blocks

    def _take(self) -> Iterator[Block]:
        blocks, self._blocks = self._blocks, None
        if blocks is None:
            raise RuntimeError("these rows have been read; keep them in a list, or ask again")
        return blocks

    def __iter__(self) -> Iterator[Row]:
        return (row for block in self._take() for row in map(self._kind._make, zip(*block)))

    def columns(self) -> dict[str, list[Any]]:
        """All rows as a list for each field, which `pandas.DataFrame` takes as it is."""
        columns: dict[str, list[Any]] = {field: [] for field in self._kind._fields}
        for block in self._take():
            for column, more in zip(columns.values(), block):
                column.extend(more)
        return columns
