"""What each RPC needs of an index, and the size of its messages, as docs/api.md gives them."""

import random

import pytest

from harness import QUERY_RPCS, build_index, failure, outcome

PATTERN = {"patterns": [b"GAT"]}
PAIR = {"forward": b"GAT", "reverse": b"TGT"}
NEEDS = [
    ("Count", PATTERN, ""),
    ("Locate", PATTERN, "locate"),
    ("Locate", {**PATTERN, "context": 1}, "locate extract"),
    ("Extract", {"regions": [{"number": 0}]}, "extract"),
    ("CountByDocument", PATTERN, "locate"),
    ("FindAlleles", {**PATTERN, "tolerance": {"edits": 1}}, ""),
    ("SearchPrefix", PATTERN, "locate"),
    ("SearchPrefix", {**PATTERN, "count_only": True}, ""),
    ("MatchingStatistics", PATTERN, "matching"),
    ("MatchingStatistics", {**PATTERN, "positions": True}, "matching"),
    ("FindMems", {**PATTERN, "min_length": 1}, "matching"),
    ("FindMems", {**PATTERN, "min_length": 1, "max_positions": 1}, "matching locate"),
    ("FindNovel", PATTERN, "matching"),
    ("Decompress", {}, "extract"),
    ("ListDocuments", {}, ""),
    ("Count", {**PATTERN, "document_globs": [b"a"]}, "locate"),
    ("FindAlleles", {**PATTERN, "document_globs": [b"a"]}, "locate"),
    ("FindAmplicons", {"pairs": [PAIR]}, "locate"),
    ("FindAmplicons", {"pairs": [PAIR], "texts": True}, "locate extract"),
    ("Cover", PATTERN, "locate"),
    ("Grep", PATTERN, "locate extract"),
]


def replies(daemon, pb, rpc, fields):
    request = getattr(pb, f"{rpc}Request")(**fields).SerializeToString()
    return list(daemon.channel.unary_stream(f"/rif.v1.RifService/{rpc}")(request))


@pytest.mark.parametrize("without", ["locate", "extract", "matching", "locate,extract,matching"])
def test_each_rpc_needs_only_its_parts(tmp_path, start_daemon, pb, without):
    index = build_index(tmp_path / "x.rif", {"a": "GATTACA", "b": "GAT"}, "--without", without)
    daemon = start_daemon(index)
    (info,) = daemon.stub.ListIndexes(pb.ListIndexesRequest()).indexes
    assert {rpc for rpc, _, _ in NEEDS} == set(QUERY_RPCS)
    for rpc, fields, needs in NEEDS:
        result = outcome(lambda: replies(daemon, pb, rpc, fields) and "OK")
        able = all(getattr(info, f"has_{part}") for part in needs.split())
        assert result == ("OK" if able else "FAILED_PRECONDITION"), (rpc, fields)


def test_requests_that_make_no_sense_for_the_index(tmp_path, start_daemon, pb):
    daemon = start_daemon(build_index(tmp_path / "x.rif", b"some text\n", "--format", "lines"))
    for fields, status in [
        ({"tolerance": {"mismatches": 1, "edits": 1}}, "INVALID_ARGUMENT"),
        ({"both_strands": True}, "FAILED_PRECONDITION"),
    ]:
        for rpc in ("Count", "Locate", "CountByDocument", "FindAlleles"):
            assert failure(lambda: replies(daemon, pb, rpc, {**PATTERN, **fields}))[0] == status


def test_every_stream_is_cut_into_messages_of_about_a_mebibyte(tmp_path, start_daemon, pb):
    rng = random.Random(1)
    documents = {f"{number:0100}": "A" + "".join(rng.choices("ACGT", k=99)) for number in range(25_000)}
    daemon = start_daemon(build_index(tmp_path / "x.rif", documents))
    query = "".join(rng.choices("ACGT", k=500_000)).encode()
    long_answers = [
        ("ListDocuments", {}),
        ("Decompress", {}),
        ("Extract", {"regions": [{"number": 0}] * 25_000}),
        ("SearchPrefix", {"patterns": [b"A"]}),
        ("CountByDocument", {"patterns": [b"ACG"]}),
        ("Locate", {"patterns": [b"ACGT"], "context": 50}),
        ("MatchingStatistics", {"patterns": [query[:20_000]], "positions": True}),
        ("FindMems", {"patterns": [query[:30_000]], "min_length": 1, "max_positions": 2}),
        ("FindNovel", {"patterns": [query]}),
        ("FindAlleles", {"patterns": [documents["0" * 100].encode()] * 15_000}),
        ("FindAmplicons", {"pairs": [PAIR]}),
        ("Cover", {"patterns": [b"ACGT"], "min_length": 3}),
        ("Grep", {"patterns": [b"ACG"]}),
    ]
    assert {rpc for rpc, _ in long_answers} == set(QUERY_RPCS) - {"Count"}
    for server in (daemon, start_daemon("--shard", daemon.address)):
        for rpc, fields in long_answers:
            sizes = [len(reply) for reply in replies(server, pb, rpc, fields)]
            assert len(sizes) > 1 and max(sizes) < 1.25 * 2**20, (rpc, sizes)
