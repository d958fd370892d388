"""Sends a daemon the worst requests that its default limits allow, again and again, for a while.

Usage: hostile.py ADDRESS CALLERS SECONDS    (0 callers means one for each request)
"""

import concurrent.futures
import contextlib
import importlib
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import grpc

PROTO = Path(__file__).resolve().parents[2] / "proto"
MOST_PATTERNS = 400_000


def messages() -> Any:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["protoc", "-I", PROTO, f"--python_out={folder}", "rif/v1/rif.proto"], check=True)
        sys.path.insert(0, folder)
        return importlib.import_module("rif.v1.rif_pb2")


def worst_requests() -> list[tuple[str, bytes]]:
    """Each with its RPC's name."""
    longest = random.Random(1).randbytes(16 << 20).translate(b"ACGT" * 64)
    many = [longest[at : at + 20] for at in range(MOST_PATTERNS)]
    both = {"both_strands": True}
    fields: list[tuple[str, dict[str, Any]]] = [
        ("ListIndexes", {}),
        ("ListDocuments", {"document_globs": [b"*?*?*?*?x"] * 6000}),
        ("Count", {"patterns": many, "tolerance": {"edits": 4}, **both}),
        ("Locate", {"patterns": [b"A"], "sort": True, "limit": 10_000_000, **both}),
        ("Locate", {"patterns": [b"A"], "context": 100_000}),
        ("Extract", {"regions": [{"number": 0}] * MOST_PATTERNS}),
        ("CountByDocument", {"patterns": [b"A"] * 3, **both}),
        ("SearchPrefix", {"patterns": [b"A"] * MOST_PATTERNS, **both}),
        ("Decompress", {}),
        ("MatchingStatistics", {"patterns": [longest], "positions": True, **both}),
        ("FindMems", {"patterns": [longest], "max_positions": 10_000, **both}),
        ("FindNovel", {"patterns": [longest], **both}),
        ("FindAlleles", {"patterns": many, "tolerance": {"mismatches": 6}, **both}),
        (
            "FindAmplicons",
            {"pairs": [{"forward": b"ACGTA", "reverse": b"CGATC"}] * MOST_PATTERNS, "texts": True},
        ),
        ("Cover", {"patterns": [longest], "min_length": 12, "stretches": True, **both}),
        ("Grep", {"patterns": [b"ACGT"], "words": True, "collapse": True, "max_line_bytes": 200_000}),
    ]
    pb = messages()
    if missing := set(pb.DESCRIPTOR.services_by_name["RifService"].methods_by_name) - dict(fields).keys():
        raise SystemExit(f"there is no worst request for {missing}")
    return [(rpc, getattr(pb, f"{rpc}Request")(**given).SerializeToString()) for rpc, given in fields]


def main(address: str, callers: int, seconds: float) -> None:
    requests = worst_requests()
    options = [("grpc.enable_http_proxy", 0), ("grpc.use_local_subchannel_pool", 1)]
    channels = [grpc.insecure_channel(address, options) for _ in requests]
    end = time.monotonic() + seconds
    print("begun", flush=True)

    def call(number: int) -> None:
        rpc, request = requests[number % len(requests)]
        send = channels[number % len(requests)].unary_stream(f"/rif.v1.RifService/{rpc}")
        while (left := end - time.monotonic()) > 0:
            with contextlib.suppress(grpc.RpcError):
                for _ in send(request, timeout=left):
                    pass
            time.sleep(0.2)

    callers = callers or len(requests)
    with concurrent.futures.ThreadPoolExecutor(callers) as pool:
        list(pool.map(call, range(callers)))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), float(sys.argv[3]))
