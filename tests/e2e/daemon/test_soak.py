"""Mixed load, reloads and rude clients for $RIF_SOAK_SECONDS: nothing may grow."""

import os
import random
import statistics
import time
from pathlib import Path

import oracles
from harness import SANITIZED, build_index, outcome, repeating, run_rif

SECONDS = float(os.environ.get("RIF_SOAK_SECONDS", 10))


def test_memory_mappings_and_descriptors_stay_flat(huge, tmp_path, start_daemon, pb):
    versions = [
        build_index(tmp_path / "x.rif", oracles.random_collection(seed, length=20_000)).read_bytes()
        for seed in range(2)
    ]
    daemon = start_daemon(tmp_path, huge, "--scan-interval", 0.02, "--max-hits", "1e9")
    rng = random.Random(1)

    def load():
        for rpc in ("count", "locate", "extract", "docs", "prefix", "ms", "mems", "novel"):
            run_rif(
                "load",
                "--server",
                daemon.address,
                "--name",
                "x",
                "--rpc",
                rpc,
                "--batch",
                20,
                "--samples",
                100,
                "--duration",
                0.1,
                "--connections",
                2,
            )

    def misbehave():
        stream = daemon.stub.Locate(pb.LocateRequest(target={"index": "huge"}, patterns=[b"A"]))
        next(stream)
        stream.cancel()
        assert outcome(lambda: daemon.count("A", index=str(rng.random()))) == "NOT_FOUND"
        (tmp_path / "new").write_bytes(rng.choice(versions))
        (tmp_path / "new").rename(tmp_path / "x.rif")
        time.sleep(0.1)

    samples = []
    with repeating(load, misbehave):
        for _ in range(40):
            time.sleep(SECONDS / 40)
            samples.append(
                (
                    daemon.metric("process_anonymous_memory_bytes") / 1e6,
                    Path(f"/proc/{daemon.process.pid}/maps").read_text().count("\n"),
                    daemon.metric("process_open_fds"),
                )
            )
    early, late = (
        [statistics.median(column) for column in zip(*part)] for part in (samples[10:20], samples[30:])
    )
    print(
        f"\nMB, mappings, descriptors: {early} in the second quarter, {late} in the last; "
        f"{daemon.metric('rif_requests_total'):.0f} calls, {daemon.metric('rif_reloads_total'):.0f} reloads"
    )
    assert SANITIZED or late[0] < early[0] + 40 and late[1] < early[1] + 40
    assert late[2] < early[2] + 10
