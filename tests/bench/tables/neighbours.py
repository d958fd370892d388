"""What the worst allowed requests cost the calls beside them."""

import contextlib
import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from measure import Command, Sample, run, serving, started
from suite import MAIN, Case, Suite

SECONDS = 20
BUDGET_MEGABYTES = 1000
MAX_CALLS = 128


@contextlib.contextmanager
def hostile_callers(address: str, callers: int) -> Iterator[None]:
    program = Path(__file__).resolve().parents[1] / "hostile.py"
    command = [sys.executable, str(program), address, str(callers), str(SECONDS)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout
        process.stdout.readline()
        yield
    if process.returncode != 0:
        raise RuntimeError(f"{command} failed")


def peak_megabytes(process_id: int) -> float:
    return int(Path(f"/proc/{process_id}/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def cases(suite: Suite) -> Iterator[Case]:
    def p99(address: str, pace: Command = ("--rate", 500)) -> Sample:
        shape: Command = [*pace, "--warmup", 1, "-d", SECONDS - 3, "-f", suite.patterns(MAIN, 100)]
        report = json.loads(run([suite.rif, "load", "--json", "-s", address, *shape]).output)
        return Sample(report["p99_ms"])

    def beside_neighbours(address: str) -> Sample:
        with hostile_callers(address, 0):
            return p99(address)

    with serving(suite.daemon(MAIN)) as address:
        yield Case(
            "p99 of 500 single counts a second, beside the worst request of every RPC",
            "ms",
            {
                "rif": lambda: beside_neighbours(address),
                "idle": lambda: p99(address),
                "idle, each right after the last": lambda: p99(address, ("-c", 1)),
            },
        )

    def growth() -> Sample:
        limits = ("--max-memory", f"{BUDGET_MEGABYTES}M", "--max-calls", MAX_CALLS)
        with started(suite.daemon(MAIN, *limits)) as (address, process_id):
            idle = peak_megabytes(process_id)
            with hostile_callers(address, 10 * MAX_CALLS):
                pass
            return Sample(peak_megabytes(process_id) - idle)

    yield Case(
        "peak memory above idle, with those from ten times `--max-calls` callers",
        "MB",
        {"rif": growth, "`--max-memory`": lambda: Sample(BUDGET_MEGABYTES)},
    )
