"""A reader of index files that follows docs/format.md, and shares nothing with the product."""

import bisect
import functools
import itertools
import struct

import xxhash


def read_sections(data):
    magic, version, flags, size, table_offset, count, identity, checksum = struct.unpack_from(
        "<8sIIQQQ16sQ", data
    )
    assert (magic, flags, size) == (bytes.fromhex("895249460D0A1A0A"), 0, len(data)) and version in (1, 2)
    assert checksum == xxhash.xxh3_64_intdigest(data[:56])
    table = data[table_offset : table_offset + 64 * count]
    assert identity == xxhash.xxh3_128_digest(table)
    sections = {}
    for name, offset, entries, width, _, checksum in struct.iter_unpack("<32sQQIIQ", table):
        stored = data[offset : offset + -(-(-(-entries * width // 8) + 8) // 64) * 64]
        assert checksum == xxhash.xxh3_64_intdigest(stored)
        bits = int.from_bytes(stored, "little")
        sections[name.rstrip(b"\0").decode()] = [bits >> i * width & (1 << width) - 1 for i in range(entries)]
    return sections


class MoveTable:
    def __init__(self, sections, name):
        self.size, rows, row_bytes, shift_bits, symbol_bits, destination_bits, last_bits = sections[
            f"{name}.shape"
        ]
        data = bytes(sections[f"{name}.rows"])
        before, *words = (
            int.from_bytes(data[i * row_bytes :][:row_bytes], "little") for i in range(31, 32 + rows)
        )
        below_last, modulus = 8 * row_bytes - last_bits, 1 << last_bits
        lasts = [word >> below_last for word in (before, *words)]
        self.starts = [0, *itertools.accumulate((b - a) % modulus for a, b in itertools.pairwise(lasts))]
        self.symbols = [word >> shift_bits & (1 << symbol_bits) - 1 for word in words]
        self.images = []
        for start, word in zip(self.starts, words):
            base = self.starts[word >> below_last - destination_bits & (1 << destination_bits) - 1]
            self.images.append(base + (start + word % (1 << shift_bits) - base) % modulus)

    def row(self, position):
        return bisect.bisect(self.starts, position) - 1

    def symbol(self, position):
        return self.symbols[self.row(position)]

    def __call__(self, position):
        row = self.row(position)
        return self.images[row] + position - self.starts[row]


class TextIndex:
    def __init__(self, data):
        self.sections = read_sections(data)
        self.alphabet = bytes(self.sections["alphabet"])
        self.lf = MoveTable(self.sections, "lf")

    def ranks(self, pattern):
        ranks = range(self.lf.size)
        for byte in reversed(pattern.upper() if self.sections["summary"][0] == 1 else pattern):
            kept = [
                rank
                for rank in ranks
                if byte in self.alphabet and self.lf.symbol(rank) == 2 + self.alphabet.index(byte)
            ]
            ranks = range(self.lf(kept[0]), self.lf(kept[-1]) + 1) if kept else range(0)
        return ranks

    def ranks_by_strides(self, pattern):
        """The same for a pattern of common letters: a k-mer, and then a whole number of strides."""
        letters, k = self.sections["strides.lengths"]
        digits = {self.alphabet[symbol - 2]: d for d, symbol in enumerate(self.sections["strides.symbols"])}
        strides = MoveTable(self.sections, "strides")
        last_bits = self.sections["strides.shape"][6]

        def key(text):
            return sum(digits[byte] << i * 32 // letters for i, byte in enumerate(text))

        def rank(code):
            start = strides.starts[code - 1 >> last_bits]
            return start + (code - 1 - start) % (1 << last_bits)

        slot = key(pattern[len(pattern) - k :])
        first, last = self.sections["strides.kmers"][2 * slot : 2 * slot + 2]
        ranks = range(rank(first), rank(last) + 1) if first else range(0)
        for end in range(len(pattern) - k, 0, -letters):
            kept = [rank for rank in ranks if strides.symbol(rank) == key(pattern[end - letters : end])]
            ranks = range(strides(kept[0]), strides(kept[-1]) + 1) if kept else range(0)
        return ranks

    def sample(self, name, rank):
        """The position of a rank from which LF leads to one of those samples."""
        values, edge = self.sections[name], self.lf.starts if name == "samples.first" else [
            start - 1 for start in self.lf.starts[1:]
        ]
        distance = self.sections.get("samples.distance", [1])[0]
        rows = range(len(self.lf.symbols))
        if distance > 1:
            rows = [
                row
                for row in rows
                if self.sections[f"{name}.marks"][row // 64 + row // 448 + 1] >> row % 64 & 1
            ]
        known = {edge[row]: value for row, value in zip(rows, values, strict=True)}
        for steps in range(distance):
            if rank in known:
                return known[rank] + steps
            rank = self.lf(rank)
        raise AssertionError("no sample is near enough")

    @functools.cached_property
    def positions(self):
        """The suffix array, by walking phi from the first suffix."""
        phi = MoveTable(self.sections, "phi")
        positions = [self.sample("samples.first", 0)]
        for rank in range(1, self.lf.size):
            following = phi(positions[-1])
            positions.append(self.sample("samples.first", rank) if following == positions[-1] else following)
        return positions

    def locate(self, pattern):
        """(document, offset) for each hit."""
        positions, starts = self.positions, self.sections["documents.starts"]
        hits = ((bisect.bisect(starts, positions[rank]) - 1, positions[rank]) for rank in self.ranks(pattern))
        return sorted((len(starts) - 2 - slot, position - starts[slot] - 1) for slot, position in hits)

    def document(self, number):
        text, rank = bytearray(), self.sections["bookmarks.document_ends"][number]
        while (symbol := self.lf.symbol(rank)) != 1:
            text.append(self.alphabet[symbol - 2])
            rank = self.lf(rank)
        return bytes(reversed(text))
