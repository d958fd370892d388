"""`rif grep` against a daemon, beside tools that search the tree itself. All are whole commands."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from measure import Command, Sample, run, serving
from peers import Contender
from suite import Case, Suite

PATTERNS = ("kmem_cache_alloc", "u32")


def _timed(command: Command, trees: Path, checked: bool = True) -> Contender:
    def measure() -> Sample:
        result = run(command, cwd=trees)
        lines = sorted(line.removeprefix("./") for line in result.output.split("\n"))
        return Sample(result.seconds * 1e3, hash(tuple(lines)) if checked else None)

    return measure if shutil.which(str(command[0])) else None


def cases(suite: Suite) -> Iterator[Case]:
    trees = suite.trees
    if trees is None:
        print("Leaving out grep; docs/performance.md tells how to give it the headers.")
        return
    index, trigrams = suite.work / "trees.rif", suite.work / "trees.csearch"
    versions = sorted(trees.iterdir())
    run(
        [
            suite.rif,
            "build",
            "-t",
            2,
            "--format",
            "files",
            "--names",
            "qualified",
            "--no-follow",
            "-o",
            index,
            *versions,
        ]
    )
    codesearch: Command = ["env", f"CSEARCHINDEX={trigrams}"]
    if has_codesearch := shutil.which("cindex"):
        run([*codesearch, "cindex", "-reset", trees])
    with serving(suite.daemon_of(index)) as address:
        for pattern in PATTERNS:
            ours: Command = [suite.rif, "grep", "-s", address, "-w", pattern]
            ripgrep: Command = ["rg", "-nFw", "-uuu", "--no-unicode", pattern, "."]
            # It leaves some files out of its index.
            by_trigrams = _timed([*codesearch, "csearch", "-n", rf"\b{pattern}\b"], trees, checked=False)
            lines = run(ours).output.count("\n")
            yield Case(
                f"`-w {pattern}`: {lines:,} lines",
                "ms",
                {
                    "rif": _timed(ours, trees),
                    "ripgrep": _timed(ripgrep, trees),
                    "codesearch": by_trigrams if has_codesearch else None,
                },
            )
    sizes = dict(line.split("\t") for line in run([suite.rif, "info", index]).output.splitlines())
    share = 100 * int(sizes["sections.lines.counts"]) / int(sizes["bytes"])
    yield Case("line numbers, as a part of the file", "%", {"rif": lambda: Sample(share)})
