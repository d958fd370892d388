#!/usr/bin/env bash
# Fuzzes under ASan and UBSan, for $RIF_FUZZ_SECONDS (default 600) each. Findings go to build/fuzz.
# Usage: tests/fuzz/run.sh [collection] [dot] [index] [queries] [request]
set -euo pipefail

cd "$(dirname "$0")/../.."
CC=clang CXX=clang++ deploy/build.sh build/fuzz -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS='-O1 -g1' \
  -DRIF_SANITIZE=address,undefined,fuzzer-no-link -DRIF_LIBFUZZER=ON rif_fuzz
(($# > 0)) || set -- collection dot index queries request
for target in "$@"; do
  mkdir -p "build/fuzz/corpus/$target"
  # Clang 14's sanitizers cannot cope with the address randomisation of newer kernels. An xz or
  # zstd header may rightly ask for a window of gigabytes, which stays untouched.
  RIF_FUZZ_TARGET=$target setarch -R build/fuzz/tests/bin/rif_fuzz -timeout=20 -verbosity=0 \
    -max_total_time="${RIF_FUZZ_SECONDS:-600}" -print_final_stats=1 -print_funcs=0 -rss_limit_mb=8192 \
    -artifact_prefix="build/fuzz/$target-" "build/fuzz/corpus/$target" "tests/fuzz/corpus/$target"
done
