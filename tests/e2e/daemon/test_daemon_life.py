"""Starting, configuring and stopping rifd."""

import json
import re
import signal

import pytest

from harness import ANY_PORTS, ROOT, build_index, failure, outcome, run_rif, run_rifd, wait_until
from mocks import DeafClient


@pytest.fixture
def index(tmp_path):
    return build_index(tmp_path / "i.rif", {"a": "GATTACA"})


def test_sigterm_turns_health_off_and_drains(huge, start_daemon, pb):
    daemon = start_daemon(huge, "--drain-delay", 0.2)
    stream = daemon.stub.Locate(pb.LocateRequest(patterns=[b"A"], limit=5_000_000))
    hits = len(next(stream).hits.offsets)
    daemon.process.send_signal(signal.SIGTERM)
    wait_until(lambda: not daemon.serving(), "NOT_SERVING")
    assert b"NOT_SERVING" in run_rif("health", "--server", daemon.address, status=1).stderr
    wait_until(lambda: outcome(lambda: daemon.count("C")) == "UNAVAILABLE", "new calls to be refused")
    assert hits + sum(len(reply.hits.offsets) for reply in stream) == 5_000_000
    assert daemon.process.wait(30) == 0


def test_a_drain_ends_at_its_timeout(huge, start_daemon, pb):
    daemon = start_daemon(huge, "--drain-timeout", 0.1)
    stream = daemon.stub.Locate(pb.LocateRequest(patterns=[b"A"]))
    next(stream)
    daemon.process.send_signal(signal.SIGINT)
    assert daemon.process.wait(30) == 0
    assert failure(lambda: stream)[0] in ("UNAVAILABLE", "CANCELLED")


def test_a_frozen_client_does_not_prolong_a_drain(huge, start_daemon, pb):
    daemon = start_daemon(huge, "--drain-timeout", 1, "--stall-timeout", 600)
    request = pb.LocateRequest(patterns=[b"A"]).SerializeToString()
    with DeafClient(daemon.address, "/rif.v1.RifService/Locate", request, 1 << 30):
        daemon.wait_for_calls(1)
        daemon.process.terminate()
        assert daemon.process.wait(30) == 0


def test_health_waits_for_the_indexes(huge, tmp_path, start_daemon):
    for number in range(300):
        (tmp_path / f"{number}.rif").symlink_to(huge)
    daemon = start_daemon(tmp_path, wait=False)
    wait_until(daemon.serving, "SERVING")
    assert daemon.log().count("serving '") == 300


def test_an_address_in_use_is_an_error(index, start_daemon, tmp_path):
    first = start_daemon(index)
    assert "in use" in run_rifd("--listen", first.address, "--metrics-listen", "off", index, status=1)
    assert "in use" in run_rifd(*ANY_PORTS[:3], first.metrics_address, index, status=1)

    address = f"unix:{tmp_path}/socket"
    second = start_daemon(index, listen=address)
    assert "in use" in run_rifd("--listen", address, "--metrics-listen", "off", index, status=1)
    assert second.count("A").counts == [3]
    second.kill()
    assert start_daemon(index, listen=address).count("A").counts == [3]


def test_a_bad_start_names_the_cause(index, tmp_path):
    (tmp_path / "other").mkdir()
    (tmp_path / "other" / "i.rif").write_bytes(b"no index")
    (tmp_path / "config").write_text("max-hitz = 1\n")
    for args, status, words in [
        ([tmp_path / "absent.rif"], 1, "absent.rif"),
        ([tmp_path / "other" / "i.rif"], 1, "not a rif index"),
        ([index, tmp_path / "other"], 1, "both be named 'i'"),
        ([index, "--token-file", tmp_path / "absent"], 1, "absent"),
        ([], 2, "--shard"),
        ([index, "--shard", "127.0.0.1:1"], 2, "either"),
        ([index, "--max-calls", "-1"], 2, "--max-calls"),
        ([index, "--max-memory", "500"], 2, "at least 16"),
        ([index, "--threads", "1.5"], 2, "whole number"),
        ([index, "--tls-cert", "x"], 2, "--tls-key"),
        ([index, "--config", tmp_path / "config"], 2, "max-hitz"),
        ([index, "--config", tmp_path / "absent"], 2, "absent"),
    ]:
        assert words in run_rifd(*ANY_PORTS, *args, status=status)
    assert "HOST:PORT" in run_rifd("--listen", "50051", index, status=1)


def test_flags_beat_the_environment_and_that_the_config_file(index, tmp_path, start_daemon, pb):
    config = tmp_path / "rifd.toml"
    config.write_text(
        f'# Limits.\npaths = ["{index}"]\nmax-patterns = 1\nmax-pattern-bytes = 1\n'
        "max-context = 1\nno-verify = true\n"
    )
    daemon = start_daemon(
        "--max-context",
        3,
        env={"RIFD_CONFIG": str(config), "RIFD_MAX_PATTERN_BYTES": "2", "RIFD_MAX_CONTEXT": "2"},
    )
    assert failure(lambda: daemon.count("A", "C"))[1].endswith("--max-patterns is 1")
    assert failure(lambda: daemon.count("ACG"))[1].endswith("--max-pattern-bytes is 2")
    request = pb.LocateRequest(patterns=[b"A"], context=4)
    assert failure(lambda: daemon.stub.Locate(request))[1].endswith("--max-context is 3")
    assert start_daemon(env={"RIFD_PATHS": str(index)}).count("A").counts == [3]


def test_logs_are_one_line_an_event_and_hold_no_patterns(index, tmp_path, start_daemon):
    index.rename(tmp_path / 'a"\nforged.rif')
    daemon = start_daemon(tmp_path, "--log-format", "json", "--log-level", "debug")
    daemon.count("GATTACA")
    failure(lambda: daemon.count("GATTACA", index="SECRET\nforged"))
    assert daemon.stop() == 0
    events = [json.loads(line) for line in daemon.log().splitlines()]
    assert all(event.keys() == {"time", "level", "message"} for event in events)
    assert sum(event["message"].startswith("Count on") for event in events) == 2
    assert "GATTACA" not in daemon.log() and "SECRET" not in daemon.log()


def test_every_flag_and_metric_is_in_the_manual(index, start_daemon):
    manual = (ROOT / "docs" / "operations.md").read_text()
    flags = set(re.findall(r"--[a-z][a-z-]+", run_rifd("--help", status=0)))
    assert len(flags) > 25 and flags <= set(re.findall(r"--[a-z][a-z-]+", manual))
    daemon = start_daemon(index)
    gateway = start_daemon("--shard", daemon.address)
    gateway.count("A")
    wait_until(lambda: gateway.metric("rif_requests_total"), "the call to be counted")
    metrics = daemon.metrics() + gateway.metrics()
    assert set(re.findall(r"^# TYPE ((?:rif|process)_\w+)", metrics, re.MULTILINE)) == set(
        re.findall(r"`((?:rif|process)_\w+)`", manual)
    )
