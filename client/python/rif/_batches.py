"""Turns what a caller gives into the named items of requests of a good size."""

import io
import numbers
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple, Protocol, SupportsBytes

from rif.v1 import rif_pb2

String = str | bytes


class Record(Protocol):
    """A named sequence, such as Biopython's SeqRecord."""

    @property
    def id(self) -> Any:
        ...

    @property
    def seq(self) -> Any:
        ...


# Biopython's Seq can be made into bytes.
Pattern = String | SupportsBytes | Record
# One, several, or several by name.
Patterns = Pattern | Iterable[Pattern] | Mapping[str, Pattern]
Pairs = Iterable[tuple[Pattern, Pattern]] | Mapping[str, tuple[Pattern, Pattern]]
# As for samtools, or a document with a start and an end.
Region = String | tuple[String, int, int]

_MOST_ITEMS = 4096
_MOST_BYTES = 1 << 20


class Item(NamedTuple):
    name: str
    value: Any
    size: int


def _is_record(value: object) -> bool:
    # A Series or DataFrame has an attribute for each of its labels.
    return hasattr(value, "seq") and hasattr(value, "id") and not hasattr(value, "iloc")


def _is_one_pattern(value: object) -> bool:
    return (
        isinstance(value, str | bytes | bytearray) or hasattr(type(value), "__bytes__") or _is_record(value)
    )


def encode(text: Any) -> bytes:
    if isinstance(text, str):
        return text.encode(errors="surrogateescape")
    if _is_record(text):
        return encode(text.seq)
    if _is_one_pattern(text):
        return bytes(text)
    raise TypeError(f"expected str or bytes, not {type(text).__name__}: {text!r:.40}")


def decode(text: bytes) -> str:
    return text.decode(errors="surrogateescape")


def pattern_item(pattern: Any) -> Item:
    value = encode(pattern)
    named = not isinstance(pattern, str | bytes) and _is_record(pattern)
    return Item(str(pattern.id) if named else decode(value), value, len(value))


def pair_item(pair: Any, anneal: int) -> Item:
    if _is_one_pattern(pair):
        raise TypeError("expected a list of pairs, as in [(forward, reverse)]")
    forward, reverse = map(pattern_item, pair)
    value = rif_pb2.PrimerPair(forward=forward.value[-anneal:], reverse=reverse.value[-anneal:])
    return Item(f"{forward.name}/{reverse.name}", value, forward.size + reverse.size)


def is_one_region(given: object) -> bool:
    return isinstance(given, tuple) and len(given) == 3 and isinstance(given[1], numbers.Integral)


def region_item(region: Region) -> Item:
    if isinstance(region, str | bytes):
        return Item(decode(encode(region)), rif_pb2.Region(expression=encode(region)), len(region))
    name, start, end = region
    value = rif_pb2.Region(name=encode(name), start=start, end=end)
    return Item(f"{decode(value.name)}:{start + 1}-{end}", value, len(name))


def items(given: Any, make: Callable[[Any], Item]) -> Iterator[Item]:
    if _is_one_pattern(given):
        return map(make, [given])
    if hasattr(given, "columns"):
        raise TypeError(
            "expected patterns, not a table; pass one column, as in table.set_index('name')['sequence']"
        )
    if isinstance(given, Mapping):
        return (make(value)._replace(name=name) for name, value in given.items())
    if hasattr(given, "iloc"):  # A Series of pandas.
        return (make(value)._replace(name=str(name)) for name, value in given.items())
    if isinstance(given, io.IOBase):
        lines = (
            encode(line).removeprefix(b"\xef\xbb\xbf").removesuffix(b"\n").removesuffix(b"\r")
            for line in given
        )
        return map(make, filter(None, lines))
    return map(make, given)


def batches(all_items: Iterator[Item]) -> Iterator[list[Item]]:
    batch: list[Item] = []
    size = 0
    for item in all_items:
        batch.append(item)
        size += item.size
        if len(batch) == _MOST_ITEMS or size >= _MOST_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
