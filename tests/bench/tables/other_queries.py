"""Matching, tallies, prefixes and text, on a simulated collection."""

from collections.abc import Iterator

from measure import Command, Sample, run
from suite import MAIN, NOWHERE, Case, Suite


def cases(suite: Suite) -> Iterator[Case]:
    yield suite.mems(MAIN, "ropebwt3", suite.peers.ropebwt3_command(MAIN), compare=True)
    reads = suite.reads(MAIN)
    for work, mode, queries in (
        ("matching statistics of a read", "ms", reads),
        ("novel substrings of a read, both strands", "novel", reads),
        ("documents of a 100-mer", "docs", suite.patterns(MAIN, 100)),
        ("prefix search, 12-mers", "prefix", suite.patterns(MAIN, 12)),
    ):
        yield Case(work, "µs", {"rif": suite.kernel(mode, MAIN, queries)})

    yield suite.extracting(MAIN, 20_000, 1000)
    decompress: Command = [suite.rif, "decompress", "-t", 1, suite.index(MAIN, "matching")]
    yield Case(
        "decompress, no matching",
        "s",
        {
            "rif": lambda: Sample(run(decompress, NOWHERE).seconds),
            "Move-r": suite.peers.move_r_revert(MAIN),
        },
    )
