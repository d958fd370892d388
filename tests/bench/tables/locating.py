"""Locate, on simulated collections."""

from collections.abc import Iterator

from suite import LARGE, MAIN, Case, Suite


def cases(suite: Suite) -> Iterator[Case]:
    for work, name, length in (
        ("100-mers", MAIN, 100),
        ("12-mers", MAIN, 12),
        ("revisions, 12-mers", "revisions", 12),
    ):
        patterns = suite.patterns(name, length)
        yield Case(
            work,
            "µs",
            {
                "rif": suite.kernel("locate", name, patterns),
                "Move-r RLZSA": suite.peers.move_r("locate", name, patterns, "rlzsa"),
                "Move-r": suite.peers.move_r("locate", name, patterns),
                "r-index": suite.peers.r_index("locate", name, patterns)
                if (name, length) == (MAIN, 12)
                else None,
            },
        )
    if suite.large:
        yield Case(
            f"{LARGE}, 100-mers: a hit",
            "ns",
            {
                label: suite.kernel("locate", name, suite.patterns(name, 100), per_hit=True)
                for label, name in (("rif", LARGE), (MAIN, MAIN))
            },
        )
