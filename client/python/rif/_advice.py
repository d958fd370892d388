"""The warnings that `rif` gives where an answer is true to the letter, but not to what was meant."""

import warnings
from collections.abc import Sequence
from typing import Any

from rif._batches import Item, decode

_CODES = b"RYSWKMBDHVN"
_NUCLEOTIDES = b"ACGTUX*-.?_~" + _CODES
_LOOKED_AT = 1000


def _holds_proteins(letters: bytes) -> bool:
    return b"E" in letters or len(letters.translate(None, _NUCLEOTIDES)) > 2


def _looks_like_protein(sequence: bytes) -> bool:
    telling = len(sequence) - len(sequence.translate(None, b"EFLPQ"))
    return telling >= 2 and 10 * telling >= len(sequence)


class Advice:
    """Warns once for each cause, about the patterns of one query.

    `whole` is false for the queries that look for a pattern's parts, to which a few odd letters do no harm.
    """

    def __init__(self, whole: bool, fields: dict[str, Any]) -> None:
        tolerance = fields.get("tolerance", {})
        self._whole = whole
        self._iupac = bool(tolerance.get("iupac"))
        self._errors = tolerance.get("mismatches", 0) + tolerance.get("edits", 0)
        self._has_exact_end = tolerance.get("exact_start") or tolerance.get("exact_end")
        self._shortest = fields.get("min_length", 0) if "min_fraction" in fields else 0
        self._given: set[str] = set()

    def _warn(self, cause: str, item: Item, problem: str) -> None:
        if cause not in self._given:
            self._given.add(cause)
            warnings.warn(f"{item.name[:300]!r} {problem}")

    def check(self, batch: Sequence[Item], origin: Any) -> None:
        if not batch:
            return
        shortest = min(batch, key=lambda item: item.size)
        if shortest.size <= self._errors and not self._has_exact_end:
            self._warn(
                "short", shortest, "has no more letters than errors are allowed, so it matches everywhere"
            )
        if shortest.size < self._shortest:
            self._warn("short", shortest, "is shorter than min_length, and such queries match nothing")
        if not origin.letters:
            return
        plain = origin.letters.translate(None, _CODES[:-1]) if origin.nucleotides else origin.letters
        plain += b"ACGTUI" + _CODES if self._iupac else b""
        of_proteins = _holds_proteins(origin.letters)
        # Most batches have nothing odd, and this finds that out at once.
        if of_proteins or b"".join(item.value for item in batch).upper().translate(None, plain):
            for item in batch:
                self._check_letters(item, origin, plain, of_proteins)

    def _check_letters(self, item: Item, origin: Any, plain: bytes, of_proteins: bool) -> None:
        sequence = item.value.upper()
        start = sequence[:_LOOKED_AT]
        odd = sequence.translate(None, plain)
        if of_proteins and len(start) >= 15 and not start.translate(None, b"ACGTUN"):
            self._warn("protein", item, "looks like nucleotides, and the index holds proteins")
        elif not of_proteins and _looks_like_protein(start):
            self._warn("protein", item, "looks like a protein, and the index holds nucleotides")
        elif odd := odd if self._whole else odd.translate(None, bytes(set(odd) - set(b"TU>\r\n"))):
            self._warn("letter", item, f"has {decode(odd[:1])!r}, {self._explain(odd[:1], origin)}")

    def _explain(self, letter: bytes, origin: Any) -> str:
        effect = "which matches only itself" if letter in origin.letters else "which the index lacks"
        if letter == b">":
            return f"{effect}; read FASTA with Bio.SeqIO.parse, and pass its records"
        if self._whole and origin.nucleotides and letter in b"TUI" + _CODES:
            return f"{effect}; Tolerance(iupac=True) takes such letters for the bases that they stand for"
        return f"{effect}; the index has {decode(origin.letters)!r}"
