"""Count through the command, gRPC and HTTP."""

from collections.abc import Iterator

import http_load
from measure import Command, Sample, run, serving
from peers import Contender
from suite import MAIN, NOWHERE, Case, Suite, unchecked


def cases(suite: Suite) -> Iterator[Case]:
    common = suite.patterns(MAIN, 100)
    move_r = suite.peers.move_r("count", MAIN, common)
    many = suite.work / "many.p100"
    many.write_bytes(common.read_bytes() * 10)
    count: Command = [suite.rif, "count", "-i", suite.index(MAIN), "-t"]

    def command(threads: int) -> Contender:
        return lambda: Sample(
            run([*count, threads, "-f", many], NOWHERE).seconds * 1e6 / many.read_bytes().count(b"\n")
        )

    yield Case(
        "`rif count -f`, 2 million 100-mers",
        "µs",
        {
            "rif": command(1),
            "Move-r in-process": move_r,
            "the kernel": unchecked(suite.kernel("count", MAIN, many)),
        },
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

    with (
        serving(suite.daemon(MAIN, "--threads", 1)) as one_thread,
        serving(suite.daemon(MAIN)) as ours,
        serving([suite.tools / "rif_echo"]) as echo,
    ):
        yield Case(
            "gRPC, batches of 1,000, 4 in flight, 1 thread",
            "µs",
            {
                "rif": suite.load(one_thread, common, 1000, 4),
                "Move-r in-process": move_r,
                "echo": suite.load(echo, common, 1000, 4),
            },
        )
        for threads, daemon in (("1 thread", one_thread), ("2 threads", ours)):
            with http_load.web_front(suite.rif, daemon) as web:
                yield Case(
                    f"HTTP, batches of 1,000, 4 in flight, {threads}",
                    "µs",
                    {
                        "rif": lambda: http_load.count(web, MAIN, common, 1000, 4),
                        "gRPC": suite.load(daemon, common, 1000, 4),
                    },
                )
        for calls in (1, 8):
            yield Case(
                f"gRPC, single patterns, {calls} in flight",
                "µs",
                {"rif": suite.load(ours, common, 1, calls), "echo": suite.load(echo, common, 1, calls)},
            )
