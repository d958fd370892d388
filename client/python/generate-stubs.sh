#!/usr/bin/env bash
# Writes the modules of rif.v1 from the .proto. The package carries them, so that it installs without protoc.
# Usage: client/python/generate-stubs.sh [FOLDER]    (default: the package's own)
set -euo pipefail

here=$(dirname "$0")
out=${1:-$here}
protoc -I "$here/../../proto" --python_out="$out" --pyi_out="$out" --grpc_out="$out" \
  --plugin=protoc-gen-grpc="$(command -v grpc_python_plugin)" rif/v1/rif.proto
