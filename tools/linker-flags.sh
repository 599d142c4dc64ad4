#!/bin/sh
# Prints the flag that compresses debugging symbols, if this linker takes it. Armadillo's symbols are
# nine tenths of the library, and compression loses none. Usage: sh linker-flags.sh COMPILER...
flag=-Wl,--compress-debug-sections=zlib
echo 'int main() { return 0; }' >conftest.cpp
if "$@" conftest.cpp "$flag" -o conftest.out >/dev/null 2>&1; then echo "$flag"; fi
rm -rf conftest.cpp conftest.out*
