"""Mixed load, reloads, rude clients and frozen replicas for $RIF_SOAK_SECONDS: nothing grows or fails."""

import os
import random
import statistics
import time
from pathlib import Path

import oracles
from harness import LOAD_MODES, SANITIZED, build_index, outcome, repeating, run_rif

SECONDS = float(os.environ.get("RIF_SOAK_SECONDS", 10))


def test_memory_mappings_and_descriptors_stay_flat(huge, tmp_path, start_daemon, pb):
    versions = [
        build_index(tmp_path / "x.rif", oracles.random_collection(seed, length=20_000)).read_bytes()
        for seed in range(2)
    ]
    replicas = [start_daemon(tmp_path, huge, "--scan-interval", 0.02, "--max-memory", "1G") for _ in range(2)]
    daemon = replicas[0]
    gateway = start_daemon("--shard", ",".join(replica.address for replica in replicas), "--max-memory", "1G")
    oversized = bytes(100_000_000)
    rng = random.Random(1)

    def load():
        for rpc in LOAD_MODES:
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

    def overflow():
        for server in (daemon, gateway):
            send = server.channel.unary_unary("/rif.v1.RifService/Count")
            assert outcome(lambda: send(oversized)) == "RESOURCE_EXHAUSTED"
        time.sleep(0.5)

    def freeze():
        time.sleep(1)
        with replicas[1].frozen():
            time.sleep(3)

    def ask_the_gateway():
        # A loaded test machine may be slow; the soak stage itself gives the deadline of the manual.
        deadline = 2 if SECONDS >= 600 else 20
        assert gateway.count("C", index="huge", timeout=deadline).counts == [100]
        request = pb.LocateRequest(target={"index": "huge"}, patterns=[b"AC"])
        assert sum(len(reply.hits.offsets) for reply in gateway.stub.Locate(request, timeout=deadline)) == 100

    def size_of(server):
        return (
            server.metric("process_anonymous_memory_bytes") / 1e6,
            Path(f"/proc/{server.process.pid}/maps").read_text().count("\n"),
            server.metric("process_open_fds"),
        )

    samples = {daemon: [], gateway: []}
    with repeating(load, misbehave, overflow, freeze, ask_the_gateway):
        for _ in range(40):
            time.sleep(SECONDS / 40)
            for server, sizes in samples.items():
                sizes.append(size_of(server))
    assert gateway.metric("rif_shard_calls_total", status="UNAVAILABLE") > 0
    for server, sizes in samples.items():
        early, late = (
            [statistics.median(column) for column in zip(*part)] for part in (sizes[10:20], sizes[30:])
        )
        print(
            f"\nMB, mappings, descriptors: {early} in the second quarter, {late} in the last; "
            f"{server.metric('rif_requests_total'):.0f} calls, "
            f"{server.metric('rif_reloads_total'):.0f} reloads"
        )
        # A gateway's heap may hold an oversized request or two that it has not yet given back.
        assert SANITIZED or late[0] < early[0] + 70 and late[1] < early[1] + 40
        assert late[2] < early[2] + 10
