"""Runs other indexes' programs from a folder. A method gives None if its program is not there."""

import functools
import re
import shutil
from collections.abc import Callable
from pathlib import Path

import workloads
from measure import Command, Run, Sample, run, timed_apart_from_loading

Contender = Callable[[], Sample] | None


def _number(pattern: str, text: str) -> float:
    found = re.search(pattern, text)
    if not found:
        raise RuntimeError(f"no '{pattern}' in:\n{text[-2000:]}")
    return float(found[1])


class Peers:
    """Times are microseconds an item, on one thread, without loading. Indexes are kept in `work`."""

    def __init__(self, programs: Path | None, data: Path, work: Path) -> None:
        self._programs = programs
        self._data = data
        self._work = work

    def _find(self, name: str) -> Path | None:
        return self._programs / name if self._programs and (self._programs / name).exists() else None

    def _index(self, name: str, *commands: Command) -> Path:
        if not (self._work / name).exists():
            for command in commands:
                run(command, cwd=self._work)
        return self._work / name

    def _with_header(self, patterns: Path) -> tuple[Path, int] | None:
        """The patterns in the Pizza&Chili format, which needs them to have one length."""
        lines = patterns.read_bytes().splitlines()
        if len(set(map(len, lines))) > 1:
            return None
        path = self._work / f"{patterns.name}.pizza"
        path.write_bytes(
            b"# number=%d length=%d file=x forbidden=\n" % (len(lines), len(lines[0])) + b"".join(lines)
        )
        return path, len(lines)

    def _move_r_command(self, name: str, support: str) -> Command:
        # Its default construction rewrites the input file.
        return [
            str(self._find("move-r-build")),
            "-c",
            "sa",
            "-p",
            2,
            "-s",
            f"locate_{support}",
            "-o",
            self._work / name,
            self._data / f"{name}.txt",
        ]

    def _move_r_index(self, name: str, support: str = "move") -> Path:
        return self._index(
            f"{name}.move-r{'-rlzsa' * (support == 'rlzsa')}", self._move_r_command(name, support)
        )

    def _move_r_report(self, program: Path, *arguments: str | int | Path) -> str:
        report = self._work / "move-r.report"
        report.unlink(missing_ok=True)
        run([program, "-m", report, "text", *arguments])
        return report.read_text()

    @functools.cache
    def move_r_build(self, name: str) -> Run | None:
        return run(self._move_r_command(name, "move")) if self._find("move-r-build") else None

    def move_r_size(self, name: str, support: str = "move") -> Contender:
        if not self._find("move-r-build"):
            return None
        return lambda: Sample(self._move_r_index(name, support).stat().st_size / 1e6)

    def move_r(self, query: str, name: str, patterns: Path, support: str = "move") -> Contender:
        program = self._find(f"move-r-{query}")
        if not program or not (converted := self._with_header(patterns)):
            return None
        path, count = converted

        def measure() -> Sample:
            report = self._move_r_report(Path(str(program)), self._move_r_index(name, support), path)
            return Sample(
                _number(rf"time_{query}=(\d+)", report) / 1e3 / count,
                int(_number(r"num_occurrences=(\d+)", report)),
            )

        return measure

    def move_rb(self, query: str, name: str, patterns: Path, errors: int, edits: bool) -> Contender:
        program = self._find(f"move-rb-{query}")
        if not program or not (converted := self._with_header(patterns)):
            return None
        path, count = converted
        build: Command = [
            str(self._find("move-rb-build")),
            "-c",
            "sa",
            "-p",
            2,
            "-s",
            "locate_rlzsa",
            "-o",
            name,
            self._data / f"{name}.txt",
        ]
        metric = ["-d", "edit" if edits else "hamming"] if query == "locate" else []

        def measure() -> Sample:
            index = self._index(f"{name}.move-rb-rlzsa", build)
            report = self._move_r_report(
                Path(str(program)), *metric, "-s", "min_u", "-k", errors, index, path
            )
            return Sample(
                _number(rf"time_{query}=(\d+)", report) / 1e3 / count,
                int(_number(r"num_occurrences=(\d+)", report)),
            )

        return measure

    def _aligning(self, command: Callable[[Path], Command], patterns: Path) -> Sample:
        lines = patterns.read_bytes().splitlines()
        reads = workloads.write_fasta(self._work / "reads.fa", lines)
        return timed_apart_from_loading(command(reads), command(self._one_read()), len(lines))

    def bowtie(self, name: str, patterns: Path, errors: int) -> Contender:
        """On both strands."""

        def measure() -> Sample:
            self._index(
                f"{name}.rev.2.ebwt", ["bowtie-build", "--threads", 2, self._data / f"{name}.fa", name]
            )
            return self._aligning(
                lambda reads: ["bowtie", "-f", "-a", "-S", "-v", errors, "-x", self._work / name, reads],
                patterns,
            )

        return measure if shutil.which("bowtie") else None

    def columba(self, name: str, patterns: Path, errors: int, edits: bool) -> Contender:
        """On both strands."""
        index = self._work / f"{name}.columba"

        def measure(program: Path) -> Sample:
            self._index(
                f"{index.name}.meta",
                [str(self._find("columba_build")), "-r", index, "-f", self._data / f"{name}.fa"],
            )
            options: Command = [
                "-a",
                "all",
                "-m",
                "edit" if edits else "hamming",
                "-e",
                errors,
                "-t",
                1,
                "-nU",
                "-o",
                self._work / "columba.sam",
            ]
            return self._aligning(lambda reads: [program, "-r", index, "-f", reads, *options], patterns)

        program = self._find("columba")
        return functools.partial(measure, program) if program else None

    def move_r_revert(self, name: str) -> Contender:
        """In seconds."""

        def measure(program: Path) -> Sample:
            report = self._move_r_report(
                program, "-im", "-p", 1, self._move_r_index(name), self._work / "text"
            )
            (self._work / "text").unlink()
            return Sample(_number(r"time_revert=(\d+)", report) / 1e9)

        program = self._find("move-r-revert")
        return functools.partial(measure, program) if program else None

    def r_index(self, query: str, name: str, patterns: Path) -> Contender:
        program = self._find(f"ri-{query}")
        if not program or not (converted := self._with_header(patterns)):
            return None
        path, count = converted
        build = [str(self._find("ri-build")), "-divsufsort", "-o", name, str(self._data / f"{name}.txt")]

        def measure() -> Sample:
            output = run([str(program), self._index(f"{name}.ri", build), path]).output
            return Sample(
                _number(r"Total time : (\d+)", output) * 1e3 / count, int(_number(r"occ_t = (\d+)", output))
            )

        return measure

    def movi_count(self, name: str, patterns: Path) -> Contender:
        """It indexes both strands and rewrites letters, so its answers are not comparable."""

        def measure(program: Path) -> Sample:
            folder = f"{name}.movi"
            index = self._index(
                folder,
                [program, "build", "--separators", "-i", folder, "-f", self._data / f"{name}.fa"],
                [program, "ftab", "-i", folder, "--ftab-k", 12],
            )
            # These are the fastest of its settings that we found.
            settings = "-t 1 --count --no-output -s 32 --ftab-k 12".split()
            return self._aligning(
                lambda reads: [program, "query", "-i", index, *settings, "-r", reads], patterns
            )

        program = self._find("movi")
        return functools.partial(measure, program) if program else None

    def stpd_locate(self, name: str, patterns: Path) -> Contender:
        """It takes one text of A, C, G and T, so it finds a few hits that are none."""

        def measure(program: Path) -> Sample:
            text, index = self._work / f"{name}.stpd-text", self._work / f"{name}.stpd"
            if not index.exists():
                others = bytes(set(range(256)) - set(b"ACGT"))
                text.write_bytes((self._data / f"{name}.txt").read_bytes().translate(None, others))
                self._index(
                    index.name, [program.with_name("build_store_stpd_index"), "-i", text, "-o", index]
                )
            reads = workloads.write_fasta(self._work / "reads.fa", patterns.read_bytes().splitlines())
            output = run([program, "-i", index, "-p", reads, "-t", 1]).output
            return Sample(_number(r"per pattern = (\S+)", output) / 1e3)

        program = self._find("locate")
        return functools.partial(measure, program) if program else None

    def ropebwt3_command(self, name: str) -> Command | None:
        """Prints the MEMs of the FASTA file that is added to it."""
        if not (program := self._find("ropebwt3")):
            return None
        index = self._index(
            f"{name}.fmd", [program, "build", "-L", "-d", "-o", f"{name}.fmd", self._data / f"{name}.txt"]
        )
        return [program, "mem", "-t1", "-l31", index]

    def bwa_command(self, name: str) -> Command:
        self._index(f"{name}.bwt", ["bwa", "index", "-p", name, self._data / f"{name}.fa"])
        return ["bwa", "fastmap", "-l", 31, "-w", 0, self._work / name]

    def bgzipped(self, name: str) -> Path:
        path = self._work / f"{name}.fa.gz"
        if not path.with_suffix(".gz.fai").exists():
            run(["bgzip", "-@", 2, "-c", self._data / f"{name}.fa"], path)
            run(["samtools", "faidx", path])
        return path

    def _one_read(self) -> Path:
        return workloads.write_fasta(self._work / "one.fa", [b"ACGT" * 25])
