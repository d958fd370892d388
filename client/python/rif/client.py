"""The queries. Their options are named as the flags of the `rif` command."""

import functools
import itertools
import operator
import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple, Self

from rif import rows
from rif._advice import Advice
from rif._batches import (
    Item,
    Pairs,
    Patterns,
    Region,
    String,
    batches,
    decode,
    is_one_region,
    items,
    pair_item,
    pattern_item,
    region_item,
)
from rif._replies import Replies
from rif._transport import Error, Transport
from rif.rows import Block, Row, Rows
from rif.v1 import rif_pb2

Globs = String | Iterable[String]
Grouping = Literal["document", "source", "sample"]

# A server of release 1.0 would ignore these.
_NEWER_FIELDS = {"document_globs", "tolerance", "by_sample", "include_zeros", "details", "original", "cigars"}
_SEARCHES_FOR_PARTS = {"MatchingStatistics", "FindMems", "FindNovel", "Cover"}
_MOST_GLOBS_CHECKED = 32  # Each takes a call.


class Tolerance(NamedTuple):
    """How far a match may differ from its pattern. At most one of `mismatches` and `edits` may be set."""

    mismatches: int = 0
    edits: int = 0
    iupac: bool = False
    ignore_case: bool = False
    exact_start: int = 0
    exact_end: int = 0


def _globs(within: Globs) -> list[bytes]:
    return [item.value for item in items(within, pattern_item)]


def _search(both_strands: bool, within: Globs, tolerance: Tolerance | None) -> dict[str, Any]:
    fields = {"both_strands": both_strands, "document_globs": _globs(within)}
    return fields if tolerance is None else {**fields, "tolerance": tolerance._asdict()}


def _grouping(by: Grouping) -> dict[str, Any]:
    if by not in ("document", "source", "sample"):
        raise ValueError(f"by must be 'document', 'source' or 'sample', not {by!r}")
    return {"by_source": by == "source", "by_sample": by == "sample"}


def _joined(pieces: Iterator[tuple[object, str, bytes]]) -> Iterator[Block]:
    """A row of Text for the consecutive pieces that have one key and name."""
    for (_, name), own in itertools.groupby(pieces, operator.itemgetter(0, 1)):
        yield [name], [decode(b"".join(text for _, _, text in own))]


class Client:
    """A connection to a daemon or gateway. Thread-safe, and a context manager that closes it.

    It can be pickled, with its token and keys. The copy makes connections of its own.

    `address` is HOST:PORT or unix:PATH, or replicas joined by commas.
    `timeout` is in seconds, for each call with its retries.
    The `tls_` options name PEM files, and imply `tls`.
    """

    def __init__(
        self,
        address: str = "127.0.0.1:50051",
        *,
        index: str = "",
        timeout: float | None = None,
        retries: int = 6,
        allow_partial: bool = False,
        token: str | None = None,
        tls: bool = False,
        tls_ca: str | os.PathLike[str] | None = None,
        tls_cert: str | os.PathLike[str] | None = None,
        tls_key: str | os.PathLike[str] | None = None,
    ) -> None:
        if (tls_cert is None) != (tls_key is None):
            raise ValueError("tls_cert and tls_key go together")
        ca, key, cert = (
            None if path is None else Path(path).read_bytes() for path in (tls_ca, tls_key, tls_cert)
        )
        certificates = (ca, key, cert) if tls or tls_ca or tls_cert else None
        self._transport = Transport(address, certificates, token, timeout, retries)
        self._target = {"index": index, "allow_partial": allow_partial}

    def close(self) -> None:
        """Ends the calls in flight, which raise Error("CANCELLED"), and frees the connections."""
        self._transport.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _call(self, rpc: str, seen: set[str] | None = None, **fields: Any) -> Iterator[Any]:
        """`seen` gathers the versions of the index that have answered the batches of one query."""
        request = getattr(rif_pb2, f"{rpc}Request")(target=self._target, **fields)
        newer = any(field.name in _NEWER_FIELDS for field, _ in request.ListFields())
        seen = set() if seen is None else seen
        if not seen:
            self._warn_of_unmatched(fields.get("document_globs", []))
        for reply in self._transport.call(rpc, request, getattr(rif_pb2, f"{rpc}Response"), newer):
            origin = reply.origin
            if origin.missing_shards:
                warnings.warn(f"the answer lacks the shards {list(origin.missing_shards)}")
            elif origin.identity not in seen:
                seen.add(origin.identity)
                if len(seen) > 1:
                    warnings.warn("the index was replaced between two batches of one query")
            yield reply

    def _warn_of_unmatched(self, globs: Sequence[bytes]) -> None:
        """Otherwise a mistyped one would look like the lack of hits."""
        for glob in globs[:_MOST_GLOBS_CHECKED]:
            request = rif_pb2.ListDocumentsRequest(target=self._target, document_globs=[glob])
            replies = self._transport.call("ListDocuments", request, rif_pb2.ListDocumentsResponse, True)
            if not any(reply.names for reply in replies):
                warnings.warn(
                    f"within={decode(glob)!r} matches no document's name; "
                    "it must match the whole of one, as 'SAMPLE#*' does"
                )

    def _batched(
        self, rpc: str, all_items: Iterator[Item], field: str = "patterns", **fields: Any
    ) -> Iterator[tuple[Replies, Sequence[Item], Any]]:
        first = 0
        seen: set[str] = set()
        advice = Advice(rpc not in _SEARCHES_FOR_PARTS, fields)
        for batch in batches(all_items):
            replies = Replies(batch)
            try:
                answer = self._call(rpc, seen, **fields, **{field: [item.value for item in batch]})
                for number, reply in enumerate(answer):
                    if number == 0 and field == "patterns":
                        advice.check(batch, reply.origin)
                    yield replies, batch, reply
            except Error as error:
                # A server names an item by its place in the request.
                where = f" (in the batch that begins with item {first})" if first > 0 else ""
                raise Error(error.code, error.message + where) from None
            first += len(batch)

    def _rows(
        self,
        kind: type[Row],
        read: Callable[[Replies, Any], Block] | None,
        rpc: str,
        patterns: Patterns,
        **fields: Any,
    ) -> Rows[Row]:
        """`read` makes rows of a reply. Without it, each field of `kind` is the column of that name."""
        answers = self._batched(rpc, items(patterns, pattern_item), **fields)
        blocks = (
            read(replies, reply) if read else replies.plain(kind, reply) for replies, _, reply in answers
        )
        return Rows(kind, blocks)

    def count(
        self,
        patterns: Patterns,
        *,
        both_strands: bool = False,
        within: Globs = (),
        tolerance: Tolerance | None = None,
    ) -> list[int]:
        """The occurrences of each pattern. `within` keeps a query to the documents with such names."""
        answers = self._batched(
            "Count", items(patterns, pattern_item), **_search(both_strands, within, tolerance)
        )
        return [count for _, _, reply in answers for count in reply.counts]

    def locate(
        self,
        patterns: Patterns,
        *,
        both_strands: bool = False,
        within: Globs = (),
        tolerance: Tolerance | None = None,
        limit: int = 0,
        sort: bool = False,
        context: int = 0,
        cigars: bool = False,
    ) -> Rows[rows.Hit]:
        """The occurrences themselves. A `limit` is for each pattern, and 0 means all."""
        fields = {"limit": limit, "sort": sort, "context": context, "cigars": cigars}
        return self._rows(
            rows.Hit, Replies.hit, "Locate", patterns, **_search(both_strands, within, tolerance), **fields
        )

    def locate_vertices(self, patterns: Patterns, *, limit: int = 0) -> Rows[rows.Vertex]:
        """On a graph: the vertices that each pattern reaches."""
        return self._rows(rows.Vertex, Replies.vertex, "Locate", patterns, limit=limit)

    def docs(
        self,
        patterns: Patterns,
        *,
        both_strands: bool = False,
        within: Globs = (),
        tolerance: Tolerance | None = None,
        by: Grouping = "document",
        zeros: bool = False,
    ) -> Rows[rows.DocumentCount]:
        """The documents, source files or samples that have each pattern; with `zeros`, the others too."""
        fields = {**_search(both_strands, within, tolerance), **_grouping(by), "include_zeros": zeros}
        return self._rows(rows.DocumentCount, None, "CountByDocument", patterns, **fields)

    def alleles(
        self,
        patterns: Patterns,
        *,
        both_strands: bool = False,
        within: Globs = (),
        tolerance: Tolerance | None = None,
        limit: int = 0,
    ) -> Rows[rows.Allele]:
        """The distinct strings that match each pattern, the most frequent first."""
        fields = _search(both_strands, within, tolerance)
        return self._rows(rows.Allele, None, "FindAlleles", patterns, limit=limit, **fields)

    def prefix(
        self, patterns: Patterns, *, both_strands: bool = False, limit: int = 0
    ) -> Rows[rows.Prefixed]:
        """The documents that start with each pattern."""
        return self._rows(
            rows.Prefixed, None, "SearchPrefix", patterns, both_strands=both_strands, limit=limit
        )

    def count_prefixes(self, patterns: Patterns, *, both_strands: bool = False) -> list[int]:
        """How many documents start with each pattern."""
        answers = self._batched(
            "SearchPrefix", items(patterns, pattern_item), both_strands=both_strands, count_only=True
        )
        return [total for _, _, reply in answers for total in reply.groups.totals]

    def ms(
        self, queries: Patterns, *, both_strands: bool = False, positions: bool = False
    ) -> Rows[rows.MatchLength]:
        """The longest match from each offset of each query."""
        fields: dict[str, Any] = {"both_strands": both_strands, "positions": positions}
        return self._rows(rows.MatchLength, Replies.match_length, "MatchingStatistics", queries, **fields)

    def mems(
        self, queries: Patterns, *, both_strands: bool = False, min_length: int = 1, positions: int = 0
    ) -> Rows[rows.Mem]:
        """The maximal exact matches of each query, each with up to so many positions."""
        fields = {"both_strands": both_strands, "min_length": min_length, "max_positions": positions}
        return self._rows(rows.Mem, Replies.mem, "FindMems", queries, **fields)

    def novel(self, queries: Patterns, *, both_strands: bool = False) -> Rows[rows.Novel]:
        """The minimal substrings of each query that occur nowhere."""
        return self._rows(rows.Novel, None, "FindNovel", queries, both_strands=both_strands)

    def cover(
        self,
        queries: Patterns,
        *,
        both_strands: bool = False,
        within: Globs = (),
        min_length: int = 31,
        by: Grouping = "document",
        min_fraction: float = 0,
        best: bool = False,
        stretches: bool = False,
    ) -> Rows[rows.Cover]:
        """How much of each query each document has in long exact matches. A query with none has no row."""
        fields = _search(both_strands, within, None) | _grouping(by)
        fields.update(min_length=min_length, min_fraction=min_fraction, best=best, stretches=stretches)
        return self._rows(rows.Cover, Replies.cover, "Cover", queries, **fields)

    def amplicon(
        self,
        pairs: Pairs,
        *,
        within: Globs = (),
        mismatches: int = 0,
        exact_end: int = 0,
        max_length: int = 5000,
        limit: int = 0,
        texts: bool = False,
        anneal: int = 0,
    ) -> Rows[rows.Amplicon]:
        """The products of PCR with each pair of a forward and a reverse primer.

        With `anneal`, only so many letters at each primer's 3' end bind, and the rest is a tail.
        """
        if anneal < 0:
            raise ValueError("anneal cannot be negative")
        fields: dict[str, Any] = {"mismatches": mismatches, "exact_end": exact_end, "max_length": max_length}
        fields |= {"document_globs": _globs(within), "limit": limit, "texts": texts}
        primers = items(pairs, functools.partial(pair_item, anneal=anneal))
        answers = self._batched("FindAmplicons", primers, "pairs", **fields)
        return Rows(rows.Amplicon, (replies.amplicon(reply) for replies, _, reply in answers))

    def grep(
        self,
        patterns: Patterns,
        *,
        within: Globs = (),
        ignore_case: bool = False,
        words: bool = False,
        documents_only: bool = False,
        before: int = 0,
        after: int = 0,
        limit: int = 0,
        collapse: bool = False,
        max_line_bytes: int = 65_536,
    ) -> Rows[rows.Line]:
        """The lines that have any of the patterns, each once."""
        batch = list(items(patterns, pattern_item))
        advice = Advice(False, {})

        def read(reply: Any) -> Block:
            advice.check(batch, reply.origin)
            return names.line(reply)

        names = Replies([])
        replies = self._call(
            "Grep",
            patterns=[item.value for item in batch],
            document_globs=_globs(within),
            ignore_case=ignore_case,
            words=words,
            documents_only=documents_only,
            before=before,
            after=after,
            limit=limit,
            collapse=collapse,
            max_line_bytes=max_line_bytes,
        )
        return Rows(rows.Line, map(read, replies))

    def extract(
        self, regions: Region | Iterable[Region] | Mapping[str, Region], *, reverse_complement: bool = False
    ) -> Rows[rows.Text]:
        """The text of each region. An end past the document's is clipped."""

        def make(region: Region) -> Item:
            item = region_item(region)
            item.value.reverse_complement = reverse_complement
            return item

        wanted = items([regions] if is_one_region(regions) else regions, make)
        pieces = (
            ((replies, number), batch[number].name, text)
            for replies, batch, reply in self._batched("Extract", wanted, "regions")
            for number, text in zip(reply.regions, reply.texts)
        )
        return Rows(rows.Text, _joined(pieces))

    def decompress(self, *, original: bool = False) -> Rows[rows.Text]:
        """Every document; if `original`, with whole headers and any case that was kept."""
        replies = Replies([])
        pieces = (
            piece
            for reply in self._call("Decompress", original=original)
            for piece in zip(reply.documents, replies.documents(reply, reply.documents), reply.texts)
        )
        return Rows(rows.Text, _joined(pieces))

    def documents(self, *, within: Globs = (), details: bool = False) -> Rows[rows.Document]:
        """The documents; with `details`, their source files and descriptions too."""
        sources: list[str] = []

        def read(reply: Any) -> Block:
            sources.extend(map(decode, reply.source_names))
            nothing = [None] * len(reply.names)
            return (
                list(map(decode, reply.names)),
                reply.lengths,
                [sources[number] for number in reply.sources] or nothing,
                list(map(decode, reply.descriptions)) or nothing,
            )

        return Rows(
            rows.Document,
            map(read, self._call("ListDocuments", document_globs=_globs(within), details=details)),
        )

    def indexes(self) -> list[rows.Index]:
        """The served indexes, by name."""
        request = rif_pb2.ListIndexesRequest(allow_partial=bool(self._target["allow_partial"]))
        (reply,) = self._transport.call("ListIndexes", request, rif_pb2.ListIndexesResponse, False)
        if reply.missing_shards:
            warnings.warn(f"the answer lacks the shards {list(reply.missing_shards)}")
        kinds = rif_pb2.DESCRIPTOR.enum_types_by_name["IndexKind"].values_by_number
        return [
            rows.Index(
                info.name,
                kinds[info.kind].name.removeprefix("INDEX_KIND_").lower(),
                info.length,
                info.runs,
                info.documents,
                info.identity,
            )
            for info in reply.indexes
        ]
