"""Count, on simulated collections."""

from collections.abc import Iterator

import workloads
from suite import LARGE, MAIN, Case, Suite, unchecked


def cases(suite: Suite) -> Iterator[Case]:
    peers, common = suite.peers, suite.patterns(MAIN, 100)
    move_r = peers.move_r("count", MAIN, common)
    yield Case(
        "100-mers",
        "µs",
        {
            "rif": suite.kernel("count", MAIN, common),
            "Move-r": move_r,
            "r-index": peers.r_index("count", MAIN, common),
            "no interleaving": suite.kernel("plain", MAIN, common),
        },
    )
    yield from suite.lesser_processors(MAIN, common)
    for work, mode in (
        ("100-mers, one at a time", "lone"),
        ("the same, without the check for a changed file", "lone-unguarded"),
    ):
        yield Case(work, "µs", {"rif": suite.kernel(mode, MAIN, common), "Move-r": move_r})
    yield suite.counting("12-mers", MAIN, suite.patterns(MAIN, 12))
    for work, patterns in workloads.awkward_patterns(suite.data / f"{MAIN}.txt", suite.work).items():
        yield suite.counting(work, MAIN, patterns)
    yield suite.counting("revisions, 100-mers", "revisions", suite.patterns("revisions", 100))
    if suite.large:
        yield Case(
            f"{LARGE}, 100-mers",
            "µs",
            {
                "rif": suite.kernel("count", LARGE, suite.patterns(LARGE, 100)),
                MAIN: unchecked(suite.kernel("count", MAIN, common)),
            },
        )
