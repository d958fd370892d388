"""What the benchmark measures. In every case less is better, and the first contender is ours."""

import dataclasses
import functools
import hashlib
import json
import os
import random
from collections.abc import Callable, Iterator
from pathlib import Path

import workloads
from measure import Command, Run, Sample, run, serving
from peers import Contender, Peers

MAIN = "haplotypes-100"
LARGE = "haplotypes-1000"
NOWHERE = Path(os.devnull)


@dataclasses.dataclass(frozen=True)
class Case:
    work: str
    unit: str
    contenders: dict[str, Contender]


def _digest(path: Path) -> str:
    with path.open("rb") as content:
        return hashlib.file_digest(content, "md5").hexdigest()


class Benchmark:
    """Each public method yields the cases of one table."""

    def __init__(self, build: Path, data: Path, work: Path, peers: Peers, large: bool) -> None:
        self._rif = build / "bin" / "rif"
        self._rifd = build / "bin" / "rifd"
        self._tools = build / "tests" / "bin"
        self._data = data
        self._work = work
        self._peers = peers
        self._large = large

    def _build(self, name: str, without: str = "") -> Run:
        fasta = self._data / f"{name}.fa"
        source: Command = [fasta] if fasta.exists() else ["--format", "lines", self._data / f"{name}.txt"]
        return run(
            [
                self._rif,
                "build",
                "-t",
                2,
                "-o",
                self._work / f"{name}{without}.rif",
                *(["--without", without] if without else []),
                *source,
            ]
        )

    @functools.cache
    def _first_build(self, name: str, without: str) -> Run:
        return self._build(name, without)

    def _index(self, name: str, without: str = "") -> Path:
        self._first_build(name, without)
        return self._work / f"{name}{without}.rif"

    def _kernel(
        self, mode: str, name: str, queries: Path, *flags: str, per_hit: bool = False
    ) -> Callable[[], Sample]:
        def measure() -> Sample:
            seconds, items, result = run(
                [self._tools / "rif_kernels", mode, self._index(name), queries, *flags]
            ).output.split()
            return (
                Sample(float(seconds) * 1e9 / int(result))
                if per_hit
                else Sample(float(seconds) * 1e6 / int(items), int(result))
            )

        return measure

    def _patterns(self, name: str, length: int) -> Path:
        return self._data / f"{name}.p{length}"

    def building(self) -> Iterator[Case]:
        def of_move_r(name: str, field: str) -> Contender:
            built = self._peers.move_r_build(name)
            return (lambda: Sample(getattr(built, field))) if built else None

        def seconds(name: str, without: str = "") -> Contender:
            return lambda: Sample(self._build(name, without).seconds)

        def memory(name: str, without: str = "") -> Contender:
            return lambda: Sample(self._first_build(name, without).peak_megabytes)

        def size(name: str, without: str = "") -> Contender:
            return lambda: Sample(self._index(name, without).stat().st_size / 1e6)

        for name in (MAIN, "bacteria"):
            yield Case(
                f"{name}, no matching: time",
                "s",
                {"rif": seconds(name, "matching"), "Move-r": of_move_r(name, "seconds")},
            )
            yield Case(
                f"{name}, no matching: memory",
                "MB",
                {"rif": memory(name, "matching"), "Move-r": of_move_r(name, "peak_megabytes")},
            )
            yield Case(
                f"{name}, no matching: file",
                "MB",
                {"rif": size(name, "matching"), "Move-r": self._peers.move_r_size(name)},
            )
        for what, unit, measure in (("time", "s", seconds), ("memory", "MB", memory), ("file", "MB", size)):
            yield Case(
                f"{MAIN}, all parts: {what}",
                unit,
                {"rif": measure(MAIN), "no matching": measure(MAIN, "matching")},
            )
            if self._large:
                yield Case(f"{LARGE}, all parts: {what}", unit, {"rif": measure(LARGE), MAIN: measure(MAIN)})

        def bytes_a_run() -> Sample:
            info = json.loads(
                run([self._rif, "info", "--json", self._index(MAIN, "locate,extract,matching")]).output
            )
            return Sample(info["bytes"] / info["r"])

        yield Case(f"{MAIN}, count only: file", "B/run", {"rif": bytes_a_run})
        if self._large:
            with (self._data / f"{MAIN}.txt").open("rb") as lines:
                one = workloads.write_fasta(self._work / "more.fa", [list(lines)[-1].rstrip()])
            append: Command = [
                self._rif,
                "append",
                "-t",
                2,
                self._index(LARGE),
                "-o",
                self._work / "grown.rif",
                one,
            ]
            yield Case(
                f"{LARGE}: append one",
                "s",
                {
                    "rif": lambda: Sample(run(append).seconds),
                    "rebuild": lambda: Sample(self._first_build(LARGE, "").seconds),
                },
            )

    def counting(self) -> Iterator[Case]:
        peers, common = self._peers, self._patterns(MAIN, 100)
        yield Case(
            "100-mers",
            "µs",
            {
                "rif": self._kernel("count", MAIN, common),
                "Move-r": peers.move_r("count", MAIN, common),
                "Movi": peers.movi_count(MAIN, common),
                "r-index": peers.r_index("count", MAIN, common),
                "no interleaving": self._kernel("plain", MAIN, common),
            },
        )
        for label, flag in (("AVX2", "--avx2"), ("no vector instructions", "--portable")):
            yield Case(
                f"the same, with {label}",
                "µs",
                {
                    "rif": self._kernel("count", MAIN, common, flag),
                    "Move-r": peers.move_r("count", MAIN, common),
                },
            )
        yield Case(
            "100-mers, one at a time",
            "µs",
            {"rif": self._kernel("lone", MAIN, common), "Move-r": peers.move_r("count", MAIN, common)},
        )
        yield Case(
            "the same, without the check for a changed file",
            "µs",
            {
                "rif": self._kernel("lone-unguarded", MAIN, common),
                "Move-r": peers.move_r("count", MAIN, common),
            },
        )
        others = {
            "12-mers": self._patterns(MAIN, 12),
            **workloads.awkward_patterns(self._data / f"{MAIN}.txt", self._work),
        }
        for work, name, patterns in [
            *((work, MAIN, path) for work, path in others.items()),
            *((f"{name}, 100-mers", name, self._patterns(name, 100)) for name in ("bacteria", "revisions")),
        ]:
            yield Case(
                work,
                "µs",
                {
                    "rif": self._kernel("count", name, patterns),
                    "Move-r": peers.move_r("count", name, patterns),
                },
            )
        if self._large:
            ours = self._kernel("count", MAIN, common)
            yield Case(
                f"{LARGE}, 100-mers",
                "µs",
                {
                    "rif": self._kernel("count", LARGE, self._patterns(LARGE, 100)),
                    MAIN: lambda: Sample(ours().value),
                },
            )

    def locating(self) -> Iterator[Case]:
        for work, name, length in (
            ("100-mers", MAIN, 100),
            ("12-mers", MAIN, 12),
            ("revisions, 12-mers", "revisions", 12),
        ):
            patterns = self._patterns(name, length)
            yield Case(
                work,
                "µs",
                {
                    "rif": self._kernel("locate", name, patterns),
                    "Move-r RLZSA": self._peers.move_r("locate", name, patterns, "rlzsa"),
                    "Move-r": self._peers.move_r("locate", name, patterns),
                    "r-index": self._peers.r_index("locate", name, patterns)
                    if (name, length) == (MAIN, 12)
                    else None,
                },
            )
        if self._large:
            yield Case(
                f"{LARGE}, 100-mers: a hit",
                "ns",
                {
                    label: self._kernel("locate", name, self._patterns(name, 100), per_hit=True)
                    for label, name in (("rif", LARGE), (MAIN, MAIN))
                },
            )

    def other_queries(self) -> Iterator[Case]:
        output = self._work / "output"
        one = workloads.write_fasta(self._work / "one.fa", [b"ACGT" * 25])

        def mems(command: Command | None, reads: Path, compare: bool) -> Contender:
            def measure(command: Command) -> Sample:
                seconds = run([*command, reads], output).seconds - run([*command, one], NOWHERE).seconds
                return Sample(
                    seconds * 1e6 / reads.read_bytes().count(b">"), _digest(output) if compare else None
                )

            return functools.partial(measure, command) if command else None

        for name, peer, command in (
            (MAIN, "ropebwt3", self._peers.ropebwt3_command(MAIN)),
            ("staph", "bwa fastmap", self._peers.bwa_command("staph")),
        ):
            reads = self._data / f"{name}.reads.fa"
            ours: Command = [self._rif, "mems", "-i", self._index(name), "-t", 1, "-l", 31, "-b", "-f"]
            yield Case(
                f"{name}: MEMs ≥ 31 of a read, both strands",
                "µs",
                {"rif": mems(ours, reads, True), peer: mems(command, reads, name == MAIN)},
            )
        reads = self._data / f"{MAIN}.reads.fa"
        for work, mode, queries in (
            ("matching statistics of a read", "ms", reads),
            ("novel substrings of a read, both strands", "novel", reads),
            ("documents of a 100-mer", "docs", self._patterns(MAIN, 100)),
            ("prefix search, 12-mers", "prefix", self._patterns(MAIN, 12)),
        ):
            yield Case(work, "µs", {"rif": self._kernel(mode, MAIN, queries)})

        rng = random.Random(3)
        documents = [
            line.split("\t")
            for line in run([self._rif, "list", "-i", self._index(MAIN), "--documents"]).output.splitlines()
        ]
        regions = self._work / "regions"
        regions.write_text(
            "".join(
                f"{name}:{(start := rng.randrange(1, int(length) - 1000))}-{start + 999}\n"
                for name, length in rng.choices(documents, k=20_000)
            )
        )

        def extract(command: Command) -> Contender:
            return lambda: Sample(run([*command, regions], output).seconds * 1e6 / 20_000, _digest(output))

        yield Case(
            "extract 1,000 bytes",
            "µs",
            {
                "rif": extract([self._rif, "extract", "-i", self._index(MAIN, "matching"), "-t", 1, "-f"]),
                "samtools faidx": extract(["samtools", "faidx", self._peers.bgzipped(MAIN), "-r"]),
            },
        )
        decompress: Command = [self._rif, "decompress", "-t", 1, self._index(MAIN, "matching")]
        yield Case(
            "decompress, no matching",
            "s",
            {
                "rif": lambda: Sample(run(decompress, NOWHERE).seconds),
                "Move-r": self._peers.move_r_revert(MAIN),
            },
        )

    def whole_path(self) -> Iterator[Case]:
        common = self._patterns(MAIN, 100)
        many = self._work / "many.p100"
        many.write_bytes(common.read_bytes() * 10)
        count: Command = [self._rif, "count", "-i", self._index(MAIN), "-t"]

        def command(threads: int) -> Contender:
            return lambda: Sample(
                run([*count, threads, "-f", many], NOWHERE).seconds * 1e6 / many.read_bytes().count(b"\n")
            )

        yield Case(
            "`rif count -f`, 2 million 100-mers",
            "µs",
            {"rif": command(1), "the kernel": self._kernel("count", MAIN, many)},
        )
        yield Case("the same, on 2 threads", "µs", {"rif": command(2), "1 thread": command(1)})
        yield Case(
            "`rif count`, one pattern",
            "ms",
            {
                "rif": lambda: Sample(run([*count, 1, "A"]).seconds * 1e3),
                "`--no-verify`": lambda: Sample(run([*count, 1, "--no-verify", "A"]).seconds * 1e3),
            },
        )

        daemon: Command = [
            self._rifd,
            "--listen",
            "127.0.0.1:0",
            "--metrics-listen",
            "off",
            "--drain-delay",
            0,
            self._index(MAIN),
        ]
        with serving([*daemon, "--threads", 1]) as one_thread, serving(daemon) as ours, serving(
            [self._tools / "rif_echo"]
        ) as echo:

            def load(address: str, batch: int, concurrency: int) -> Contender:
                return lambda: Sample(
                    1e6
                    / json.loads(
                        run(
                            [
                                self._rif,
                                "load",
                                "--json",
                                "-s",
                                address,
                                "-f",
                                common,
                                "--batch",
                                batch,
                                "-c",
                                concurrency,
                                "-d",
                                2,
                            ]
                        ).output
                    )["items_per_second"]
                )

            yield Case(
                "gRPC, batches of 1,000, 4 in flight, 1 thread",
                "µs",
                {
                    "rif": load(one_thread, 1000, 4),
                    "Move-r in-process": self._peers.move_r("count", MAIN, common),
                    "echo": load(echo, 1000, 4),
                },
            )
            for concurrency in (1, 8):
                yield Case(
                    f"gRPC, single patterns, {concurrency} in flight",
                    "µs",
                    {"rif": load(ours, 1, concurrency), "echo": load(echo, 1, concurrency)},
                )

    def machine(self) -> Iterator[Case]:
        def loads(size: int) -> Sample:
            seconds, count, _ = run([self._tools / "rif_kernels", "loads", size << 20]).output.split()
            return Sample(float(seconds) * 1e9 / int(count))

        for size in (32, 256):
            yield Case(
                f"a random cache line in {size} MiB, 64 in flight",
                "ns",
                {"rif": functools.partial(loads, size)},
            )

    def lz77(self) -> Iterator[Case]:
        fibonacci, shorter = b"ab", b"a"
        while len(fibonacci) < 267_914_296:
            fibonacci, shorter = fibonacci + shorter, fibonacci
        thue_morse = b"a"
        while len(thue_morse) < 2**28:
            thue_morse += thue_morse.translate(bytes.maketrans(b"ab", b"ba"))
        for name, word in (
            ("Fibonacci word, 267,914,296 letters", fibonacci),
            ("Thue-Morse word, 2^28 letters", thue_morse),
        ):
            (self._work / "word").write_bytes(word)
            parse = run([self._rif, "lz77", self._work / "word"])
            for what, unit, value in (
                ("phrases", "", len(parse.output.splitlines())),
                ("time", "s", parse.seconds),
                ("memory", "MB", parse.peak_megabytes),
            ):
                yield Case(f"{name}: {what}", unit, {"rif": functools.partial(Sample, value)})
        (self._work / "word").unlink()
