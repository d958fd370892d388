"""What a hit costs on its way to the user, in the viruses, where a pattern has thousands."""

import sys
from collections.abc import Iterator

from measure import Command, Sample, run, serving
from peers import Contender
from suite import NOWHERE, Case, Suite
from workloads import SOME_VIRUSES

_COLUMNS = """
import sys, time
sys.path.insert(0, sys.argv[1])
import rif
patterns = open(sys.argv[3]).read().split()
start = time.perf_counter()
hits = len(rif.Client(sys.argv[2]).locate(patterns).columns()["start"])
print((time.perf_counter() - start) * 1e9 / hits)
"""


def cases(suite: Suite) -> Iterator[Case]:
    if not suite.has(SOME_VIRUSES):
        return
    index, patterns = suite.index(SOME_VIRUSES), suite.patterns(SOME_VIRUSES, 100, 3000)
    counts = run([suite.rif, "count", "-i", index, "-f", patterns]).output
    hits = sum(int(line.split()[1]) for line in counts.splitlines())

    def printing(*flags: object) -> Contender:
        command: Command = [suite.rif, "locate", "-f", patterns, *map(str, flags)]
        return lambda: Sample(run(command, NOWHERE).seconds * 1e9 / hits)

    yield Case("found", "ns", {"rif": suite.kernel("locate", SOME_VIRUSES, patterns, per_hit=True)})
    yield Case("printed by `rif locate`", "ns", {"rif": printing("-i", index, "-t", 1)})
    yield Case("the same, with `--sort`", "ns", {"rif": printing("-i", index, "-t", 1, "--sort")})
    with serving(suite.daemon(SOME_VIRUSES, "--threads", 1)) as address:
        yield Case("printed from a daemon", "ns", {"rif": printing("-s", address)})
        few = suite.patterns(SOME_VIRUSES, 100, 300)
        script: Command = [sys.executable, "-B", "-c", _COLUMNS, suite.python_client, address, few]
        yield Case("in Python's `columns()`", "ns", {"rif": lambda: Sample(float(run(script).output))})
