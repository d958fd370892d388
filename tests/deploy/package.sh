#!/usr/bin/env bash
# Installs the .deb into a minimal Debian and uses it there, then builds the examples against the
# package and against this repository's last commit.
set -euo pipefail
# shellcheck source=tests/deploy/common.sh
source "$(dirname "$0")/common.sh"

mkdir "$work/files"
cpack --config "$root/build/CPackConfig.cmake" -B "$work/files" >/dev/null
cp "$work/x.fa" "$work/files"
make_base
container=$(builder from --pull-never localhost/base)
inside() {
  builder run --isolation chroot --env DEBIAN_FRONTEND=noninteractive --volume "$work/files:/files" \
    --workingdir /files "$container" -- bash -euc "$1"
}
install="apt-get install -y -qq --no-install-recommends"

inside "apt-get update -qq; $install ./rif_*.deb" >/dev/null
# shellcheck disable=SC2016  # This runs inside.
expect "the package's main job" "$(inside '
  rif build --quiet -o x.rif x.fa
  rifd --listen unix:/tmp/socket --metrics-listen off x.rif &
  rif count --server unix:/tmp/socket GATTACA
  kill $!
  wait $!
  test -x /usr/bin/kill -a -s /etc/ssl/certs/ca-certificates.crt
  test -f /usr/share/rif/proto/rif/v1/rif.proto -a -f /usr/share/bash-completion/completions/rif')" $'GATTACA\t3'

inside "$install g++ make cmake \$(dpkg-deb --field rif_*.deb Suggests | tr -d ,)
  cmake -S /usr/share/rif/examples -B examples && cmake --build examples --parallel" >/dev/null
expect "find_package" "$(inside 'examples/example_embedded x.fa y.rif GATTACA')" 3

cmake -S "$root/deploy/examples" -B "$work/fetched" -G Ninja -DRIF_GIT_URL="file://$root" >/dev/null
cmake --build "$work/fetched" --target example_client example_embedded >/dev/null
expect "FetchContent" "$("$work/fetched/example_embedded" "$work/x.fa" "$work/y.rif" GATTACA)" 3
expect "FetchContent leaves out the tests" "$(grep -c core_test "$work/fetched/build.ninja" || true)" 0
