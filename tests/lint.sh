#!/usr/bin/env bash
# Runs the formatters and linters. Usage: tests/lint.sh BUILD_FOLDER
set -euo pipefail

cd "$(dirname "$0")/.."
build=$(realpath "$1")
python=/usr/bin/python3
sources() { find proto server client core tests deploy -type f \( "$@" \) -print0; }

echo "clang-format"
sources -name '*.cc' -o -name '*.h' | xargs -0 clang-format --dry-run --Werror

if grep -rn 'absl::flat_hash' core/query server/local; then
  echo "A query must use HashMap; core/base/hash_map.h says why." >&2
  exit 1
fi

echo "shellcheck"
sources -name '*.sh' -o -name '*.bash' | xargs -0 shellcheck -x .ci/run

echo "flake8 and mypy"
"$python" -m flake8 client deploy tests
"$python" -m mypy --cache-dir "$build/mypy" --strict --ignore-missing-imports deploy/examples tests/bench
(cd client/python && "$python" -m mypy --cache-dir "$build/mypy-client" -p rif)

modules=build/node/node_modules
echo "buf"
$modules/.bin/buf lint proto
$modules/.bin/buf breaking proto --against tests/compatibility/rif-v1.binpb

echo "biome and tsc"
sources -name '*.js' -o -name '*.css' | xargs -0 $modules/.bin/biome check --error-on-warnings
sources -name '*.js' | xargs -0 $modules/.bin/tsc --noEmit --allowJs --checkJs --strict --skipLibCheck \
  --target es2022 --module preserve --baseUrl $modules --typeRoots $modules/@types

# The build's unity files include every source, and spare parsing gRPC's headers for each. The core
# is built twice, and checked once.
echo "clang-tidy"
"$python" - "$build/compile_commands.json" <<'PYTHON' |
import json
import sys

files = {entry["file"] for entry in json.load(open(sys.argv[1]))}
for file in sorted(files):
    if not file.endswith(".pb.cc") and "/rif_core_checked.dir/" not in file:
        print(file, end="\0")
PYTHON
  xargs -0 -n 1 -P "$(nproc)" clang-tidy --quiet -p "$build" --config-file .clang-tidy 2>&1 |
  sed '/ warnings\? generated\.$/d'
