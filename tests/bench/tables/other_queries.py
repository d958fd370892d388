"""Matching, tallies, prefixes and text, on a simulated collection."""

import random
from collections.abc import Iterator

from measure import Command, Sample, digest, run
from peers import Contender
from suite import MAIN, NOWHERE, Case, Suite


def cases(suite: Suite) -> Iterator[Case]:
    output = suite.work / "output"
    yield suite.mems(MAIN, "ropebwt3", suite.peers.ropebwt3_command(MAIN), compare=True)
    reads = suite.reads(MAIN)
    for work, mode, queries in (
        ("matching statistics of a read", "ms", reads),
        ("novel substrings of a read, both strands", "novel", reads),
        ("documents of a 100-mer", "docs", suite.patterns(MAIN, 100)),
        ("prefix search, 12-mers", "prefix", suite.patterns(MAIN, 12)),
    ):
        yield Case(work, "µs", {"rif": suite.kernel(mode, MAIN, queries)})

    rng = random.Random(3)
    documents = [
        line.split("\t")
        for line in run([suite.rif, "list", "-i", suite.index(MAIN), "--documents"]).output.splitlines()
    ]
    regions = suite.work / "regions"
    regions.write_text(
        "".join(
            f"{name}:{(start := rng.randrange(1, int(length) - 1000))}-{start + 999}\n"
            for name, length in rng.choices(documents, k=20_000)
        )
    )

    def extract(command: Command) -> Contender:
        return lambda: Sample(run([*command, regions], output).seconds * 1e6 / 20_000, digest(output))

    yield Case(
        "extract 1,000 bytes",
        "µs",
        {
            "rif": extract([suite.rif, "extract", "-i", suite.index(MAIN, "matching"), "-t", 1, "-f"]),
            "samtools faidx": extract(["samtools", "faidx", suite.peers.bgzipped(MAIN), "-r"]),
        },
    )
    decompress: Command = [suite.rif, "decompress", "-t", 1, suite.index(MAIN, "matching")]
    yield Case(
        "decompress, no matching",
        "s",
        {
            "rif": lambda: Sample(run(decompress, NOWHERE).seconds),
            "Move-r": suite.peers.move_r_revert(MAIN),
        },
    )
