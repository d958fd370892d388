"""The time, memory and size of builds and appends."""

import json
from collections.abc import Callable, Iterator

import workloads
from measure import Command, Sample, run
from peers import Contender
from suite import LARGE, MAIN, Case, Suite


def _appending_a_version(suite: Suite) -> Iterator[Case]:
    """The last sixth of the files is added to an index of the others."""
    lines = (suite.data / f"{workloads.HEADERS}.txt").read_bytes().splitlines(keepends=True)
    old, new, index = (suite.work / name for name in ("old.txt", "new.txt", "old.rif"))
    old.write_bytes(b"".join(lines[: len(lines) * 5 // 6]))
    new.write_bytes(b"".join(lines[len(lines) * 5 // 6 :]))
    run([suite.rif, "build", "-o", index, "--format", "lines", old])
    appended = run([suite.rif, "append", "-t", 2, index, "-o", suite.work / "grown.rif", new])
    rebuilt = suite.build(workloads.HEADERS)
    work = f"{workloads.HEADERS}: append a version"
    yield Case(
        f"{work}: time",
        "s",
        {"rif": lambda: Sample(appended.seconds), "rebuild": lambda: Sample(rebuilt.seconds)},
    )
    yield Case(
        f"{work}: memory",
        "MB",
        {"rif": lambda: Sample(appended.peak_megabytes), "rebuild": lambda: Sample(rebuilt.peak_megabytes)},
    )


def build_costs(suite: Suite) -> tuple[tuple[str, str, Callable[[str, str], Contender]], ...]:
    """Each has its name, its unit, and a contender for a workload and the features to leave out."""

    def seconds(name: str, without: str) -> Contender:
        return lambda: Sample(suite.build(name, without).seconds)

    def memory(name: str, without: str) -> Contender:
        return lambda: Sample(suite.first_build(name, without).peak_megabytes)

    def size(name: str, without: str) -> Contender:
        return lambda: Sample(suite.index(name, without).stat().st_size / 1e6)

    return ("time", "s", seconds), ("memory", "MB", memory), ("file", "MB", size)


def cases(suite: Suite) -> Iterator[Case]:
    def of_move_r(name: str, field: str) -> Contender:
        built = suite.peers.move_r_build(name)
        return (lambda: Sample(getattr(built, field))) if built else None

    costs = build_costs(suite)
    _, (_, _, memory), (_, _, size) = costs
    for name in filter(
        suite.has, (workloads.SOME_GONOCOCCI, workloads.SOME_VIRUSES, workloads.HEADERS, "bacteria", MAIN)
    ):
        theirs = of_move_r(name, "seconds"), of_move_r(name, "peak_megabytes"), suite.peers.move_r_size(name)
        for (what, unit, ours), peer in zip(costs, theirs):
            yield Case(f"{name}, no matching: {what}", unit, {"rif": ours(name, "matching"), "Move-r": peer})
        yield Case(f"{name}, all features: file", "MB", {"rif": size(name, ""), "Move-r": theirs[2]})
    yield Case("bacteria, all features: memory", "MB", {"rif": memory("bacteria", "")})
    for name in filter(suite.has, [workloads.GONOCOCCI, workloads.VIRUSES] + [LARGE] * suite.large):
        for what, unit, ours in costs:
            yield Case(f"{name}, all features: {what}", unit, {"rif": ours(name, "")})

    def bytes_a_run() -> Sample:
        index = suite.index(MAIN, "locate,extract,matching")
        info = json.loads(run([suite.rif, "info", "--json", index]).output)
        return Sample(info["bytes"] / info["r"])

    yield Case(f"{MAIN}, count only: file", "B/run", {"rif": bytes_a_run})
    if suite.has(workloads.HEADERS):
        yield from _appending_a_version(suite)
    if not suite.large:
        return
    with (suite.data / f"{MAIN}.txt").open("rb") as lines:
        one = workloads.write_fasta(suite.work / "more.fa", [list(lines)[-1].rstrip()])
    append: Command = [suite.rif, "append", "-t", 2, suite.index(LARGE), "-o", suite.work / "grown.rif", one]
    yield Case(
        f"{LARGE}: append one",
        "s",
        {
            "rif": lambda: Sample(run(append).seconds),
            "rebuild": lambda: Sample(suite.first_build(LARGE, "").seconds),
        },
    )
