"""The virtual FASTA file."""

import contextlib
import http.client
import random
import re
import subprocess
import time

import pysam
import pytest

from harness import ROUTES, TIMEOUT, build_index, environment, reached_by, run_rif, wait_until
from web_harness import Web

RNG = random.Random(3)
LENGTHS = [1, 59, 60, 61, 0, 120, 600_000, 7, *(RNG.randrange(1, 200) for _ in range(5000))]
COLLECTION = {f"r{i}|x": "".join(RNG.choices("ACGTN", k=length)) for i, length in enumerate(LENGTHS)}
FILE = "".join(
    f">{name}\n" + "".join(line + "\n" for line in re.findall(".{1,60}", text))
    for name, text in COLLECTION.items()
).encode()


@pytest.fixture(scope="module", params=ROUTES)
def web(request, tmp_path_factory):
    with reached_by(request.param, tmp_path_factory.mktemp("web"), COLLECTION) as flags, Web(*flags) as web:
        yield web


def faidx(folder, *args):
    env = environment({"no_proxy": "127.0.0.1"})
    return subprocess.check_output(
        ["samtools", "faidx", *map(str, args)], cwd=folder, env=env, timeout=TIMEOUT
    )


def test_any_range_is_that_of_the_file(web):
    assert web.fetch("/fasta/x.fa").body == FILE
    rng = random.Random(4)
    ranges = [(at, at) for at in range(360)] + [sorted(rng.sample(range(len(FILE)), 2)) for _ in range(10)]
    ranges += [(at := rng.randrange(len(FILE) - 300), at + rng.randrange(300)) for _ in range(100)]
    asked = {f"{first}-{last}": (first, last) for first, last in ranges}
    end = len(FILE) - 1
    asked |= {"-5": (end - 4, end), f"{end}-": (end, end), "9-" + "9" * 30: (9, end), "-9999999": (0, end)}
    for text, (first, last) in asked.items():
        reply = web.fetch("/fasta/x.fa", Range=f"bytes={text}")
        assert reply.body == FILE[first:][: last + 1 - first], text
        assert (reply.status, reply.getheader("Content-Range")) == (206, f"bytes {first}-{last}/{len(FILE)}")


def test_head_and_conditions(web):
    head = web.fetch("/fasta/x.fa", method="HEAD")
    tag = head.getheader("ETag")
    assert (head.getheader("Content-Length"), head.getheader("Accept-Ranges")) == (str(len(FILE)), "bytes")
    for headers, status in (
        ({"If_None_Match": f'"other", {tag}'}, 304),
        ({"If_None_Match": '"other"'}, 200),
        ({"If_Match": '"other"'}, 412),
        ({"If_Match": tag, "If_Range": tag, "Range": "bytes=1-2"}, 206),
        ({"If_Range": '"other"', "Range": "bytes=1-2"}, 200),
        *(({"Range": ignored}, 200) for ignored in ("bytes=1-2,5-6", "bytes=2-1", "lines=1-2", "bytes=-")),
        ({"Range": "bytes=-0"}, 416),
    ):
        for path in ("/fasta/x.fa", "/fasta/x.fa.fai"):
            assert web.fetch(path, **headers).status == status, headers
    past = web.fetch("/fasta/x.fa", Range=f"bytes={len(FILE)}-")
    assert (past.status, past.getheader("Content-Range")) == (416, f"bytes */{len(FILE)}")


def test_samtools_reads_it(web, tmp_path):
    (tmp_path / "local.fa").write_bytes(FILE)
    regions = ["r6|x:599,001-600,000", "r0|x", "r3|x:60-61", "r5007|x", "r6|x", "r5|x:61"]
    assert faidx(tmp_path, f"{web.url}/fasta/x.fa", *regions) == faidx(tmp_path, "local.fa", *regions) != b""

    def with_letters(fai):
        return [line for line in fai.splitlines() if line.split()[1] != b"0"]

    assert with_letters(web.fetch("/fasta/x.fa.fai").body) == with_letters(
        (tmp_path / "local.fa.fai").read_bytes()
    )


@pytest.mark.parametrize("second, region", [("b two", "b"), ("a two%", "a%20two%25")])
def test_whole_headers_stay_apart(tmp_path, start_web, second, region):
    web = start_web(
        "-i", build_index(tmp_path / "x.rif", {"a one": "AAAA", second: "CCGG"}, "--names", "header")
    )
    assert faidx(tmp_path, f"{web.url}/fasta/x.fa", f"{region}:2-3").endswith(b"\nCG\n")


def test_indexes_without_one(tmp_path, start_daemon, start_web):
    build_index(tmp_path / "lines.rif", b"one\n", "--format", "lines")
    build_index(tmp_path / "counts.rif", {"a": "ACGT"}, "--without", "extract")
    web = start_web("--server", start_daemon(tmp_path).address)
    assert "not an index of sequences" in web.error("/fasta/lines.fa")[2]
    assert "extract" in web.error("/fasta/counts.fa.fai")[2]
    assert web.error("/fasta/none.fa")[0] == web.error("/fasta/lines.txt")[0] == 404


def test_versions_are_never_mixed(huge, tmp_path, start_daemon, start_web):
    run_rif("build", "-o", tmp_path / "x.rif", huge)
    web = start_web("--server", start_daemon(tmp_path).address)
    with web.open("/fasta/x.fa") as reply:
        build_index(tmp_path / "x.rif", {f"d{i}": "G" * 1_000_001 for i in range(100)})
        wait_until(lambda: web.fetch("/fasta/x.fa", Range="bytes=4-5").body == b"GG", "the new version")
        assert web.fetch("/fasta/x.fa", method="HEAD").getheader("ETag") != reply.getheader("ETag")
        with pytest.raises(http.client.IncompleteRead) as cut:
            reply.read()
    assert b"A" in cut.value.partial and b"G" not in cut.value.partial


def test_paused_readers_are_kept_and_take_no_querys_place(huge, start_daemon, start_web):
    daemon = start_daemon(huge, "--stall-timeout", 0.3, "--max-streams", 3)
    web = start_web(
        "--server", daemon.address, "--stall-timeout", 0.3, "--max-calls", 2, "--max-connections", 8
    )
    readers = []
    for _ in range(5):
        readers.append(web.open("/fasta/huge.fa", Range="bytes=4-"))
        time.sleep(0.3)
    time.sleep(1.5)
    assert (
        web.rows("/api/huge/locate", pattern="AC", limit=1) and daemon.metric("rif_requests_in_flight") == 0
    )
    for reader in readers:
        assert reader.status == 206 and len(reader.read(20_000_000)) == 20_000_000
    time.sleep(1.5)
    with contextlib.ExitStack() as idle:  # At the limit, those that are paused make way.
        for _ in range(3):
            idle.enter_context(web.open("/fasta/huge.fa"))
            time.sleep(0.3)
        assert web.fetch("/healthz").status == 200
    for reader in readers:
        reader.close()


def test_a_pinned_url_fails_once_its_version_is_gone(tmp_path, start_daemon, start_web, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.chdir(tmp_path)
    daemon = start_daemon(build_index(tmp_path / "x.rif", {"a": "GATTACA"}))
    web = start_web("--server", daemon.address)
    path = f"/fasta/x/{daemon.count('A').origin.identity}.fa"
    with pysam.FastaFile(web.url + path) as reader:
        assert reader.fetch("a", 1, 4) == "ATT"
    build_index(tmp_path / "x.rif", {"a": "CCCCCCC"})
    wait_until(lambda: daemon.count("A").counts == [0], "the new version")
    assert web.error(path)[0] == web.error(path + ".fai")[0] == 410
