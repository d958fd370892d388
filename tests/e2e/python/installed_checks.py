"""Run by test_python_package.py, with the interpreter that has the package."""

import concurrent.futures
import gc
import json
import os
import pickle
import re
import signal
import subprocess
import sys
import time
import warnings
from pathlib import Path

import grpc
import pandas
import pytest
import rif
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

import oracles
from harness import BIN, ROOT, Daemon, build_index, run_rif, wait_until, write_files

COLLECTION = {f"s{i % 3}#{name}": text for i, (name, text) in enumerate(oracles.random_collection(3).items())}
TEXT = COLLECTION["s0#doc0"]
PATTERNS = [p for p in oracles.random_patterns(4, COLLECTION, 20) if len(p) > 7] + [TEXT[:9]]
READS = [TEXT[20:90] + "N" + TEXT[100:200], oracles.reverse_complement(TEXT)]
PAIR = (TEXT[10:30], oracles.reverse_complement(TEXT[200:220]))


@pytest.fixture(scope="module")
def daemon(tmp_path_factory):
    folder = tmp_path_factory.mktemp("python")
    build_index(folder / "dna.rif", COLLECTION)
    build_index(folder / "graph.rif", b"digraph { 1 -> 2 [label=a]; 2 -> 3 [label=a] }")
    tree = write_files(folder / "tree", {"v1/\u00e9": b"a\nb \xff\n", "v2/\u00e9": b"b \xff\nB\n"})
    run_rif("build", "-o", folder / "tree.rif", "--format", "files", tree)
    with Daemon(folder) as running:
        yield running


@pytest.fixture
def client(daemon):
    with rif.Client(daemon.address, index="dna") as connected:
        yield connected


def test_it_is_the_installed_one():
    assert Path(rif.__file__).is_relative_to(sys.prefix)


EDIT = rif.Tolerance(edits=1, exact_end=2)
SAME_AS_THE_COMMAND = {
    "locate --sort -b --context 2": lambda c: c.locate(PATTERNS, sort=True, both_strands=True, context=2),
    "locate --sort -e 1 --exact-end 2 --in s1*": lambda c: c.locate(
        PATTERNS, sort=True, tolerance=EDIT, within="s1*"
    ),
    "docs --by sample --all": lambda c: c.docs(PATTERNS, by="sample", zeros=True),
    "alleles -e 1 --exact-end 2 --limit 1": lambda c: c.alleles(PATTERNS, tolerance=EDIT, limit=1),
    "prefix": lambda c: c.prefix(PATTERNS),
    "novel -b": lambda c: c.novel(READS, both_strands=True),
    "cover -b -l 20 --best": lambda c: c.cover(READS, both_strands=True, min_length=20, best=True),
    "amplicon -m 2 --fasta": lambda c: c.amplicon([PAIR], mismatches=2, texts=True),
}


@pytest.mark.parametrize("command", SAME_AS_THE_COMMAND)
def test_rows_and_columns_are_those_of_the_command(daemon, client, command):
    items = {"novel": READS, "cover": READS, "amplicon": PAIR}.get(command.split()[0], PATTERNS)
    printed = run_rif(*command.split(), "--json", "-s", daemon.address, "-n", "dna", *items).stdout
    expected = [json.loads(line) for line in printed.splitlines()]
    rows = [row._asdict() for row in SAME_AS_THE_COMMAND[command](client)]
    assert (
        [{key: row[key] for key in wanted} for row, wanted in zip(rows, expected, strict=True)]
        == expected
        != []
    )
    assert pandas.DataFrame(SAME_AS_THE_COMMAND[command](client).columns()).to_dict("records") == rows


def test_matches_and_their_positions(client):
    def spelt(position, length):
        text = COLLECTION[position.document][position.start :][:length]
        return text if position.strand == "+" else oracles.reverse_complement(text)

    for read in READS:
        rows = list(client.ms(read, both_strands=True, positions=True))
        assert [row.length for row in rows] == oracles.matching_statistics(COLLECTION, read, True)
        assert all(
            row.length == 0 or spelt(row.position, row.length) == read[row.offset :][: row.length]
            for row in rows
        )
        mems = list(client.mems({"read": read}, both_strands=True, min_length=9, positions=2))
        assert [mem[1:4] for mem in mems] == oracles.mems(COLLECTION, read, 9, True) != []
        for query, start, end, occurrences, positions in mems:
            assert [spelt(at, end - start) for at in positions] == [read[start:end]] * min(occurrences, 2)
    (row,) = client.cover(READS[0], within="s0#doc0", stretches=True)
    assert row.stretches == [(0, 70), (71, 171)]
    assert client.ms("A" * 300_000).columns()["offset"] == list(range(300_000))


def test_any_number_of_patterns_of_any_type(daemon, client):
    counts = [oracles.count(COLLECTION, pattern) for pattern in PATTERNS]
    before = daemon.metric("rif_requests_total", method="Count")
    assert client.count(pattern.encode() for pattern in PATTERNS * 1000) == counts * 1000
    wait_until(lambda: daemon.metric("rif_requests_total", method="Count") > before + 2, "several calls")
    assert client.count(PATTERNS[0]) == counts[:1] and client.count(pandas.Series(PATTERNS)) == counts
    assert client.count([]) == [] and list(pandas.DataFrame(client.docs("N").columns())) == [
        "query",
        "document",
        "occurrences",
    ]
    assert client.count_prefixes([TEXT[:9]]) == [len(oracles.prefix(COLLECTION, TEXT[:9]))]
    with pytest.raises(TypeError, match="float"):
        client.count(["A", float("nan")])
    with pytest.raises(TypeError, match="list of pairs"):
        list(client.amplicon(PAIR))
    with pytest.raises(rif.Error, match="pattern 904 is empty.*item 4096"):
        client.count(["A"] * 5000 + [""])


def test_patterns_as_biologists_hold_them(client, tmp_path):
    pattern, count = TEXT[:9], oracles.count(COLLECTION, TEXT[:9])
    assert client.count(Seq(pattern)) == client.count(SeqRecord(Seq(pattern))) == [count]
    assert {hit.query for hit in client.locate([SeqRecord(Seq(pattern), id="probe")])} == {"probe"}
    assert {hit.query for hit in client.locate(pandas.Series({"id": pattern, "seq": pattern}))} == {
        "id",
        "seq",
    }
    (tmp_path / "list").write_bytes(f"{pattern}\r\n\n{pattern}\n".encode())
    for mode in "r", "rb":
        with open(tmp_path / "list", mode) as file:
            assert client.count(file) == [count] * 2
    with pytest.raises(TypeError, match="one column"):
        client.count(pandas.DataFrame({"A": [pattern]}))
    assert list(client.extract(("s0#doc0", 1, 5))) == [("s0#doc0:2-5", TEXT[1:5])]
    tailed = [(Seq("TTTTT" + PAIR[0]), "GGGGG" + PAIR[1])]
    assert (
        [row[:3] for row in client.amplicon(tailed, anneal=20)]
        == [row[:3] for row in client.amplicon([PAIR])]
        != []
    )


@pytest.mark.parametrize(
    "ask, words",
    [
        (lambda c: c.count(TEXT[:9], within="s0"), "'s0' matches no document"),
        (lambda c: c.grep(TEXT[:9], within="s0"), "'s0' matches no document"),
        (lambda c: c.count("GAUUACA"), "'U', which the index lacks.*iupac"),
        (lambda c: c.mems(TEXT.replace("T", "U")), "'U', which the index lacks"),
        (lambda c: c.cover("MKVLEEQWFPIH" * 4), "looks like a protein"),
        (lambda c: c.grep("MKVLEEQWFPIH"), "looks like a protein"),
        (lambda c: c.cover(TEXT[:20]), "shorter than min_length"),
        (lambda c: c.count([">name", "A"]), "SeqIO"),
        (lambda c: c.count("AC", tolerance=rif.Tolerance(mismatches=2)), "matches everywhere"),
    ],
)
def test_the_warnings_of_the_command(client, ask, words):
    with pytest.warns(UserWarning, match=words):
        list(ask(client))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        client.count("GAUUAYA", within="s0#*", tolerance=rif.Tolerance(iupac=True))


def test_text_and_listings(daemon, client):
    regions = ["s0#doc0:2-5", ("s0#doc0", 1, 5), ("s0#doc0", 3, 3)]
    assert list(client.extract(regions)) == [("s0#doc0:2-5", TEXT[1:5])] * 2 + [("s0#doc0:4-3", "")]
    assert dict(client.extract({"x": "s0#doc0"}, reverse_complement=True)) == {"x": READS[1]}
    assert dict(client.decompress()) == COLLECTION
    assert list(client.documents(within=["*0"], details=True)) == [("s0#doc0", len(TEXT), "-", "")]
    assert [index[:2] for index in client.indexes()] == [
        ("dna", "sequences"),
        ("graph", "graph"),
        ("tree", "files"),
    ]
    tree, graph = (rif.Client(daemon.address, index=name) for name in ("tree", "graph"))
    assert list(tree.grep(b"\xff", collapse=True)) == [("v1/\u00e9", 2, "b \udcff", True, 0, 0, ["v1", "v2"])]
    assert tree.grep("b \udcff", before=1, within="v1/*").columns()["matches"] == [False, True]
    assert sorted(graph.locate_vertices("a")) == [("a", "2"), ("a", "3")]
    with pytest.raises(ValueError, match="locate_vertices"):
        list(graph.locate("a"))


def test_rows_stream_once_and_leaving_them_cancels_the_call(huge, start_daemon):
    daemon = start_daemon(huge)
    client = rif.Client(daemon.address)
    hits = client.locate("A")
    for hit in hits:
        break
    wait_until(lambda: daemon.metric("rif_requests_total", status="CANCELLED") == 1, "the call to end")
    with pytest.raises(RuntimeError, match="have been read"):
        hits.columns()
    assert [len(row.text) for row in client.extract(["d0", "d0", "d1"])] == [1_000_001] * 3
    with pytest.raises(rif.Error, match="DEADLINE_EXCEEDED"):
        list(rif.Client(daemon.address, timeout=0.05).docs(["A"] * 9))


def test_replicas_retries_and_partial_answers(tmp_path, start_daemon):
    index = build_index(tmp_path / "x.rif", {"a": "GATTACA"})
    first, second = start_daemon(index), start_daemon(index)
    client = rif.Client(f"{first.address},{second.address}", retries=0)
    gateway = start_daemon("--part", second.address, "--part", first.address)
    first.kill()
    assert [client.count("A") for _ in range(4)] == [[3]] * 4
    with pytest.warns(UserWarning, match=r"lacks the shards \[1\]"):
        assert rif.Client(gateway.address, allow_partial=True).count("A") == [3]
    with pytest.raises(rif.Error, match=first.address) as caught:
        rif.Client(first.address, retries=1).count("A")
    assert caught.value.code == "UNAVAILABLE"
    with concurrent.futures.ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(rif.Client(first.address, retries=30).count, "A")
        start_daemon(index, listen=first.address)
        assert waiting.result() == [3]


def test_a_frozen_replica_is_set_aside(tmp_path, start_daemon):
    index = build_index(tmp_path / "x.rif", {"a": "GATTACA"})
    frozen, live = start_daemon(index), start_daemon(index)
    client = rif.Client(f"{frozen.address},{live.address}", timeout=10)
    assert [client.count("A") for _ in range(2)] == [[3]] * 2
    with frozen.frozen():
        assert [client.count("A") for _ in range(40)] == [[3]] * 40
    wait_until(lambda: client.count("A") and frozen.metric("rif_patterns_total") > 3, "it to be used again")
    assert frozen.metric("rif_requests_total") < 8
    with concurrent.futures.ThreadPoolExecutor(1) as pool, live.frozen():
        waiting = pool.submit(rif.Client(live.address).count, "A")
        time.sleep(1.5)
        live.process.send_signal(signal.SIGCONT)
        assert waiting.result() == [3]


def test_closing_ends_the_calls_in_flight(huge, start_daemon):
    daemon = start_daemon(huge, "--max-hits", "1e15")
    client = rif.Client(daemon.address)
    with concurrent.futures.ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(list, client.docs(["A"] * 4000))
        daemon.wait_for_calls(1)
        client.close()
        assert waiting.exception().code == "CANCELLED"
    daemon.wait_for_calls(0)
    assert pickle.loads(pickle.dumps(client)).count("C") == client.count("C") == [100]


FORKING = """
import multiprocessing, sys, rif
client = rif.Client(sys.argv[1], index="dna")
expected = client.count("A")
if sys.argv[2] == "closed":
    client.close()
with multiprocessing.get_context("fork").Pool(2) as pool:
    assert pool.starmap(rif.Client.count, [(client, "A")] * 4) == [expected] * 4
"""


def test_forked_workers_never_hang(daemon):
    def run(state):
        return subprocess.run(
            [sys.executable, "-c", FORKING, daemon.address, state], capture_output=True, timeout=60
        )

    for _ in range(5):
        assert (result := run("closed")).returncode == 0, result.stderr
    assert b"get_context('spawn')" in run("open").stderr


def test_an_index_is_opened_without_a_daemon(tmp_path, monkeypatch):
    def daemons():
        return subprocess.run(["pgrep", "-f", f"rifd .*{tmp_path}"], capture_output=True).stdout.split()

    index = build_index(tmp_path / "x.rif", {"a": "GATTACA"})
    monkeypatch.setenv("PATH", f"{BIN}:{os.environ['PATH']}")
    monkeypatch.setenv("RIFD_TOKEN_FILE", "/none")
    with rif.open(index) as client:
        assert client.count("A") == [3] and len(daemons()) == 1
    assert daemons() == []
    with pytest.raises(rif.Error, match="closed"):
        client.count("A")
    assert len(list(rif.open(index).locate("A"))) == 3
    gc.collect()
    assert daemons() == []
    killed = f"import os, rif; client = rif.open({str(index)!r}); os.kill(os.getpid(), 9)"
    assert (
        subprocess.run([sys.executable, "-c", killed], env={**os.environ, "TMPDIR": str(tmp_path)}).returncode
        == -9
    )
    wait_until(lambda: daemons() == [], "the daemon to follow its owner")
    with pytest.raises(FileNotFoundError):
        rif.open(tmp_path / "none.rif")
    (tmp_path / "text.rif").write_text("no index")
    with pytest.raises(rif.Error, match="could not serve.*text.rif"):
        rif.open(tmp_path / "text.rif")


def test_tokens_and_certificates(tmp_path, start_daemon):
    pem, key = tmp_path / "pem", tmp_path / "key"
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*request.split(), "-keyout", key, "-out", pem], check=True, capture_output=True)
    (tmp_path / "tokens").write_text("secret\n")
    flags = ["--tls-cert", pem, "--tls-key", key, "--tls-client-ca", pem, "--token-file", tmp_path / "tokens"]
    index = build_index(tmp_path / "x.rif", {"a": "GATTACA"})
    address = start_daemon(index, *flags, credentials=grpc.ssl_channel_credentials(pem.read_bytes())).address
    assert rif.Client(address, token="secret\n", tls_ca=pem, tls_cert=pem, tls_key=key).count("A") == [3]
    with pytest.raises(rif.Error, match="UNAUTHENTICATED"):
        rif.Client(address, token="secret", tls_ca=pem).count("A")


def test_an_old_server_is_not_trusted_with_new_options(pb):
    count = grpc.unary_unary_rpc_method_handler(lambda *_: pb.CountResponse(counts=[7]).SerializeToString())
    server = grpc.server(concurrent.futures.ThreadPoolExecutor(2))
    server.add_generic_rpc_handlers(
        [grpc.method_handlers_generic_handler("rif.v1.RifService", {"Count": count})]
    )
    client = rif.Client(f"127.0.0.1:{server.add_insecure_port('127.0.0.1:0')}")
    server.start()
    try:
        assert client.count("A") == [7]
        with pytest.raises(rif.Error, match="too old"):
            client.count("A", tolerance=EDIT)
    finally:
        server.stop(0).wait()


def test_the_examples_of_the_manual(tmp_path, start_daemon, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{BIN}:{os.environ['PATH']}")
    genomes = sorted(Path("/usr/share/doc/ragout/examples/S.Aureus/references").glob("*.gz"))
    run_rif("build", "-o", tmp_path / "aureus.rif", *genomes)
    code = "".join(re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.DOTALL))
    exec(code.replace("127.0.0.1:50051", start_daemon(tmp_path).address), {})
    printed = capsys.readouterr().out
    assert (
        printed.startswith("[3188, 4]\n")
        and printed.endswith("[3188]\n")
        and printed.count("probe gi|") == 5
        and printed.count("    1\n") == 4
    )
