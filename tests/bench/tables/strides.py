"""What the strides cost: default builds of real collections, beside those without."""

from collections.abc import Iterator

from suite import Case, Suite
from tables.building import build_costs
from workloads import SOME_GONOCOCCI, SOME_VIRUSES


def cases(suite: Suite) -> Iterator[Case]:
    for name in filter(suite.has, (SOME_GONOCOCCI, SOME_VIRUSES)):
        for what, unit, cost in build_costs(suite):
            yield Case(f"{name}: {what}", unit, {"rif": cost(name, ""), "without": cost(name, "strides")})
