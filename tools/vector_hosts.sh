# shellcheck shell=bash
# Holds a library to the vector ABI of a compiler that did not build it. Source it after setup.sh.

# run_vector_hosts C_COMPILER LIBRARY_FOLDER runs a host for each instruction set on that folder's
# shared library. It builds them in build/vector-hosts/.
run_vector_hosts() {
  [[ $(uname -sm) == "Linux x86_64" ]] || return 0
  need "$1"
  local pair isa status library work=build/vector-hosts/$1
  library=$(realpath "$2")
  mkdir -p "$work"
  for pair in b:sse2 c:avx d:avx2 e:avx512f; do
    isa=${pair#*:} status=0
    "$1" -O3 -march=x86-64 "-m$isa" -Iinclude -c tests/c/host_loop.c -o "$work/$isa.o"
    python3 tests/check_symbols.py nm vector-calls "$work/$isa.o" "${pair%:*}"
    "$1" -DHOST_ISA="\"$isa\"" -Iinclude tests/c/points.c "$work/$isa.o" -L"$library" -lsimdvoigt \
      -lm -o "$work/$isa"
    LD_LIBRARY_PATH=$library "$work/$isa" || status=$?
    case $status in
      0) echo "$1's host for $isa passed" ;;
      77) echo "$1's host for $isa is skipped, as this processor cannot run it" ;;
      *) fail "$1's host for $isa fails on the library in $2" ;;
    esac
  done
}
