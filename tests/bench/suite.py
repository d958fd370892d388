"""What every table of the benchmark works with. In a case less is better, and the first contender is ours."""

import dataclasses
import functools
import itertools
import json
import os
import random
from collections.abc import Callable
from pathlib import Path

import workloads
from measure import Command, Run, Sample, digest, run, timed_apart_from_loading
from peers import Contender, Peers

MAIN = "haplotypes-100"
LARGE = "haplotypes-1000"
NOWHERE = Path(os.devnull)


@dataclasses.dataclass(frozen=True)
class Case:
    work: str
    unit: str
    contenders: dict[str, Contender]


def unchecked(contender: Callable[[], Sample]) -> Contender:
    """For a contender that answers another question than the rest of its row."""
    return lambda: Sample(contender().value)


class Suite:
    def __init__(
        self, build: Path, data: Path, work: Path, peers: Peers, large: bool, trees: Path | None
    ) -> None:
        self.rif = build / "bin" / "rif"
        self.rifd = build / "bin" / "rifd"
        self.tools = build / "tests" / "bin"
        self.python_client = build.parent / "client" / "python"
        self.data = data
        self.work = work
        self.peers = peers
        self.large = large
        self.trees = trees

    def has(self, name: str) -> bool:
        return workloads.exists(self.data, name)

    def build(self, name: str, without: str = "") -> Run:
        fasta = self.data / f"{name}.fa"
        source: Command = [fasta] if fasta.exists() else ["--format", "lines", self.data / f"{name}.txt"]
        parts = ["--without", without] if without else []
        return run([self.rif, "build", "-t", 2, "-o", self.work / f"{name}{without}.rif", *parts, *source])

    @functools.cache
    def first_build(self, name: str, without: str) -> Run:
        return self.build(name, without)

    def index(self, name: str, without: str = "") -> Path:
        self.first_build(name, without)
        return self.work / f"{name}{without}.rif"

    @functools.cache
    def with_every_sample(self, name: str) -> Path:
        path = self.work / f"{name}.dense.rif"
        run([self.rif, "build", "-t", 2, "-o", path, "--sample-distance", 1, self.index(name)])
        return path

    def patterns(self, name: str, length: int, most: int | None = None) -> Path:
        """The workload's patterns of a length, or the first few of them."""
        path = self.data / f"{name}.p{length}"
        if most is None:
            return path
        few = self.work / f"{path.name}.{most}"
        with path.open("rb") as lines:
            few.write_bytes(b"".join(itertools.islice(lines, most)))
        return few

    def reads(self, name: str) -> Path:
        return self.data / f"{name}.reads.fa"

    def kernel(
        self,
        mode: str,
        name: str,
        queries: Path,
        *flags: str,
        per_hit: bool = False,
        every_sample: bool = False,
    ) -> Callable[[], Sample]:
        """In microseconds an item, or nanoseconds a hit."""

        def measure() -> Sample:
            index = self.with_every_sample(name) if every_sample else self.index(name)
            command: Command = [self.tools / "rif_kernels", mode, index, queries, *flags]
            seconds, items, result = run(command).output.split()
            if per_hit:
                return Sample(float(seconds) * 1e9 / int(result))
            return Sample(float(seconds) * 1e6 / int(items), int(result))

        return measure

    def counting(self, work: str, name: str, patterns: Path, *flags: str) -> Case:
        ours = self.kernel("count", name, patterns, *flags)
        return Case(work, "µs", {"rif": ours, "Move-r": self.peers.move_r("count", name, patterns)})

    def lone(self, name: str, length: int) -> Case:
        """Move-r always takes one pattern at a time."""
        patterns = self.patterns(name, length, 50_000)
        contenders = {
            "rif": self.kernel("lone", name, patterns),
            "Move-r": self.peers.move_r("count", name, patterns),
        }
        return Case(f"{name}: count one {length}-mer at a time", "µs", contenders)

    def counting_both_strands(self, name: str) -> Case:
        """Whole commands on FASTA, less their loading."""
        patterns = self.patterns(name, 100)
        lines = patterns.read_bytes().splitlines()
        reads = workloads.write_fasta(self.work / "patterns.fa", lines)
        one = workloads.write_fasta(self.work / "one.fa", lines[:1])
        command: Command = [self.rif, "count", "-i", self.index(name), "-t", 1, "-b", "-f"]
        contenders = {
            "rif": lambda: timed_apart_from_loading([*command, reads], [*command, one], len(lines)),
            "Movi 2": self.peers.movi_count(name, patterns),
        }
        return Case(f"{name}: `rif count -b -f` on 100-mers", "µs", contenders)

    def extracting(self, name: str, count: int, length: int) -> Case:
        """Whole commands, less their loading."""
        rng = random.Random(3)
        listing = run([self.rif, "list", "-i", self.index(name), "--documents"]).output
        rooms = {document: int(size) - length for document, size in map(str.split, listing.splitlines())}
        documents = rng.choices(list(rooms), [max(room, 0) for room in rooms.values()], k=count)
        lines = [f"{each}:{(at := rng.randrange(rooms[each])) + 1}-{at + length}\n" for each in documents]
        regions, one, output = self.work / "regions", self.work / "one-region", self.work / "output"
        regions.write_text("".join(lines))
        one.write_text(lines[0])

        def measure(command: Command) -> Sample:
            whole, loading = run([*command, regions], output).seconds, run([*command, one]).seconds
            return Sample(whole * 1e6 / count, digest(output), loading * 1e6 / count)

        contenders: dict[str, Contender] = {
            "rif": lambda: measure([self.rif, "extract", "-i", self.index(name), "-t", 1, "-f"]),
            "samtools faidx": lambda: measure(["samtools", "faidx", self.peers.bgzipped(name), "-r"]),
        }
        return Case(f"{name}: extract {length:,} letters", "µs", contenders)

    def lesser_processors(self, name: str, patterns: Path) -> list[Case]:
        return [
            self.counting(f"the same, with {label}", name, patterns, flag)
            for label, flag in (("AVX2", "--avx2"), ("portable code", "--portable"))
        ]

    def mems(self, name: str, peer: str, command: Command | None, compare: bool) -> Case:
        """Whole commands, less their time on one read. Reads are added to `command`."""
        output = self.work / "output"
        one = workloads.write_fasta(self.work / "one.fa", [b"ACGT" * 25])
        reads = self.reads(name)

        def measure(command: Command, checked: bool) -> Sample:
            scale = 1e6 / reads.read_bytes().count(b">")
            whole, loading = run([*command, reads], output).seconds, run([*command, one], NOWHERE).seconds
            return Sample(whole * scale, digest(output) if checked else None, loading * scale)

        ours: Command = [self.rif, "mems", "-i", self.index(name), "-t", 1, "-l", 31, "-b", "-f"]
        theirs = functools.partial(measure, command, compare) if command else None
        return Case(
            f"{name}: MEMs ≥ 31 of a read, both strands",
            "µs",
            {"rif": functools.partial(measure, ours, True), peer: theirs},
        )

    def daemon(self, name: str, *flags: str | int) -> Command:
        return self.daemon_of(self.index(name), *flags)

    def daemon_of(self, index: Path, *flags: str | int) -> Command:
        quiet: Command = ["--listen", "127.0.0.1:0", "--metrics-listen", "off", "--drain-delay", 0]
        return [self.rifd, *quiet, *flags, index]

    def load(self, address: str, patterns: Path, batch: int, concurrency: int) -> Contender:
        """Count over gRPC, in microseconds a pattern."""
        shape: Command = ["--batch", batch, "-c", concurrency, "-d", 2]
        command: Command = [self.rif, "load", "--json", "-s", address, "-f", patterns, *shape]
        return lambda: Sample(1e6 / json.loads(run(command).output)["items_per_second"])
