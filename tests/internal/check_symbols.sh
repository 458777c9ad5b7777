#!/bin/sh
# The linker may keep any copy of a symbol that two objects define. So every symbol of an
# instruction set's kernels must have that set's name. Usage: NM NAME LIBRARY
set -eu
# The names stay mangled, as the longest are beyond the demangler.
symbols=$("$1" --defined-only --extern-only "$3" | grep ' [A-Za-z] ')
# Compilers and sanitizers add data and helpers that hold no kernel's code.
shared=$(echo "$symbols" | grep -v -e "${#2}$2" -e "xsimd_$2" -e ' DW\.ref\.' -e 'asan' \
  -e 'get_pc_thunk' || true)
[ -z "$shared" ] || { echo "Symbols that $2 shares with other instruction sets:"; echo "$shared"; exit 1; }
