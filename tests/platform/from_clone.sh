#!/usr/bin/env bash
# Clones the last commit by its URL, builds and installs it, removes the clone, and runs what is installed.
# Arguments go to CMake. It takes a whole build, so it is no part of ctest.
set -euo pipefail
origin=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

git -c advice.detachedHead=false clone --quiet "file://$origin" clone
export CCACHE_BASEDIR=$scratch/clone
cmake -S clone -B clone/build "$@" >/dev/null
cmake --build clone/build --parallel "$(nproc)" >/dev/null
clone/build/bin/seamline run papercraft clone/build/share/seamline/models/bear.obj --size 200mm --effort low -q -o built
cmake --install clone/build --prefix prefix >/dev/null
rm -rf clone

prefix/bin/seamline run papercraft prefix/share/seamline/models/bear.obj --size 200mm --effort low -q -o installed
cmp built/sheets.pdf installed/sheets.pdf
prefix/bin/seamline new-plugin mine -q
cmake -S mine -B mine/build >/dev/null
cmake --build mine/build >/dev/null
prefix/bin/seamline run mine/graph.xml prefix/share/seamline/models/hood.obj --plugin-path mine/build -q -o mine/out
echo "A clone builds, installs and runs."
