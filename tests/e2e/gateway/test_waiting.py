"""The bounds on waiting, through every layer at its default settings: client, web front, gateway and shard.

Each test has to outlast a default, so all that can wait side by side do.
"""

import concurrent.futures
import contextlib
import os
import subprocess
import sys
import time

import pysam
import pytest

from harness import RIF, ROOT, SANITIZED, Daemon, build_index, environment, run_rif
from web_harness import Web

GENOMES = {f"d{i}": "A" * 2_000_000 + "CGT" for i in range(8)}
STALL_TIMEOUT = 60


@pytest.fixture(scope="module")
def shard_files(tmp_path_factory):
    return [
        build_index(tmp_path_factory.mktemp("shard") / "x.rif", GENOMES, "--shard", f"{i}/2")
        for i in range(2)
    ]


@contextlib.contextmanager
def layers(shard_files):
    with contextlib.ExitStack() as stack:
        shards = [stack.enter_context(Daemon(path)) for path in shard_files]
        gateway = stack.enter_context(Daemon(*(f"--shard={shard.address}" for shard in shards)))
        gateway.count("C")
        yield shards, gateway, stack.enter_context(Web("--server", gateway.address))


def python(code, address):
    program = f"import rif, time\nclient = rif.Client({address!r})\n{code}"
    env = environment({"PYTHONPATH": str(ROOT / "client" / "python"), "PYTHONDONTWRITEBYTECODE": "1"})
    return subprocess.run(
        [sys.executable, "-c", program], env=env, capture_output=True, text=True, timeout=200
    )


def side_by_side(*actions):
    with concurrent.futures.ThreadPoolExecutor(len(actions)) as pool:
        return [running.result() for running in [pool.submit(action) for action in actions]]


def ask_by_each_client(gateway, web):
    """Checks that all three fail as unavailable, and returns how many calls the gateway took for that."""
    before = gateway.metric("rif_requests_total")
    command, script, http = side_by_side(
        lambda: run_rif("count", "--server", gateway.address, "C", status=1).stderr,
        lambda: python("client.count('C')", gateway.address).stderr,
        lambda: web.error("/api/x/count?pattern=C"),
    )
    assert b"unavailable" in command and "UNAVAILABLE" in script and http[0] == 503
    return gateway.metric("rif_requests_total") - before


def test_no_layer_repeats_the_retries_of_a_gateway(shard_files):
    with layers(shard_files) as (shards, gateway, web):
        shards[1].kill()
        assert ask_by_each_client(gateway, web) == 3
        patient = [RIF, "count", "--server", gateway.address, "--retries", "40", "C"]
        with subprocess.Popen(patient, stdout=subprocess.PIPE, env=environment()) as waiting:
            time.sleep(2.5)
            with Daemon(shard_files[1], listen=shards[1].address):
                assert waiting.stdout.read() == b"C\t8\n"


def wait_for_a_frozen_shard(shard_files):
    with layers(shard_files) as (shards, gateway, web), shards[1].frozen():
        # The manual says 30 seconds. A deadline, unlike a stopwatch, leaves out the starting of programs.
        deadline = 60 if SANITIZED else 31
        calls, command, script = side_by_side(
            lambda: ask_by_each_client(gateway, web),
            lambda: run_rif(
                "count", "--server", shards[1].address, "--timeout", deadline, "C", status=1
            ).stderr,
            lambda: python(
                f"rif.Client({shards[1].address!r}, timeout={deadline}).count('C')", "unused:1"
            ).stderr,
        )
        assert calls == 3 and b"unavailable" in command and "UNAVAILABLE" in script
        assert web.error(f"/api/x/count?pattern=C&timeout={deadline}")[0] == 503


def read_slowly(shard_files):
    def over_http():
        with web.open("/api/x/locate?pattern=A") as reply:
            for _ in range(STALL_TIMEOUT + 10):
                reply.read(20_000)
                time.sleep(1)
            return len(reply.read(100_000_000))

    def leave_fasta_idle():
        with pysam.FastaFile(f"{web.url}/fasta/x.fa") as reader:
            reader.fetch("d0", 0, 10)
            time.sleep(STALL_TIMEOUT + 10)
            return {reader.fetch("d0", at, at + 10) for at in range(0, 2_000_000, 200_000)}

    def stop_reading():
        with web.open("/api/x/locate?pattern=A") as reply, pytest.raises(ConnectionResetError):
            time.sleep(STALL_TIMEOUT + 10)
            reply.read()

    slow_loop = f"""
for number, hit in enumerate(client.locate("A")):
    if number % 1000 == 0 and number < {1000 * (STALL_TIMEOUT + 10)}:
        time.sleep(1)
    if number == 3_000_000:
        break
print(number)
"""
    with layers(shard_files) as (shards, gateway, web):
        http, script, bases, _ = side_by_side(
            over_http, lambda: python(slow_loop, gateway.address), leave_fasta_idle, stop_reading
        )
        assert http == 100_000_000 and script.stdout == "3000000\n" and bases == {"A" * 10}, script.stderr
        assert not any(daemon.metric("rif_rejections_total") for daemon in (*shards, gateway))


def test_a_frozen_shard_is_given_up_and_a_slow_reader_is_not(shard_files, tmp_path, monkeypatch):
    monkeypatch.setitem(os.environ, "no_proxy", "127.0.0.1")
    monkeypatch.chdir(tmp_path)
    side_by_side(lambda: wait_for_a_frozen_shard(shard_files), lambda: read_slowly(shard_files))
