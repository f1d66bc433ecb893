# shellcheck shell=bash
# Packages, build folders and the Python environment, for ./dev and .ci/run.
# Source it in the project's root.

# shellcheck disable=SC2034
{
  build_packages=(g++ meson ninja-build pkg-config libxsimd-dev)
  test_packages=("${build_packages[@]}" doctest-dev libcerf-dev libflint-arb-dev gfortran cmake make
    ccache git python3-dev python3-venv)
  mingw_packages=(g++-mingw-w64-x86-64-posix wine wine64)
  libcxx_packages=(clang-19 libc++-19-dev libc++abi-19-dev)
}

# The tests build the library again in several folders, which can all share ccache's objects.
export CCACHE_NOHASHDIR=1

fail() {
  echo "dev: $*" >&2
  exit 1
}

step() { printf '\n== %s (at %d s)\n' "$1" "$SECONDS"; }

has_command() { command -v "$1" >/dev/null; }

has_header() {
  "${CXX:-c++}" -std=c++20 -E -x c++ - <<<"#include <$1>" &>/dev/null
}

# Whether what a Debian package provides is here, from whatever source.
has() {
  case $1 in
    g++) has_command "${CXX:-c++}" ;;
    ninja-build) has_command ninja ;;
    qemu-user) has_command qemu-aarch64 ;;
    g++-aarch64-linux-gnu) has_command aarch64-linux-gnu-g++ ;;
    g++-mingw-w64-x86-64-posix) has_command x86_64-w64-mingw32-g++-posix ;;
    abigail-tools) has_command abidiff ;;
    flang-19) has_command flang-new-19 ;;
    wine64 | libc++-19-dev | libc++abi-19-dev) dpkg -s "$1" &>/dev/null ;;
    libxsimd-dev) pkg-config --exists xsimd 2>/dev/null ;;
    doctest-dev) has_header doctest/doctest.h ;;
    libbenchmark-dev) has_header benchmark/benchmark.h ;;
    libcerf-dev) has_header cerf.h ;;
    libflint-arb-dev) has_header acb_hypgeom.h || has_header flint/acb_hypgeom.h ;;
    libclang-rt-dev) clang -fsanitize=address -x c -o /dev/null - <<<'int main() {}' &>/dev/null ;;
    python3-venv) python3 -c 'import ensurepip' 2>/dev/null ;;
    python3-dev)
      python3 -c 'import sysconfig; open(sysconfig.get_path("include") + "/Python.h")' 2>/dev/null
      ;;
    *) has_command "$1" ;;
  esac
}

# Installs the missing ones of the given Debian packages with apt, or names them and fails.
need() {
  local package missing=() as_root=()
  for package in "$@"; do
    has "$package" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Missing packages: ${missing[*]}" >&2
  if ! has_command apt-get; then
    # Meson downloads these three itself.
    for package in "${missing[@]}"; do
      [[ $package =~ ^(libxsimd-dev|doctest-dev|libbenchmark-dev)$ ]] ||
        fail "install them (these are their Debian names), then run this again"
    done
    return 0
  fi
  ((EUID == 0)) || as_root=(sudo)
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  "${apt[@]}" update || true # One unreachable source need not stop the others.
  # From FLINT 3 on, Arb is part of it.
  apt-cache show libflint-arb-dev 2>/dev/null | grep '^Version' >/dev/null ||
    missing=("${missing[@]/libflint-arb-dev/libflint-dev}")
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" >/dev/null ||
    fail "could not install them; as root, run: apt-get install ${missing[*]}"
  installed_packages=1
}

# configure FOLDER [MESON OPTIONS]. An existing folder looks again for what it may have lacked.
configure() {
  local stamp=$1/dev-options
  if [[ ! -e $1/build.ninja ]]; then
    meson setup "$@"
  elif [[ -n ${installed_packages-} ]]; then
    meson setup --wipe "$@"
  elif (($# > 1)) && [[ ! -e $stamp || $(<"$stamp") != "$*" ]]; then
    meson setup --reconfigure "$@"
  fi
  echo "$*" >"$stamp"
  installed_packages=
}

in_venv() { PATH=$PWD/.venv/bin:$PATH "$@"; }

make_venv() {
  if ! cmp -s requirements-dev.txt .venv/requirements-dev.txt; then
    python3 -m venv .venv
    in_venv pip install --quiet --disable-pip-version-check -r requirements-dev.txt
    cp requirements-dev.txt .venv/
  fi
}

# Zig's compiler, which targets other systems and older ones, as its makers package it for Python.
# This names the program in `zig`.
need_zig() {
  need python3-venv
  [[ -e build-zig/bin/pip ]] || python3 -m venv build-zig
  build-zig/bin/pip install --quiet --disable-pip-version-check 'ziglang==0.17.*'
  zig=$(build-zig/bin/python -c 'import ziglang; print(ziglang.__path__[0])')/zig
}

install_package() {
  need "${build_packages[@]}" python3-dev python3-venv
  make_venv
  in_venv pip install --quiet --disable-pip-version-check --no-build-isolation --no-deps \
    --force-reinstall .
}
