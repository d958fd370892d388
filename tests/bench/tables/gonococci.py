"""Queries on real bacterial genomes of one species, which is what most users have."""

from collections.abc import Iterator

import workloads
from measure import Command, Sample, run
from suite import NOWHERE, Case, Suite, unchecked
from workloads import GONOCOCCI, SOME_GONOCOCCI


def _beside_the_peers(suite: Suite, name: str) -> Iterator[Case]:
    peers, common = suite.peers, suite.patterns(name, 100)
    yield suite.counting(f"{name}: count 100-mers", name, common)
    yield suite.counting("the same, with portable code", name, common, "--portable")
    yield suite.counting(f"{name}: count 32-mers", name, suite.patterns(name, 32))
    yield suite.counting_both_strands(name)
    yield suite.lone(name, 100)
    long = {
        work: workloads.pieces_of(suite.data / f"{name}.txt", length, count, suite.work)
        for work, length, count in (("1 kb", 1000, 20_000), ("10 kb", 10_000, 2000))
    }
    for work, patterns in {"100-mers": common, **long}.items():
        contenders = {
            "rif": suite.kernel("locate", name, patterns),
            "STPD": peers.stpd_locate(name, patterns),
            "Move-r": peers.move_r("locate", name, patterns),
        }
        yield Case(f"{name}: locate {work}", "µs", contenders)
    contenders = {
        "rif": unchecked(suite.kernel("lone", name, long["1 kb"])),
        "STPD locating it": peers.stpd_locate(name, long["1 kb"]),
    }
    yield Case(f"{name}: count one pattern of 1 kb at a time", "µs", contenders)
    yield suite.mems(name, "ropebwt3", peers.ropebwt3_command(name), compare=True)
    yield suite.extracting(name, 47_000, 210)
    decompress: Command = [suite.rif, "decompress", "-t", 1, suite.index(name)]
    yield Case(f"{name}: decompress", "s", {"rif": lambda: Sample(run(decompress, NOWHERE).seconds)})


def cases(suite: Suite) -> Iterator[Case]:
    if suite.has(SOME_GONOCOCCI):
        yield from _beside_the_peers(suite, SOME_GONOCOCCI)
    if not suite.has(GONOCOCCI):
        print(f"Leaving out {GONOCOCCI}; docs/performance.md tells how to give it.")
        return
    patterns = suite.patterns(GONOCOCCI, 100)
    for work, mode, queries in (
        ("count 100-mers", "count", patterns),
        ("count one 100-mer at a time", "lone", patterns),
        ("locate 100-mers", "locate", suite.patterns(GONOCOCCI, 100, 50_000)),
    ):
        yield Case(f"{GONOCOCCI}: {work}", "µs", {"rif": suite.kernel(mode, GONOCOCCI, queries)})
