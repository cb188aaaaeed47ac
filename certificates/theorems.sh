#!/bin/sh
# Compiles the paper's examples as Coq theorems, and prints each. It needs exactlp, coqc and Bignums.
#
#     sh certificates/theorems.sh [FOLDER]
#
# FOLDER, by default build/theorems, gets each theorem as NAME.v, and what it assumes in NAME.out.
set -eu
certificates=$(cd "$(dirname "$0")" && pwd)
for program in exactlp coqc; do
    command -v "$program" >/dev/null || { echo "$program is not on the path: see docs/coq.md" >&2; exit 2; }
done
mkdir -p "${1:-build/theorems}"
cd "${1:-build/theorems}"

for proof in "$certificates"/*.proof.json; do
    name=$(basename "$proof" .proof.json | tr - _)
    # That proof lists all robust points, a claim without a Coq checker. The other three of Example 1 are about points.
    if [ "$name" = example1 ]; then continue; fi
    exactlp export "$proof" --to coq -o "$name.v" >/dev/null
    coqc -noglob "$name.v" >"$name.out"
    echo "$name.v"
    sed -e 1d -e '/^Axioms:/,$d' "$name.out"
done
