"""Running programs and reading what they cost."""

import contextlib
import dataclasses
import hashlib
import os
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

Command = Sequence[str | Path | int | float]


@dataclasses.dataclass(frozen=True)
class Sample:
    value: float
    answer: int | str | None = None  # What every tool in a row must agree on.
    loading: float = 0  # The part of `value` that is not to count. It is measured apart.


@dataclasses.dataclass(frozen=True)
class Run:
    seconds: float
    peak_megabytes: float
    output: str


def run(command: Command, output: Path | None = None, cwd: Path | None = None) -> Run:
    """Runs a command to its end. Its standard output goes to `output`, or else is returned."""
    with tempfile.NamedTemporaryFile("r") as usage, open(output or os.devnull, "wb") as file:
        # A direct child would report this process's peak memory if that is larger.
        timed = ["/usr/bin/time", "-f", "%M", "-o", usage.name, *map(str, command)]
        sink = file.fileno() if output else subprocess.PIPE
        start = time.perf_counter()
        result = subprocess.run(timed, stdout=sink, stderr=subprocess.PIPE, cwd=cwd, encoding="latin-1")
        seconds = time.perf_counter() - start
        if result.returncode != 0:
            raise RuntimeError(f"{command} failed:\n{result.stderr[-2000:]}")
        return Run(seconds, int(usage.read()) * 1024 / 1e6, result.stdout or "")


def digest(path: Path) -> str:
    with path.open("rb") as content:
        return hashlib.file_digest(content, "md5").hexdigest()


def timed_apart_from_loading(command: Command, idle: Command, items: int) -> Sample:
    """In microseconds an item, for a program that does not time itself. `idle` has next to no work."""
    whole, loading = (run(each, Path(os.devnull)).seconds * 1e6 / items for each in (command, idle))
    return Sample(whole, loading=loading)


def best(samples: Sequence[Sample]) -> float:
    """Whatever else the machine does can only add time, so the least is nearest to the truth."""
    return min(sample.value for sample in samples) - min(sample.loading for sample in samples)


@contextlib.contextmanager
def serving(command: Command) -> Iterator[str]:
    with started(command) as (address, _):
        yield address


@contextlib.contextmanager
def started(command: Command) -> Iterator[tuple[str, int]]:
    """Runs a server on loopback until it says "ready", and gives its address and process."""
    with subprocess.Popen(
        list(map(str, command)), stdin=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            assert process.stderr
            address = ""
            for line in process.stderr:
                address = line.partition("listening on ")[2].strip() or address
                if line.rstrip().endswith("ready"):
                    yield address, process.pid
                    return
            raise RuntimeError(f"{command} did not start")
        finally:
            process.terminate()
