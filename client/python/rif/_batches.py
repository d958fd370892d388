"""Turns what a caller gives into the named items of requests of a good size."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from rif.v1 import rif_pb2

String = str | bytes
# One, several, or several by name.
Patterns = String | Iterable[String] | Mapping[str, String]
Pairs = Iterable[tuple[String, String]] | Mapping[str, tuple[String, String]]
# As for samtools, or a document with a start and an end.
Region = String | tuple[String, int, int]

_MOST_ITEMS = 4096
_MOST_BYTES = 1 << 20


class Item(NamedTuple):
    name: str
    value: Any
    size: int


def encode(text: String) -> bytes:
    if isinstance(text, str):
        return text.encode(errors="surrogateescape")
    if isinstance(text, bytes):
        return text
    raise TypeError(f"expected str or bytes, not {type(text).__name__}: {text!r:.40}")


def decode(text: bytes) -> str:
    return text.decode(errors="surrogateescape")


def pattern_item(pattern: String) -> Item:
    value = encode(pattern)
    return Item(decode(value), value, len(value))


def pair_item(pair: tuple[String, String]) -> Item:
    if isinstance(pair, str | bytes):
        raise TypeError("expected a list of pairs, as in [(forward, reverse)]")
    forward, reverse = map(encode, pair)
    value = rif_pb2.PrimerPair(forward=forward, reverse=reverse)
    return Item(decode(forward + b"/" + reverse), value, len(forward) + len(reverse))


def region_item(region: Region) -> Item:
    if isinstance(region, str | bytes):
        return Item(decode(encode(region)), rif_pb2.Region(expression=encode(region)), len(region))
    name, start, end = region
    value = rif_pb2.Region(name=encode(name), start=start, end=end)
    return Item(f"{decode(value.name)}:{start + 1}-{end}", value, len(name))


def items(given: Any, make: Callable[[Any], Item]) -> Iterator[Item]:
    if isinstance(given, Mapping):
        return (make(value)._replace(name=name) for name, value in given.items())
    return map(make, [given] if isinstance(given, str | bytes) else given)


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
