#!/usr/bin/python3
"""Measures rif beside the peers that it finds, and writes results.md and performance.png."""

import argparse
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import report
import workloads
from measure import Sample, best
from peers import Peers
from suite import LARGE, MAIN, Case, Suite
from tables import (
    approximate,
    building,
    counting,
    gonococci,
    grepping,
    hits,
    locating,
    lz77,
    machine,
    neighbours,
    other_queries,
    real,
    samples,
    sampling,
    strides,
    whole_path,
)

ROOT = Path(__file__).resolve().parents[2]
TABLES = {
    "Gonococci": gonococci.cases,
    "Other real collections": real.cases,
    "A hit": hits.cases,
    "Building strides": strides.cases,
    "Approximate search": approximate.cases,
    "Amplicon and cover": samples.cases,
    "Grep": grepping.cases,
    "Build": building.cases,
    "Fewer samples": sampling.cases,
    "Count": counting.cases,
    "Locate": locating.cases,
    "Other queries": other_queries.cases,
    "Whole path": whole_path.cases,
    "Hostile neighbours": neighbours.cases,
    "LZ77": lz77.cases,
    "Machine": machine.cases,
}
SLOW_SECONDS = 10


def measure(case: Case, runs: int) -> report.Row:
    """Runs the contenders in turn, so that a noisy moment hits them alike. A slow one runs once."""
    contenders = {name: contender for name, contender in case.contenders.items() if contender}
    samples: dict[str, list[Sample]] = {name: [] for name in contenders}
    answers = {}
    for _ in range(runs):
        for name, contender in list(contenders.items()):
            start = time.monotonic()
            sample = contender()
            samples[name].append(sample)
            if sample.answer is not None:
                answers[name] = sample.answer
            if time.monotonic() - start > SLOW_SECONDS:
                del contenders[name]
        if len(set(answers.values())) > 1:
            raise SystemExit(f"the answers differ on '{case.work}': {answers}")
    return report.Row(case.work, case.unit, {name: best(each) for name, each in samples.items()})


def beside_older(
    table: Callable[[Suite], Iterator[Case]], suite: Suite, older: Suite | None
) -> Iterator[Case]:
    """Gives each case the older build's own contender as one more."""
    if older is None or table is strides.cases:
        yield from table(suite)
        return
    for case, old in zip(table(suite), table(older), strict=True):
        yield Case(case.work, case.unit, case.contenders | {"older rif": old.contenders["rif"]})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--workloads", type=Path, help="a folder of workloads; missing ones are made there")
    parser.add_argument("--gonococci", type=Path, help="a folder of gonococcal assemblies, for two workloads")
    parser.add_argument("--viruses", type=Path, help="a FASTA file of SARS-CoV-2 genomes, for two workloads")
    parser.add_argument("--headers", type=Path, help="a folder of versions of the Linux headers, for one")
    parser.add_argument("--peers", type=Path, help="a folder of the peers' programs")
    parser.add_argument("--work", type=Path, default=ROOT / "build" / "bench", help="for indexes and results")
    parser.add_argument("--build", type=Path, help="use this finished build, instead of making build/")
    parser.add_argument(
        "--older", type=Path, help="the build folder of an older checkout, to time beside this"
    )
    parser.add_argument("--runs", type=int, default=5, help="of each measurement (default 5)")
    parser.add_argument("--large", action="store_true", help=f"also use {LARGE}, which needs 10 GB of disk")
    parser.add_argument("--only", nargs="+", choices=TABLES, default=list(TABLES), help="these tables")
    options = parser.parse_args()

    build = (options.build or ROOT / "build").resolve()
    if not options.build:
        subprocess.run([ROOT / "deploy" / "install-dependencies.sh", "build", "demo", "bench"], check=True)
        subprocess.run(
            [
                ROOT / "deploy" / "build.sh",
                build,
                "-DRIF_BUILD_TESTS=ON",
                "rif",
                "rifd",
                "rif_kernels",
                "rif_echo",
            ],
            check=True,
        )
    work = options.work.resolve()
    work.mkdir(parents=True, exist_ok=True)
    data = (options.workloads or work / "workloads").resolve()
    for name in [MAIN, "bacteria", "revisions", "staph"] + [LARGE] * options.large:
        workloads.make(data, name)
    if options.gonococci:
        workloads.make_gonococci(data, options.gonococci)
    if options.viruses:
        workloads.make_viruses(data, options.viruses)
    if options.headers:
        workloads.make_headers(data, options.headers)

    peers = Peers(options.peers and options.peers.resolve(), data, work)
    trees = options.headers and options.headers.resolve()
    suite = Suite(build, data, work, peers, options.large, trees)
    older = None
    if options.older:
        (work / "older").mkdir(exist_ok=True)
        no_peers = Peers(None, data, work)
        older = Suite(options.older.resolve(), data, work / "older", no_peers, options.large, trees)
    tables: dict[str, list[report.Row]] = {title: [] for title in options.only}
    for title, rows in tables.items():
        print(title)
        for case in beside_older(TABLES[title], suite, older):
            rows.append(measure(case, options.runs))
            print(report.table_line(rows[-1]), flush=True)
    (work / "results.md").write_text(report.markdown(tables))
    report.plot(
        tables,
        (
            "Move-r",
            "Movi",
            "STPD",
            "r-index",
            "ropebwt3",
            "bwa",
            "samtools",
            "bowtie",
            "Columba",
            "seqkit",
            "ripgrep",
            "codesearch",
        ),
        work / "performance.png",
    )
    print(f"Wrote {work}/results.md")


if __name__ == "__main__":
    main()
