"""Prints where a pattern occurs. Usage: client.py HOST:PORT PATTERN

docs/api.md shows how to generate the modules in rif.v1.
"""

import os
import sys

import grpc
from rif.v1 import rif_pb2, rif_pb2_grpc


def main(address: str, pattern: str) -> None:
    with grpc.insecure_channel(address) as channel:
        request = rif_pb2.LocateRequest(patterns=[os.fsencode(pattern)], sort=True)
        for reply in rif_pb2_grpc.RifServiceStub(channel).Locate(request, timeout=60):
            for document, offset in zip(reply.hits.documents, reply.hits.offsets):
                print(reply.document_names[document].decode(errors="replace"), offset, sep="\t")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
