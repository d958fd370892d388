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

# shellcheck disable=SC2016  # This runs inside.
expect "the package's web front" "$(inside "$install curl samtools >/dev/null"'
  rif web --index x.rif --listen 127.0.0.1:0 --drain-delay 0 2>/tmp/log &
  timeout 60 sh -c "until grep -qs listening /tmp/log; do sleep 0.1; done"
  url=$(sed -n "s/.*listening on //p" /tmp/log)
  export no_proxy=127.0.0.1
  curl -sf "${url}api/x/count?pattern=GATTACC&mismatches=1"
  curl -sf "$url" "${url}page/main.js" | grep -c -e "<title>rif" -e "^start()"
  samtools faidx "${url}fasta/x.fa" a:6-9 | tail -n 1
  kill $!
  wait $!')" $'{"query":"GATTACC","count":3}\n2\nCAGA'

inside "$install g++ make cmake \$(dpkg-deb --field rif_*.deb Suggests | tr -d ,)
  cmake -S /usr/share/rif/examples -B examples && cmake --build examples --parallel" >/dev/null
expect "find_package" "$(inside 'examples/example_embedded x.fa y.rif GATTACA')" 3

cmake -S "$root/deploy/examples" -B "$work/fetched" -G Ninja -DRIF_GIT_URL="file://$root" >/dev/null
cmake --build "$work/fetched" --target example_client example_embedded >/dev/null
expect "FetchContent" "$("$work/fetched/example_embedded" "$work/x.fa" "$work/y.rif" GATTACA)" 3
expect "FetchContent leaves out the tests" "$(grep -c core_test "$work/fetched/build.ninja" || true)" 0
