"""Files that change under a running daemon, and builds that are cut short."""

import json
import os
import random
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

import oracles
from harness import (
    QUERY_RPCS,
    request_for,
    RIF,
    build_index,
    fasta,
    outcome,
    repeating,
    rif_rows,
    run_rif,
    wait_until,
)

PATTERNS = ["A", "CG", "TTA"]


@pytest.fixture(scope="module")
def versions(tmp_path_factory):
    """Index files of different sizes, and the right counts for the identity of each."""
    folder = tmp_path_factory.mktemp("versions")
    paths, counts = [], {}
    for seed in range(4):
        collection = oracles.random_collection(seed, length=3000 * (1 + seed))
        paths.append(build_index(folder / f"{seed}.rif", collection))
        counts[identity(paths[-1])] = [oracles.count(collection, pattern) for pattern in PATTERNS]
    return paths, counts


def identity(path):
    return json.loads(run_rif("info", "--json", path).stdout)["identity"]


def replace(path, content):
    path.with_suffix(".new").write_bytes(content)
    path.with_suffix(".new").rename(path)


def served_identity(daemon, index="x"):
    return outcome(lambda: daemon.count("A", index=index).origin.identity)


def mappings(daemon):
    return Path(f"/proc/{daemon.process.pid}/maps").read_text().count(".rif")


def test_a_hundred_swaps_under_load(versions, tmp_path, start_daemon, pb):
    paths, counts = versions
    served = tmp_path / "x.rif"
    shutil.copy(paths[3], served)
    daemon = start_daemon(served, "--scan-interval", 0)

    def count():
        reply = daemon.count(*PATTERNS)
        assert reply.counts == counts[reply.origin.identity]

    def locate():
        replies = list(daemon.stub.Locate(pb.LocateRequest(patterns=[b"A"] * 10)))
        (version,) = {reply.origin.identity for reply in replies}
        assert sum(len(reply.hits.offsets) for reply in replies) == 10 * counts[version][0]

    with repeating(count, count, locate):
        for swap in range(100):
            replace(served, paths[swap % 4].read_bytes())
            daemon.process.send_signal(signal.SIGHUP)
            wait_until(lambda: served_identity(daemon) == list(counts)[swap % 4], "the swap")
    wait_until(lambda: mappings(daemon) == 1, "the old versions to be unmapped")
    assert daemon.metric("rif_reloads_total", result="loaded") == 101


def test_a_stream_finishes_on_the_version_that_it_began_with(huge, versions, tmp_path, start_daemon, pb):
    served = Path(shutil.copy(huge, tmp_path / "x.rif"))
    daemon = start_daemon(served)
    stream = daemon.stub.Locate(pb.LocateRequest(patterns=[b"A"], limit=5_000_000))
    replies = [next(stream)]
    replace(served, versions[0][0].read_bytes())
    wait_until(lambda: served_identity(daemon) in versions[1], "the swap")
    replies += stream
    assert {reply.origin.identity for reply in replies} == {identity(huge)}
    assert sum(len(reply.hits.offsets) for reply in replies) == 5_000_000


def test_files_come_go_and_are_replaced_by_damaged_ones(versions, tmp_path, start_daemon):
    paths, counts = versions
    daemon = start_daemon(tmp_path)
    assert served_identity(daemon) == "NOT_FOUND"
    served = Path(shutil.copy(paths[0], tmp_path / "x.rif"))
    wait_until(lambda: served_identity(daemon) == list(counts)[0], "the new file")

    damaged = bytearray(paths[1].read_bytes())
    damaged[len(damaged) // 2] ^= 4
    replace(served, damaged)
    daemon.wait_for_log("error .*x.rif.* is damaged.*still serving the old version")
    assert daemon.metric("rif_reloads_total", result="failed") >= 1
    assert daemon.count(*PATTERNS).counts == list(counts.values())[0]

    served.unlink()
    wait_until(lambda: served_identity(daemon) == "NOT_FOUND", "the removal")
    assert daemon.serving() and "rif_index_runs" not in daemon.metrics()


@pytest.mark.parametrize("flags", [[], ["--no-verify"]], ids=["verified", "unverified"])
def test_overwriting_in_place_gives_no_wrong_answer(versions, tmp_path, start_daemon, flags):
    paths, counts = versions
    served = Path(shutil.copy(paths[3], tmp_path / "x.rif"))
    shutil.copy(paths[0], tmp_path / "other.rif")
    daemon = start_daemon(tmp_path, "--scan-interval", 0.01, *flags)

    def ask_the_victim():
        reply = outcome(lambda: daemon.count(*PATTERNS * 300, index="x"))
        assert reply == "UNAVAILABLE" or reply.counts == counts[reply.origin.identity] * 300

    def ask_the_other():
        assert daemon.count(*PATTERNS, index="other").counts == list(counts.values())[0]

    with repeating(ask_the_victim, ask_the_victim, ask_the_other):
        for turn in range(20):
            if turn % 2:
                os.truncate(served, 100 * turn)
                assert served_identity(daemon) == "UNAVAILABLE"
                assert daemon.metric("rif_index_up", index="x") == 0
            shutil.copyfile(paths[turn % 4], served)
            wait_until(lambda: served_identity(daemon) == list(counts)[turn % 4], "the recovery")


def test_a_change_of_mode_loads_nothing(versions, tmp_path, start_daemon):
    paths, _ = versions
    served = Path(shutil.copy(paths[0], tmp_path / "x.rif"))
    daemon = start_daemon(tmp_path, "--scan-interval", 0.01)
    served.chmod(0o400)
    os.chown(served, os.getuid(), os.getgid())
    # A scan takes the files in the order of their names.
    shutil.copy(paths[1], tmp_path / "new")
    (tmp_path / "new").rename(tmp_path / "y.rif")
    daemon.wait_for_log("serving 'y'")
    assert daemon.metric("rif_reloads_total", result="loaded") == 2

    os.utime(served, (1, 1))
    wait_until(lambda: daemon.metric("rif_reloads_total", result="loaded") == 3, "the load after touch")


def test_a_write_that_keeps_the_size_and_time_is_loaded(tmp_path, start_daemon):
    served = build_index(tmp_path / "x.rif", {"a": "AAAC"})
    other = build_index(tmp_path / "y.rif", {"a": "CCCA"})
    before = served.stat()
    assert before.st_size == other.stat().st_size
    daemon = start_daemon(served, "--scan-interval", 0.2)
    shutil.copyfile(other, served)
    os.utime(served, ns=(before.st_atime_ns, before.st_mtime_ns))
    wait_until(lambda: daemon.metric("rif_reloads_total", result="loaded") == 2, "the load")
    assert daemon.count("C").counts == [3]


def test_a_damaged_file_is_counted_until_it_is_mended_or_removed(versions, tmp_path, start_daemon):
    paths, _ = versions
    for name in "x.rif", "y.rif":
        (tmp_path / name).write_bytes(paths[0].read_bytes()[:-9])
    daemon = start_daemon(tmp_path, "--scan-interval", 0.01)
    assert daemon.metric("rif_failed_files") == 2
    shutil.copyfile(paths[0], tmp_path / "x.rif")
    wait_until(lambda: daemon.metric("rif_failed_files") == 1, "the mended file")
    (tmp_path / "y.rif").unlink()
    wait_until(lambda: daemon.metric("rif_failed_files") == 0, "the removal")


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_a_build_stops_as_the_first_process_of_a_container(tmp_path, stop):
    container = ["unshare", "--map-root-user", "--pid", "--fork", "--kill-child"]
    if subprocess.run([*container, "true"], capture_output=True).returncode != 0:
        pytest.skip("this user may not make namespaces")
    command = [*container, RIF, "build", "-o", tmp_path / "x.rif", "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        # This is more than a pipe holds, so the build has begun when it returns.
        process.stdin.write(fasta({"a": "ACGT" * 500_000}))
        process.stdin.flush()
        os.kill(int(Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()), stop)
        assert process.wait(60) == 128 + stop
    assert list(tmp_path.iterdir()) == []


@pytest.fixture
def growing(tmp_path):
    """An index, a larger input, and the commands that would replace the index."""
    more = tmp_path / "more.fa"
    more.write_bytes(fasta({"more": "".join(random.Random(1).choices("ACGT", k=300_000))}))
    index = build_index(tmp_path / "x.rif", oracles.random_collection(1))
    return index, [[RIF, "build", "-q", "-o", index, more], [RIF, "append", "-q", index, more]]


def test_kill_9_leaves_the_old_index_or_the_new(growing):
    index, commands = growing
    old = index.read_bytes()
    for command in commands:
        index.write_bytes(old)
        start = time.monotonic()
        subprocess.run(command, check=True, capture_output=True)
        duration, new = time.monotonic() - start, index.read_bytes()
        for step in range(12):
            index.write_bytes(old)
            with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
                time.sleep(duration * step / 10)
                process.kill()
            assert index.read_bytes() in (old, new)
            # Between getting a name and being renamed, the new index is already whole.
            assert all(path.read_bytes() == new for path in index.parent.glob(".rif-*"))


def test_a_full_disk_leaves_the_old_index(growing):
    index, commands = growing
    old = index.read_bytes()
    for command in commands:
        result = subprocess.run(
            command,
            capture_output=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)),
        )
        assert result.returncode == 1 and b"cannot write" in result.stderr
        assert index.read_bytes() == old and len(list(index.parent.iterdir())) == 2


def test_appends_at_once_lose_nothing(growing):
    index, (_, append) = growing
    processes = [subprocess.Popen(append, stderr=subprocess.DEVNULL) for _ in range(3)]
    assert [process.wait() for process in processes] == [0, 0, 0]
    assert [size for _, size in rif_rows("list", "-i", index, "--documents")[8:]] == ["300000"] * 3


@pytest.mark.parametrize("rpc", QUERY_RPCS)
def test_every_query_survives_a_truncated_file(versions, tmp_path, start_daemon, pb, rpc):
    served = Path(shutil.copy(versions[0][0], tmp_path / "x.rif"))
    daemon = start_daemon(served, "--scan-interval", 0)
    os.truncate(served, 0)
    request = request_for(rpc, [b"ACGT" * 5000, b"A"]).SerializeToString()
    call = daemon.channel.unary_stream(f"/rif.v1.RifService/{rpc}")
    assert outcome(lambda: list(call(request))) == "UNAVAILABLE"


@pytest.mark.parametrize(
    "rpc, fields", [("CountByDocument", {"patterns": [b"A"] * 10_000}), ("Decompress", {})]
)
def test_a_truncation_ends_a_call_in_progress(huge, tmp_path, start_daemon, pb, rpc, fields):
    served = Path(shutil.copy(huge, tmp_path / "x.rif"))
    daemon = start_daemon(served, "--max-hits", "1e15")
    stream = getattr(daemon.stub, rpc)(getattr(pb, f"{rpc}Request")(**fields), timeout=60)
    wait_until(lambda: daemon.metric("rif_requests_in_flight") == 1, "the call")
    os.truncate(served, 0)
    assert outcome(lambda: list(stream)) == "UNAVAILABLE"


def test_an_unreachable_entry_does_not_disturb_its_folder(versions, tmp_path, start_daemon):
    (tmp_path / "loop.rif").symlink_to("loop.rif")
    served = Path(shutil.copy(versions[0][0], tmp_path / "x.rif"))
    daemon = start_daemon(tmp_path)
    daemon.wait_for_log("error .*loop.rif")
    served.unlink()
    wait_until(lambda: served_identity(daemon) == "NOT_FOUND", "the removal")
