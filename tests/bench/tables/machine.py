"""What the machine's memory can do."""

import functools
from collections.abc import Iterator

from measure import Sample, run
from suite import Case, Suite


def cases(suite: Suite) -> Iterator[Case]:
    def loads(size: int) -> Sample:
        seconds, count, _ = run([suite.tools / "rif_kernels", "loads", size << 20]).output.split()
        return Sample(float(seconds) * 1e9 / int(count))

    for size in (32, 256):
        yield Case(
            f"a random cache line in {size} MiB, 64 in flight",
            "ns",
            {"rif": functools.partial(loads, size)},
        )
