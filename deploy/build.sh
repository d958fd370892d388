#!/usr/bin/env bash
# Configures and builds.
# Usage: deploy/build.sh FOLDER [-DSETTING=VALUE...] [TARGET...]
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
folder=$1
shift
settings=()
targets=()
for argument in "$@"; do
  if [[ $argument == -D* ]]; then settings+=("$argument"); else targets+=("$argument"); fi
done
[[ -f $folder/CMakeCache.txt ]] || settings+=(-G Ninja)
mkdir -p "$folder"
cmake -S "$root" -B "$folder" "${settings[@]}" >"$folder/configure.log"
cmake --build "$folder" --parallel "$(nproc)" --target "${targets[@]:-all}" >&2
