#!/usr/bin/env bash
# Installs the Debian 12 packages that are missing.
# Usage: deploy/install-dependencies.sh [build] [demo] [test] [sanitize] [bench] [package] [image]
set -euo pipefail

declare -A groups=(
  [build]="g++ cmake ninja-build pkg-config libabsl-dev libgrpc++-dev libprotobuf-dev
    protobuf-compiler protobuf-compiler-grpc grpc-proto prometheus-cpp-dev libcurl4-openssl-dev
    zlib1g-dev libssl-dev libcli11-dev libspdlog-dev libxxhash-dev libdivsufsort-dev libisal-dev
    liblzma-dev libzstd-dev libbz2-dev libarchive-dev libboost-dev rapidjson-dev"
  [demo]="ragout-examples"
  [test]="libgtest-dev clang-format clang-tidy shellcheck flake8 mypy python3-pytest python3-grpcio
    python3-protobuf python3-xxhash python3-yaml openssl ca-certificates prometheus seqkit samtools tabix zstd
    bcftools bedtools python3-biopython python3-pysam python3-pytest-xdist procps
    graphviz git python3-pandas python3-pip python3-setuptools python3-venv python3-wheel
    chromium chromium-driver python3-selenium fonts-dejavu-core curl"
  [sanitize]="clang libclang-rt-14-dev"
  [bench]="libgtest-dev python3-matplotlib python3-grpcio python3-protobuf bwa samtools seqkit
    ripgrep codesearch tabix time wrk"
  [package]="dpkg-dev file"
  [image]="buildah mmdebstrap git"
)

wanted=()
for group in "${@:-build}"; do
  [[ -v groups[$group] ]] || { echo "unknown group '$group'; choose from: ${!groups[*]}" >&2; exit 2; }
  read -r -d '' -a packages <<<"${groups[$group]}" || true
  wanted+=("${packages[@]}")
  if [[ $group == test ]]; then
    # These may have come from elsewhere, and Debian's would then conflict.
    command -v kubectl >/dev/null || wanted+=(kubernetes-client)
    command -v npm >/dev/null || wanted+=(npm)
  fi
done

if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian; make sure that you have the equivalents of: ${wanted[*]}" >&2
  exit 0
fi
missing=()
for package in "${wanted[@]}"; do
  [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
    missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

as_root=(env DEBIAN_FRONTEND=noninteractive)
((EUID == 0)) || as_root=(sudo "${as_root[@]}")
echo "Installing ${missing[*]}" >&2
"${as_root[@]}" apt-get update -qq
# Slim images leave out /usr/share/doc, where the example genomes are.
"${as_root[@]}" apt-get install -y -qq --no-install-recommends \
  -o 'Dpkg::Options::=--path-include=/usr/share/doc/ragout*' "${missing[@]}" >/dev/null
