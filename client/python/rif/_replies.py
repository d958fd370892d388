"""Turns the replies of one call into blocks of rows.

Each method after `plain` is for the row type of its name.
"""

import itertools
import operator
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from rif._batches import Item, decode
from rif.rows import Block, Position


def _split(values: Iterable[Any], counts: Iterable[int]) -> list[list[Any]]:
    rest = iter(values)
    return [list(itertools.islice(rest, count)) for count in counts]


def _texts(values: Sequence[bytes], rows: int) -> Sequence[str | None]:
    """For a column that is there only if it was asked for."""
    return list(map(decode, values)) or [None] * rows


def _strands(hits: Any) -> list[str]:
    return list(map(("+", "-").__getitem__, hits.reverse[:])) or ["+"] * len(hits.offsets)


class Replies:
    def __init__(self, batch: Sequence[Item]) -> None:
        self._batch = batch
        self._names: dict[int, str] = {}
        self._offsets = [0] * len(batch)

    def _for_rows(self, reply: Any, value_of: Callable[[Item], Any]) -> list[Any]:
        """A value of each row's item."""
        values: list[Any] = []
        for number, size in zip(reply.groups.patterns, reply.groups.sizes):
            values += [value_of(self._batch[number])] * size
        return values

    def _queries(self, reply: Any) -> list[str]:
        return self._for_rows(reply, lambda item: item.name)

    def _sizes(self, reply: Any) -> list[int]:
        return self._for_rows(reply, lambda item: item.size)

    def documents(self, reply: Any, numbers: Sequence[int]) -> Sequence[str]:
        if reply.new_names.fresh_start:
            self._names.clear()
        self._names.update(zip(reply.new_names.documents, map(decode, reply.new_names.names)))
        self._names.update((number, decode(name)) for number, name in reply.document_names.items())
        if len(numbers) < 2:
            return [self._names[number] for number in numbers]
        names: Sequence[str] = operator.itemgetter(*numbers[:])(self._names)
        return names

    def _positions(self, reply: Any) -> list[Position]:
        hits = reply.hits
        return list(map(Position, self.documents(reply, hits.documents), _strands(hits), hits.offsets))

    def plain(self, kind: Any, reply: Any) -> Block:
        """For a row type whose fields are `query`, `document`, and columns of the reply in the singular."""

        def column(field: str) -> Sequence[Any]:
            if field == "query":
                return self._queries(reply)
            if field == "document":
                return self.documents(reply, reply.documents)
            values: Sequence[Any] = getattr(reply, field if hasattr(reply, field) else f"{field}s")
            return list(map(decode, values)) if values and isinstance(values[0], bytes) else values

        return [column(field) for field in kind._fields]

    def hit(self, reply: Any) -> Block:
        if reply.vertices:
            raise ValueError("the index is a graph, whose hits are vertices; use locate_vertices")
        # There may be millions, so no line of Python runs for each. Slicing a field is quicker than
        # iterating over it.
        hits = reply.hits
        starts = hits.offsets[:]
        return (
            self.documents(reply, hits.documents),
            starts,
            list(map(operator.add, starts, hits.lengths[:] or self._sizes(reply))),
            self._queries(reply),
            hits.distances[:] or [0] * len(starts),
            _strands(hits),
            _texts(reply.contexts, len(starts)),
            _texts(reply.cigars, len(starts)),
        )

    def vertex(self, reply: Any) -> Block:
        if reply.hits.offsets:
            raise ValueError("the index is no graph, and has no vertices; use locate")
        return self._queries(reply), list(map(decode, reply.vertices))

    def match_length(self, reply: Any) -> Block:
        offsets: list[int] = []
        for number, size in zip(reply.groups.patterns, reply.groups.sizes):
            offsets += range(self._offsets[number], self._offsets[number] + size)
            self._offsets[number] += size
        found = itertools.zip_longest(reply.lengths, self._positions(reply))
        return self._queries(reply), offsets, reply.lengths, [at if length else None for length, at in found]

    def mem(self, reply: Any) -> Block:
        positions = _split(self._positions(reply), reply.hit_counts or [0] * len(reply.starts))
        return self._queries(reply), reply.starts, reply.ends, reply.counts, positions

    def amplicon(self, reply: Any) -> Block:
        hits = reply.hits
        return (
            self.documents(reply, hits.documents),
            hits.offsets,
            [start + length for start, length in zip(hits.offsets, hits.lengths)],
            self._queries(reply),
            hits.distances,
            _strands(hits),
            _texts(reply.texts, len(hits.offsets)),
        )

    def cover(self, reply: Any) -> Block:
        stretches: Sequence[object] = _split(zip(reply.starts, reply.ends), reply.stretch_counts)
        return (
            self._queries(reply),
            self.documents(reply, reply.documents),
            reply.covered,
            self._sizes(reply),
            stretches or [None] * len(reply.documents),
        )

    def line(self, reply: Any) -> Block:
        return (
            self.documents(reply, reply.documents),
            reply.numbers,
            list(map(decode, reply.texts)),
            reply.matches,
            reply.cut_before,
            reply.cut_after,
            _split(map(decode, reply.samples), reply.sample_counts or [0] * len(reply.numbers)),
        )
