#!/usr/bin/env bash
# Builds the programs, indexes some files, serves the index on loopback, queries it, and stops.
# The index stays in build/demo.rif, for the search page.
# Usage: deploy/demo.sh [FILE...]    (default: Staphylococcus aureus genomes from ragout-examples)
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
inputs=("$@")
if ((${#inputs[@]} == 0)); then
  "$root/deploy/install-dependencies.sh" build demo
  inputs=(/usr/share/doc/ragout/examples/S.Aureus/references/*.fasta.gz)
else
  "$root/deploy/install-dependencies.sh" build
fi
if [[ -z ${RIF_BIN:-} ]]; then
  settings=()
  if [[ ! -f $root/build/CMakeCache.txt ]]; then
    settings+=(-DRIF_BUILD_TESTS=OFF)
    # With the flags of tests/run.sh, that script can reuse this build. Another compiler than CI's
    # may have new warnings, which should not stop a demo.
    [[ $("${CXX:-c++}" -dumpversion) != 12 ]] || settings+=(-DRIF_WERROR=ON)
  fi
  "$root/deploy/build.sh" "$root/build" "${settings[@]}" rif rifd
fi
PATH=${RIF_BIN:-$root/build/bin}:$PATH

index=$root/build/demo.rif
mkdir -p "$root/build"
work=$(mktemp -d)
daemon=
finish() {
  if [[ -n $daemon ]] && kill "$daemon" 2>/dev/null; then wait "$daemon"; fi
  rm -rf "$work"
}
trap finish EXIT

show() {
  printf '\n$ %s\n' "${*@Q}" | sed -E "s#'([[:alnum:]_./:=-]+)'#\\1#g"
  "$@"
}

tell_of_the_page() {
  printf '\nTo search it in a browser, run this and open http://127.0.0.1:8080/\n  %q web --index %q\n' \
    "$(command -v rif)" "$index"
}

show rif build -o "$index" -- "${inputs[@]}"

printf '\n$ rifd %s &\n' "$index"
rifd --listen 127.0.0.1:0 --metrics-listen 127.0.0.1:0 "$index" 2>"$work/log" &
daemon=$!
until grep -qs ' ready$' "$work/log"; do
  kill -0 "$daemon" 2>/dev/null || { cat "$work/log" >&2; exit 1; }
  sleep 0.05
done
cat "$work/log"
RIF_SERVER=$(sed -n 's/.*listening on //p' "$work/log")
export RIF_SERVER

show rif list
if [[ $(rif list | cut -f 2) == graph ]]; then
  show rif count ACGT
  show rif locate --limit 5 ACGT
  tell_of_the_page
  exit
fi
# Search for a piece from the middle of the longest document, so that any input has hits.
IFS=$'\t' read -r name length < <(rif list --documents | sort -t $'\t' -k 2,2nr)
name=$(printf '%b' "$name")
start=$((length / 2 + 1))
region=$name:$start-$((start + 23 < length ? start + 23 : length))
pattern=$(rif extract -- "$region" | tr -d '\0' | grep -av '^>' | grep -a -m 1 . || echo ACGT)
show rif count -- "$pattern"
show rif locate --sort --limit 10 -- "$pattern"
show rif extract -- "$region"
echo
if ((${#pattern} >= 8)); then
  # With one letter changed, an inexact search still finds it.
  other=A
  [[ ${pattern:4:1} != A ]] || other=C
  changed=${pattern:0:4}$other${pattern:5}
  show rif count -- "$changed"
  show rif alleles --mismatches 2 --limit 5 -- "$changed"
fi
tell_of_the_page
