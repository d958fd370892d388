"""Queries on the other real collections. A collection that the workloads lack is left out."""

from collections.abc import Iterator

from measure import Command, Sample, run, serving
from peers import Contender
from suite import NOWHERE, Case, Suite, unchecked
from workloads import HEADERS, SOME_VIRUSES, VIRUSES


def _locating(suite: Suite, name: str, length: int, most: int | None, support: str) -> Case:
    patterns = suite.patterns(name, length, most)
    peer = "Move-r RLZSA" if support == "rlzsa" else "Move-r"
    return Case(
        f"{name}: locate {length}-mers",
        "µs",
        {
            "rif": suite.kernel("locate", name, patterns),
            peer: suite.peers.move_r("locate", name, patterns, support),
        },
    )


def _tallying(suite: Suite, name: str, length: int, most: int | None) -> Case:
    patterns = suite.patterns(name, length, most)
    return Case(
        f"{name}: documents of {length}-mers",
        "µs",
        {
            "rif": suite.kernel("docs", name, patterns),
            "locate": unchecked(suite.kernel("locate", name, patterns)),
        },
    )


def _some_viruses(suite: Suite) -> Iterator[Case]:
    patterns = suite.patterns(SOME_VIRUSES, 100)
    yield suite.counting(f"{SOME_VIRUSES}: count 100-mers", SOME_VIRUSES, patterns)
    yield from suite.lesser_processors(SOME_VIRUSES, patterns)
    yield suite.counting_both_strands(SOME_VIRUSES)
    yield suite.lone(SOME_VIRUSES, 100)
    yield _locating(suite, SOME_VIRUSES, 100, 50_000, "rlzsa")
    yield suite.mems(SOME_VIRUSES, "ropebwt3", suite.peers.ropebwt3_command(SOME_VIRUSES), compare=True)


def _all_viruses(suite: Suite) -> Iterator[Case]:
    patterns = suite.patterns(VIRUSES, 100)
    yield _tallying(suite, VIRUSES, 100, 2000)
    one_strand = unchecked(suite.kernel("ms", VIRUSES, suite.reads(VIRUSES)))
    for work, mode in ("`ms`", "ms-both"), ("`novel`", "novel"):
        yield Case(
            f"{VIRUSES}: {work} of a read, both strands",
            "µs",
            {"rif": suite.kernel(mode, VIRUSES, suite.reads(VIRUSES)), "`ms` on one": one_strand},
        )
    with serving(suite.daemon(VIRUSES, "--threads", 1)) as address:
        yield Case(
            f"{VIRUSES}: count 100-mers over gRPC",
            "µs",
            {
                "rif": suite.load(address, patterns, 1000, 4),
                "in-process": suite.kernel("count", VIRUSES, patterns),
            },
        )

        def command(verb: str, most: int) -> Contender:
            words: Command = [suite.rif, verb, "-s", address, "-f", suite.patterns(VIRUSES, 100, most)]
            return lambda: Sample(run(words, NOWHERE).seconds * 1e3 / most)

        yield Case(
            f"{VIRUSES}: `rif docs` over gRPC, printing every row",
            "ms",
            {"rif": command("docs", 200), "`rif locate`": command("locate", 200)},
        )


def _headers(suite: Suite) -> Iterator[Case]:
    patterns = suite.patterns(HEADERS, 32)
    yield suite.counting(f"{HEADERS}: count 32-mers", HEADERS, patterns)
    yield from suite.lesser_processors(HEADERS, patterns)
    yield suite.lone(HEADERS, 32)
    yield _locating(suite, HEADERS, 32, None, "move")
    yield _tallying(suite, HEADERS, 32, None)


def cases(suite: Suite) -> Iterator[Case]:
    for name, rows in (SOME_VIRUSES, _some_viruses), (VIRUSES, _all_viruses), (HEADERS, _headers):
        if suite.has(name):
            yield from rows(suite)
        else:
            print(f"Leaving out {name}; docs/performance.md tells how to give it.")
    yield suite.counting("bacteria: count 100-mers", "bacteria", suite.patterns("bacteria", 100))
    yield suite.lone("bacteria", 100)
    yield suite.mems("staph", "bwa fastmap", suite.peers.bwa_command("staph"), compare=False)
