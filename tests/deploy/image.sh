#!/usr/bin/env bash
# Builds the Dockerfile with buildah, runs the image, and queries it from outside.
set -euo pipefail
# shellcheck source=tests/deploy/common.sh
source "$(dirname "$0")/common.sh"
rif=$root/build/bin/rif

make_base
builder bud --quiet --isolation chroot --pull-never --format docker --build-arg BASE=localhost/base \
  --tag localhost/rif "$root" >"$work/build.log" 2>&1 || { tail -n 40 "$work/build.log"; exit 1; }
builder images
container=$(builder from --pull-never localhost/rif)
inside() { builder run --isolation chroot --volume "$work/indexes:/indexes:ro" "$container" -- "$@"; }
setting() { builder inspect --type image --format "{{range .Docker.Config.$1}}{{.}} {{end}}" localhost/rif; }

mkdir "$work/indexes"
"$rif" build --quiet -o "$work/indexes/x.rif" "$work/x.fa"
expect "it is not root" "$(inside id -u)" 10001
expect "it has no compiler" "$(inside sh -c 'command -v g++ cmake' || true)" ""

# The container shares this machine's network and process numbers, so it gets free loopback ports.
inside sh -c "echo \$\$ >&2; RIFD_LISTEN=127.0.0.1:0 RIFD_METRICS_LISTEN=127.0.0.1:0 exec $(setting Cmd)" 2>"$work/log" &
running=$!
stop_daemon() { kill "$(head -n 1 "$work/log")" 2>/dev/null; }
cleanups+=(stop_daemon)
timeout 60 sh -c "until grep -qs ' ready\$' '$work/log'; do sleep 0.1; done" || { cat "$work/log"; exit 1; }
address=$(sed -n 's/.*listening on //p' "$work/log")

expect "its health check" "$(inside sh -c "RIF_SERVER=$address $(setting Healthcheck.Test | sed 's/^CMD //')")" SERVING
expect "count" "$("$rif" count --server "$address" GATTACA)" $'GATTACA\t3'
expect "locate" "$("$rif" locate --server "$address" TTG | cut -f 1-3)" $'b\t0\t3'
expect "extract" "$("$rif" extract --server "$address" a:6-9 | tail -n 1)" CAGA

inside sh -c "echo \$\$ >&2; RIF_SERVER=$address exec rif web --listen 127.0.0.1:0 --drain-delay 0" 2>"$work/web.log" &
web=$!
stop_web() { kill "$(head -n 1 "$work/web.log")" 2>/dev/null; }
cleanups+=(stop_web)
timeout 60 sh -c "until grep -qs listening '$work/web.log'; do sleep 0.1; done" || { cat "$work/web.log"; exit 1; }
expect "the web front" "$(curl -sf --noproxy '*' "$(sed -n 's/.*listening on //p' "$work/web.log")api/x/count?pattern=GATTACA")" \
  '{"query":"GATTACA","count":3}'
stop_web
wait "$web"
stop_daemon
cleanups=()
wait "$running"
echo "ok: it drains and exits 0"
