"""What the strides cost: default builds of real collections, beside those without."""

from collections.abc import Iterator

from measure import Sample
from peers import Contender
from suite import Case, Suite
from workloads import SOME_GONOCOCCI, SOME_VIRUSES


def cases(suite: Suite) -> Iterator[Case]:
    def seconds(name: str, without: str) -> Contender:
        return lambda: Sample(suite.build(name, without).seconds)

    def memory(name: str, without: str) -> Contender:
        return lambda: Sample(suite.first_build(name, without).peak_megabytes)

    def size(name: str, without: str) -> Contender:
        return lambda: Sample(suite.index(name, without).stat().st_size / 1e6)

    for name in filter(suite.has, (SOME_GONOCOCCI, SOME_VIRUSES)):
        for what, unit, cost in ("time", "s", seconds), ("memory", "MB", memory), ("file", "MB", size):
            yield Case(f"{name}: {what}", unit, {"rif": cost(name, ""), "without": cost(name, "strides")})
