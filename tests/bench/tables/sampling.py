"""What the default sample distance costs, beside an index that keeps every sample."""

from collections.abc import Iterator

from suite import MAIN, Case, Suite
from workloads import HEADERS, SOME_VIRUSES

LOCATED = [
    (SOME_VIRUSES, 100, 20_000),
    (HEADERS, 32, None),
    ("bacteria", 100, None),
    ("bacteria", 12, None),
    (MAIN, 100, None),
    (MAIN, 12, None),
]
DENSE = "every sample"


def cases(suite: Suite) -> Iterator[Case]:
    for name, length, most in LOCATED:
        if not suite.has(name):
            continue
        patterns = suite.patterns(name, length, most)
        yield Case(
            f"{name}: locate {length}-mers",
            "µs",
            {
                "rif": suite.kernel("locate", name, patterns),
                DENSE: suite.kernel("locate", name, patterns, every_sample=True),
                "Move-r": suite.peers.move_r("locate", name, patterns) if name == "bacteria" else None,
            },
        )
    for name in filter(suite.has, (SOME_VIRUSES, "bacteria", MAIN)):
        reads = suite.data / f"{name}.r150"
        yield Case(
            f"{name}: `ms --positions` of a read",
            "µs",
            {
                "rif": suite.kernel("ms-positions", name, reads),
                DENSE: suite.kernel("ms-positions", name, reads, every_sample=True),
            },
        )
