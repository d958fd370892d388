#!/usr/bin/env bash
# Installs what is missing, builds with warnings as errors, and runs the checks.
# Usage: tests/run.sh [STAGE...]    (default: test lint; docs/contributing.md describes each stage)
set -euo pipefail

cd "$(dirname "$0")/.."
# Debian's Python modules are for Debian's interpreter.
python=/usr/bin/python3

# Usage: run_pytest BUILD_FOLDER ARGUMENT...
# The tests spend much of their time waiting for processes, so there are two workers for each core.
run_pytest() {
  RIF_BIN=$1/bin "$python" -m pytest -q -p no:cacheprovider -n $((2 * $(nproc))) --dist loadfile "${@:2}"
}

# Runs the C++ tests beside the end-to-end tests, for the build in the folder $1.
run_suite() {
  local status=0
  ctest --test-dir "$1" --parallel 2 --output-on-failure >"$1/ctest.log" &
  run_pytest "$1" tests/e2e || status=1
  wait $! || status=1
  cat "$1/ctest.log"
  return "$status"
}

install_tools() {
  deploy/install-dependencies.sh build demo test
  cmp -s tests/package.json build/node/installed.json && return
  install -D -m 644 tests/package.json build/node/package.json
  npm install --loglevel error --no-audit --no-fund --prefix build/node
  cp tests/package.json build/node/installed.json
}

build_all() {
  install_tools
  deploy/build.sh build -DRIF_BUILD_TESTS=ON -DRIF_WERROR=ON
}

stage_test() {
  build_all
  run_suite build
}

# Only the targets that its tests need, so that a change in the core rebuilds little else.
stage_quick() {
  install_tools
  deploy/build.sh build -DRIF_BUILD_TESTS=ON -DRIF_WERROR=ON rif rifd core_test
  local status=0
  build/tests/bin/core_test --gtest_brief=1 --gtest_filter='-*.Slow*' &
  run_pytest build tests/e2e/cli/test_cli_{queries,docs}.py tests/e2e/daemon/test_daemon_api.py \
    tests/e2e/gateway/test_gateway.py tests/e2e/format || status=1
  wait $! || status=1
  return "$status"
}

stage_lint() {
  build_all
  tests/lint.sh build
}

stage_asan() {
  install_tools
  # Debian's gRPC and Abseil need callers that are built without NDEBUG here.
  deploy/build.sh build/asan -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS='-O1 -g1' \
    -DRIF_SANITIZE=address,undefined
  RIF_SANITIZED=1 run_suite build/asan
}

stage_tsan() {
  deploy/install-dependencies.sh build test
  deploy/build.sh build/tsan -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS='-O1 -g1' \
    -DRIF_SANITIZE=thread server_test
  # ThreadSanitizer cannot cope with the address randomisation of newer kernels.
  setarch -R build/tsan/tests/bin/server_test
}

stage_soak() {
  build_all
  RIF_SOAK_SECONDS=${RIF_SOAK_SECONDS:-600} "$python" -m pytest -q -s -p no:cacheprovider \
    tests/e2e/daemon/test_soak.py
}

stage_fuzz() {
  deploy/install-dependencies.sh build test sanitize
  tests/fuzz/run.sh
}

stage_deploy() {
  deploy/install-dependencies.sh package image
  build_all
  tests/deploy/package.sh
  tests/deploy/image.sh
}

(($# > 0)) || set -- test lint
for stage in "$@"; do
  declare -F "stage_$stage" >/dev/null || { echo "unknown stage '$stage'" >&2; exit 2; }
done
for stage in "$@"; do "stage_$stage"; done
echo "Passed: $*"
