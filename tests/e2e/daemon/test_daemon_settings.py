"""Each setting does what the manual says."""

import contextlib
import os
import random
import re
import signal
import time
from pathlib import Path

import pytest

from harness import ANY_PORTS, ROOT, build_index, failure, outcome, run_rifd, wait_until

TEXT = "".join(random.Random(1).choices("ACGT", k=100_000))


@pytest.fixture
def index(tmp_path):
    return build_index(tmp_path / "x.rif", {"a": "GATTACA"})


def test_the_manual_has_the_programs_defaults():
    manual = (ROOT / "docs" / "operations.md").read_text()
    defaults = dict(re.findall(r"^  (--[a-z-]+) .*\(default (\S+)\)$", run_rifd("--help", status=0), re.M))
    del defaults["--threads"], defaults["--max-connection-age"]  # The manual has words for their 0.
    assert len(defaults) > 15
    for flag, default in defaults.items():
        cell = re.search(rf"^\| `{flag}(?: [^`]*)?` \| (.*?) \|", manual, re.M)[1]
        value, _, unit = cell.strip("`").replace(",", "").partition(" ")
        assert (str(int(value) << 20) if unit == "MiB" else value) == default, flag


def test_sizes_of_memory(index, start_daemon):
    for size, expected in [("500M", 500e6), ("8G", 8e9), ("8GiB", 8 << 30)]:
        assert start_daemon(index, "--max-memory", size).metric("rif_call_memory_limit_bytes") == expected
    machine = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    assert 0 < start_daemon(index).metric("rif_call_memory_limit_bytes") <= machine / 2


def test_lists_come_from_variables_and_the_config_file(tmp_path, start_daemon):
    def serve(name, documents, *flags):
        (tmp_path / name).mkdir()
        return start_daemon(build_index(tmp_path / name / "x.rif", documents, *flags)).address

    shards = [serve(f"s{i}", {"a": "A", "b": "AA"}, "--shard", f"{i}/2") for i in range(2)]
    parts = [serve("p0", {"a": "AAAA"}), serve("p1", {"b": "AAAAA"})]
    shards[0] += f",{shards[0]}"
    for flag, addresses, count in [("shard", shards, 3), ("part", parts, 9)]:
        variable = {f"RIFD_{flag.upper()}": " ".join(addresses)}
        assert start_daemon(env=variable).count("A").counts == [count]
        (tmp_path / "config").write_text(f"{flag} = {addresses}\n")
        assert start_daemon("--config", tmp_path / "config").count("A").counts == [count]
    first_only = {"RIFD_PART": parts[0]}
    assert start_daemon("--config", tmp_path / "config", env=first_only).count("A").counts == [4]
    assert start_daemon("--part", parts[1], env=first_only).count("A").counts == [5]


def test_metrics_can_be_off_and_info_has_no_line_for_a_call(index, start_daemon):
    daemon = start_daemon(index, metrics="off")
    assert daemon.count("A").counts == [3]
    assert daemon.stop() == 0
    assert "metrics on" not in daemon.log() and "Count" not in daemon.log()


@pytest.mark.parametrize("level", ["info", "warning", "error"])
def test_a_log_level_hides_those_below_it(tmp_path, level):
    log = run_rifd(*ANY_PORTS, "--log-level", level, tmp_path / "absent.rif", status=1)
    assert "absent.rif" in log and ("listening on" in log) == (level == "info")


def test_without_scans_only_sighup_loads(index, start_daemon):
    daemon = start_daemon(index, "--scan-interval", 0)
    first = daemon.count("A").origin.identity
    build_index(index, {"a": "AAAA"})
    time.sleep(0.75)  # Three of the usual scans.
    assert daemon.count("A").counts == [3] and daemon.metric("rif_index_info", identity=first) == 1
    daemon.process.send_signal(signal.SIGHUP)
    wait_until(lambda: daemon.count("A").counts == [4], "the swap")
    second = daemon.count("A").origin.identity
    assert daemon.metric("rif_index_info") == daemon.metric("rif_index_info", identity=second) == 1

    os.utime(index, (1, 1))
    assert outcome(lambda: daemon.count("A")) == "UNAVAILABLE"
    index.unlink()
    daemon.process.send_signal(signal.SIGHUP)
    wait_until(lambda: daemon.metric("rif_reloads_total", result="removed") == 1, "the removal")
    assert outcome(lambda: daemon.count("A", index="x")) == "NOT_FOUND"


def test_no_verify_serves_a_file_that_would_be_refused(tmp_path, start_daemon):
    index = build_index(tmp_path / "x.rif", {"a": TEXT})
    damaged = bytearray(index.read_bytes())
    damaged[len(damaged) // 2] ^= 4
    index.write_bytes(damaged)
    assert "damaged" in run_rifd(*ANY_PORTS, index, status=1)
    assert len(start_daemon(index, "--no-verify").count("ACGT").counts) == 1


def test_metrics_tell_of_malformed_requests_and_a_drain(index, start_daemon):
    daemon = start_daemon(index, "--drain-delay", 60)
    failure(lambda: daemon.channel.unary_unary("/rif.v1.RifService/Count")(b"\x12\x7fA"))
    assert daemon.metric("rif_rejections_total", reason="malformed") == 1
    assert daemon.metric("rif_build_info", version=run_rifd("--version", status=0).split()[1]) == 1
    assert daemon.metric("rif_index_documents", index="x") == daemon.metric("rif_ready") == 1
    daemon.process.send_signal(signal.SIGINT)
    wait_until(lambda: daemon.metric("rif_ready") == 0 and not daemon.serving(), "the drain")
    daemon.kill()


def ticks_by_thread(daemon):
    ticks = {}
    for task in Path(f"/proc/{daemon.process.pid}/task").iterdir():
        with contextlib.suppress(OSError):  # It may have ended.
            ticks[task.name] = sum(map(int, (task / "stat").read_text().rsplit(")")[-1].split()[11:13]))
    return ticks


def test_a_lone_large_batch_uses_every_thread(tmp_path, start_daemon, pb):
    daemon = start_daemon(build_index(tmp_path / "x.rif", {"a": TEXT}), "--threads", 3)
    patterns = [TEXT[start : start + 40].encode() for start in range(99_000)] * 4
    call = daemon.stub.Count.future(pb.CountRequest(patterns=patterns, tolerance={"edits": 4}))
    wait_until(lambda: sum(ticks >= 10 for ticks in ticks_by_thread(daemon).values()) >= 3, "3 busy threads")
    call.cancel()


def test_long_calls_share_one_thread_and_let_a_new_call_in(huge, start_daemon, pb):
    daemon = start_daemon(huge, "--threads", 1, "--max-hits", "1e15")
    request = pb.CountByDocumentRequest(patterns=[b"A"] * 1000)
    streams = [daemon.stub.CountByDocument(request) for _ in range(4)]
    daemon.wait_for_calls(4)
    start, used = time.monotonic(), daemon.metric("process_cpu_seconds_total")
    wait_until(lambda: sum(ticks >= 15 for ticks in ticks_by_thread(daemon).values()) >= 4, "each to work")
    assert daemon.metric("process_cpu_seconds_total") - used < 1.5 * (time.monotonic() - start)
    assert daemon.count("C", timeout=20).counts == [100]
    for stream in streams:
        stream.cancel()
