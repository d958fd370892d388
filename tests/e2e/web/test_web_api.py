"""The JSON routes of `rif web`."""

import gzip
import http.client
import json
import re
import urllib.parse

import pytest

import oracles
from harness import ROOT, ROUTES, build_index, reached_by, run_rif, wait_until, write_files
from web_harness import Web, read_all, rows_in

COLLECTION = {
    f"s{i % 3}#{name}": text for i, (name, text) in enumerate(oracles.random_collection(11).items())
}
PATTERNS = oracles.random_patterns(12, COLLECTION, 20)
TEXT = max(COLLECTION.values(), key=len)
LONG = [TEXT[:40], TEXT[20:70]]
PAIR = [TEXT[:12], oracles.reverse_complement(TEXT[60:72])]
QUERIES = {
    "count": {"pattern": PATTERNS, "both-strands": True, "in": ["s0#*", "s2#*"]},
    "locate": {"pattern": LONG, "edits": 3, "sort": True, "context": 4},
    "docs": {"pattern": PATTERNS, "by": "sample", "all": True},
    "alleles": {"pattern": LONG, "mismatches": 4, "iupac": True, "exact-end": 2, "limit": 3},
    "extract": {
        "region": [f"{name}:3-20" for name in COLLECTION if COLLECTION[name] == TEXT],
        "reverse-complement": True,
    },
    "prefix": {"pattern": [TEXT[:3]], "count": True},
    "grep": {"pattern": LONG, "max-line-bytes": 80},
    "amplicon": {"pattern": PAIR, "mismatches": 1, "fasta": True},
    "cover": {"pattern": LONG, "min-length": 12, "min-fraction": 0.5, "by": "sample"},
    "ms": {"pattern": LONG},
    "mems": {"pattern": PATTERNS, "min-length": 3},
    "novel": {"pattern": [TEXT[::-1]]},
    "list": {"documents": True, "long": True},
}


@pytest.fixture(scope="module", params=ROUTES)
def served(request, tmp_path_factory):
    with reached_by(request.param, tmp_path_factory.mktemp("web"), COLLECTION) as flags, Web(*flags) as web:
        yield web, flags


@pytest.fixture(scope="module")
def web(tmp_path_factory):
    with Web("--index", build_index(tmp_path_factory.mktemp("web") / "x.rif", COLLECTION)) as web:
        yield web


def command_line(parameters):
    for name, value in parameters.items():
        for each in value if isinstance(value, list) else [value]:
            yield each if name in ("pattern", "region") else f"--{name}" + (
                "" if each is True else f"={each}"
            )


@pytest.mark.parametrize("verb", QUERIES)
def test_rows_are_those_of_the_command(served, verb):
    web, flags = served
    printed = run_rif(verb, *flags, "--json", *command_line(QUERIES[verb])).stdout
    got = web.fetch(f"/api/x/{verb}?" + urllib.parse.urlencode(QUERIES[verb], doseq=True))
    assert got.body == web.fetch(f"/api/x/{verb}", QUERIES[verb]).body == printed != b""
    assert got.getheader("Content-Type") == "application/x-ndjson"


def test_many_patterns_against_brute_force(served):
    web, flags = served
    counts = [{"query": each, "count": oracles.count(COLLECTION, each)} for each in PATTERNS]
    reply = web.fetch("/api/x/count", {"pattern": PATTERNS * 1000})
    assert rows_in(reply.body) == counts * 1000 and reply.getheader("Transfer-Encoding") == "chunked"
    (index,) = rows_in(run_rif("list", "--json", *flags).stdout)
    assert web.rows("/api/indexes") == [index] and reply.getheader("Rif-Identity") == index["identity"]


@pytest.mark.parametrize(
    "offer, compressed", [("br, GZIP;q=0.5", True), ("gzip;q=0.0", False), ("br", False)]
)
def test_long_answers_are_compressed(web, offer, compressed):
    body = {"pattern": PATTERNS * 5000}
    reply = web.fetch("/api/x/count", body, Accept_Encoding=offer)
    assert (reply.getheader("Content-Encoding") == "gzip") == compressed
    assert (gzip.decompress(reply.body) if compressed else reply.body) == web.fetch("/api/x/count", body).body


def test_forms_of_parameters(web):
    one, both = oracles.count(COLLECTION, "AAC"), oracles.count(COLLECTION, "AAC", True)
    assert one != both
    for switch, count in {"": both, "=": both, "=1": both, "=True": both, "=0": one, "=false": one}.items():
        assert rows_in(web.fetch(f"/api/x/count?pattern=a+ac&both-strands{switch}").body)[0]["count"] == count
    body = {"pattern": "5'-AAC-3'", "label": "mine", "mismatches": "0", "in": None, "iupac": False}
    for sent in (body, json.dumps(body).encode("utf-8-sig"), iter([json.dumps(body).encode()])):
        assert web.rows("/api/x/count", sent, both_strands=1) == [{"query": "mine", "count": both}]
    assert web.rows("/api/x/amplicon", pattern=PAIR * 2) == web.rows("/api/x/amplicon", pattern=PAIR) * 2


def test_any_byte_goes_both_ways(tmp_path, start_web):
    text = bytes(range(256)) + "é😀\ud7ff".encode()
    write_files(tmp_path / "in", {"a \udcff?.txt": text})
    run_rif("build", "-o", tmp_path / "é #1.rif", "--format", "files", tmp_path / "in")
    web, api = start_web("--index", tmp_path / "é #1.rif"), "/api/%C3%A9%20%231"
    (row,) = web.rows(f"{api}/list", documents=1)
    (whole,) = web.rows(f"{api}/extract", {"region": row["document"]})
    assert whole["text"].encode(errors="surrogateescape") == text
    assert web.rows(f"{api}/count", {"pattern": whole["text"]}) == web.rows(f"{api}/count", pattern=text)
    assert web.rows(f"{api}/count", pattern=text)[0]["count"] == 1


@pytest.mark.parametrize(
    "target, body, status, words",
    [
        ("/api/y/count?pattern=A", None, 404, "'y'"),
        ("/api/x/build?pattern=A", None, 404, "count, locate"),
        ("/api/x/count/", None, 404, "openapi.json"),
        ("/page/..%2fmain.js", None, 404, "no file"),
        ("/api/x/count", None, 400, "no pattern"),
        ("/api/x/grep", None, 400, "no pattern"),
        ("/api/x/count?pattern=", None, 400, "empty"),
        ("/api/x/count?pattern=100%", None, 400, "%25"),
        ("/api/x/count?pattern=A&mismatch=1", None, 400, "mismatches"),
        ("/api/x/count?pattern=A&mismatches=-1", None, 400, "whole number"),
        ("/api/x/count?pattern=A&mismatches=1&mismatches=0", None, 400, "twice"),
        ("/api/x/count?pattern=ACGT&mismatches=1&edits=1", None, 400, "excludes"),
        ("/api/x/count?pattern=A&iupac=maybe", None, 400, "true or false"),
        ("/api/x/count?pattern=A&pattern=C&label=a", None, 400, "1 labels"),
        ("/api/x/amplicon?pattern=ACGT", None, 400, "two patterns"),
        ("/api/x/extract?region=nowhere", None, 404, "nearest name"),
        ("/api/x/locate?pattern=A&context=100001", None, 429, "--max-context"),
        ("/api/x/count", "pattern=A", 400, "not a JSON object"),
        ("/api/x/count", '["A"]', 400, "JSON object"),
        ("/api/x/count", '{"pattern":"A"}{}', 400, "not a JSON object"),
        ("/api/x/count", '{"pattern":"A"}\0{}', 400, "zero byte"),
        ("/api/x/count", '{"pattern":["A"', 400, "at byte 15"),
        ("/api/x/count", {"pattern": [["A"]]}, 400, "list of strings"),
        ("/api/x/count", {"pattern": ["A", None]}, 400, "list of strings"),
        ("/api/x/count", {"pattern": 7}, 400, "list of strings"),
        ("/api/x/count", {"pattern": "A", "edits": [1]}, 400, "takes one"),
        ("/api/x/count", {"pattern": "A", "edits": 0.5}, 400, "whole number"),
        ("/api/x/count", {"pattern": ["A"] * 400_001}, 429, "400000 values"),
        ("/api/x/grep", {"pattern": "A\n" * 400_001}, 429, "400000 lines"),
        ("/api/x/count", {"pattern": "A", "label": "x" * 1001}, 400, "1000 bytes"),
        ("/api/x/count?pattern=A&iupac", {"iupac": False}, 400, "twice"),
        ("/api/indexes", {}, 405, "GET"),
    ],
    ids=lambda value: str(value)[:50],
)
def test_bad_requests(web, target, body, status, words):
    got, code, message = web.error(target, body)
    assert got == status and words in message and code.isupper()


def test_the_body_of_a_get_is_not_ignored(web):
    assert "POST" in web.error("/api/x/count?pattern=ACGT", {"mismatches": 1}, method="GET")[2]


def test_no_request_reaches_the_servers_files(web, tmp_path):
    (tmp_path / "a.txt").write_text("ACGT\n")
    for verb in QUERIES:
        for name in ("file", "bed", "index", "server", "token-file"):
            assert "not a parameter" in web.error(f"/api/x/{verb}?{name}={tmp_path}/a.txt")[2]
    assert "file" not in web.fetch(f"/api/x/count?pattern={tmp_path}/a.txt").getheader("Rif-Notes").replace(
        tmp_path.name, ""
    )


def test_notes_are_in_a_header_or_the_trailer(web):
    reply = web.fetch("/api/x/locate?pattern=A&limit=1&in=*&in=%0d%0aEvil:%20%22")
    unmatched, cut = json.loads(reply.getheader("Rif-Notes"))
    assert "matches no document" in unmatched and "limit cut" in cut and reply.getheader("Evil") is None
    many = web.fetch("/api/x/count", {"pattern": "A", "in": [f"nothing{i}" for i in range(300)]})
    assert len(many.getheader("Rif-Notes")) < 3000 and "left out" in many.getheader("Rif-Notes")
    body = json.dumps({"pattern": ["AC"] * 30_000 + ["AJ"]}).encode()
    head = b"POST /api/x/count HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Length: %d\r\n\r\n"
    with web.connect(head % len(body) + body) as connection:
        assert re.search(rb"\r\n0\r\nRif-Notes: .*'J'.*\r\n\r\n$", read_all(connection))


def test_name_serves_one_index_only(tmp_path, start_daemon, start_web):
    daemon = start_daemon(*(build_index(tmp_path / f"{name}.rif", COLLECTION) for name in "ab"))
    web = start_web("--server", daemon.address, "--name", "a")
    assert [row["name"] for row in web.rows("/api/indexes")] == ["a"] and web.rows(
        "/api/a/count", pattern="A"
    )
    for target in ("/api/b/count?pattern=A", "/api/b/list", "/fasta/b.fa"):
        assert web.error(target)[0] == 404


def test_partial_answers_are_asked_for_and_marked(tmp_path, start_daemon, start_web):
    shards = [
        start_daemon(
            build_index(write_files(tmp_path / f"{i}", {"_": b""}) / "x.rif", COLLECTION, f"--shard={i}/2")
        )
        for i in range(2)
    ]
    gateway = start_daemon(*(f"--shard={shard.address}" for shard in shards))
    web = start_web("--server", gateway.address, "--retries", 0)
    shards[1].kill()
    assert web.error("/api/x/count?pattern=A")[:2] == (503, "UNAVAILABLE")
    assert web.fetch("/api/x/count?pattern=A&in=*&allow-partial").getheader("Rif-Missing-Shards") == "1"
    assert (
        start_web("--server", gateway.address, "--retries", 0, "--allow-partial").error("/fasta/x.fa")[0]
        == 503
    )


@pytest.mark.parametrize("fault", ["replaced", "lost"])
def test_a_long_answer_fails_if_its_head_becomes_untrue(tmp_path, start_daemon, start_web, fault):
    parts = [build_index(tmp_path / f"{i}.rif", {f"d{i}": "ACGT"}) for i in range(2)]
    daemons = [start_daemon(part) for part in parts]
    gateway = start_daemon(*(f"--part={daemon.address}" for daemon in daemons))
    web = start_web("--server", gateway.address, "--allow-partial", "--threads", 1)
    with web.open("/api/joined-parts/count", {"pattern": ["A" * 70] * 400_000}) as reply:
        if fault == "lost":
            daemons[1].kill()
        else:
            build_index(parts[1], {"d1": "GGGG"})
            wait_until(lambda: gateway.count("GGGG").counts == [1], "the new version")
        with pytest.raises(http.client.IncompleteRead) as cut:
            reply.read()
    assert "meanwhile" in json.loads(cut.value.partial.splitlines()[-1])["error"]["message"]


def test_the_description_has_each_verbs_parameters(web):
    api = json.loads(web.fetch("/api/openapi.json").body)
    assert api["info"]["version"] == run_rif("--version").stdout.decode().split()[1]
    verbs = {path.rsplit("/", 1)[1]: item for path, item in api["paths"].items() if "/api/{index}/" in path}
    assert verbs.pop("read") and set(verbs) == set(QUERIES)
    types = {list: "array", bool: "boolean", int: "integer", float: "number", str: "string"}
    left_out = set()
    for verb, item in verbs.items():
        schemas = {each["name"]: each["schema"] for each in item["get"]["parameters"]}
        assert ", ".join(schemas) == web.error(f"/api/x/{verb}?what")[2].split("there are: ")[1]
        assert list(
            item["post"]["requestBody"]["content"]["application/json"]["schema"]["properties"]
        ) == list(schemas)
        assert all(schemas[name]["type"] == types[type(value)] for name, value in QUERIES[verb].items())
        left_out |= set(
            re.findall(r"^  (?:-\w,)?--([a-z-]+)", run_rif(verb, "--help").stdout.decode(), re.M)
        ) - set(schemas)
    web_flags = set(re.findall(r"--([a-z-]+)", run_rif("web", "--help").stdout.decode()))
    listed = re.search(r"Left out are (.*?)\n\n", (ROOT / "docs" / "http.md").read_text(), re.DOTALL)[1]
    assert left_out - web_flags == set(re.findall(r"`--([a-z-]+)`", listed))


def test_late_notes_reach_a_client_that_reads_no_trailers(web):
    reply = web.fetch("/api/x/locate", {"pattern": ["AC"] * 5000 + ["AJ"], "limit": 10**6})
    *rows, last = rows_in(reply.body)
    assert "'J'" in last.pop("notes")[0] and last.keys() == rows[0].keys()
    assert not any("notes" in row for row in rows + web.rows("/api/x/locate", {"pattern": ["AC"] * 5000}))
