# shellcheck shell=bash
# What the checks of the image and the package share. They need root, or a user namespace.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$(mktemp -d)
chmod 755 "$work"
cleanups=()
finish() {
  for cleanup in "${cleanups[@]}"; do "$cleanup" || true; done
  rm -rf "$work"
}
trap finish EXIT

builder() { buildah --storage-driver vfs --root "$work/storage" --runroot "$work/run" "$@"; }

# Makes the image localhost/base: a minimal Debian 12 that uses this machine's package sources.
make_base() {
  local tarball=$root/build/debian-12.tar container
  mkdir -p "$root/build"
  if [[ ! -f $tarball ]]; then
    # shellcheck disable=SC2016  # These are for apt and mmdebstrap to expand.
    apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE) main' 'Codename: bookworm' 'Created-By: Packages' | sort -u |
      mmdebstrap --quiet --variant=minbase --format=tar bookworm "$tarball.new" -
    mv "$tarball.new" "$tarball"
  fi
  container=$(builder from scratch)
  builder add --quiet "$container" "$tarball" /
  builder config --env PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin "$container"
  builder commit --quiet --rm "$container" localhost/base >/dev/null
}

expect() {
  [[ $2 == "$3" ]] || { echo "$1: expected '$3', got '$2'" >&2; exit 1; }
  echo "ok: $1"
}

printf '>a\nGATTACAGATTACA\n>b\nTTGATTACA\n' >"$work/x.fa"
