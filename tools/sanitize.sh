#!/usr/bin/env bash
# Builds a copy of the package with the address and undefined-behaviour sanitisers, and runs the
# tests against it. Needs GCC on Linux. Usage: bash tools/sanitize.sh FOLDER [PATTERN]
set -euo pipefail
folder=$1
rm -rf "$folder/varcause/R"
mkdir -p "$folder/library" "$folder/varcause"
tar -c --exclude='*.o' --exclude='*.so' DESCRIPTION NAMESPACE R data src tools | tar -x -C "$folder/varcause"

compiler=$(R CMD config CXX17)
cat >"$folder/Makevars" <<FLAGS
CXX17 = $compiler -fsanitize=address,undefined,float-cast-overflow
CXX17FLAGS = -O1 -g1 -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS
FLAGS
R_MAKEVARS_USER="$folder/Makevars" R CMD INSTALL --no-test-load --library="$folder/library" "$folder/varcause"

# R itself is not instrumented, so the run-time library must be loaded first. R never frees its heap
# at exit, so leak reports would all be about R.
preload="$($compiler -print-file-name=libasan.so) $($compiler -print-file-name=libstdc++.so)"
R_LIBS="$folder/library:${R_LIBS:-}" LD_PRELOAD=$preload ASAN_OPTIONS=detect_leaks=0 \
  UBSAN_OPTIONS=print_stacktrace=1 Rscript tools/test.R "${@:2}" 2>&1 | tee "$folder/test.log"

# Undefined behaviour does not stop the tests, so that one run reports all of it.
! grep 'runtime error' "$folder/test.log"
