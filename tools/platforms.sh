# shellcheck shell=bash
# Builds and tests with other toolchains, for ./dev platforms. Source it after setup.sh.

platforms=(mingw libc++ flang g++-11 macos old-jax)

# Emulators and second compilers get a thinner sweep, unless the caller sets one.
test_platform() {
  SIMDVOIGT_TEST_SCALE=${SIMDVOIGT_TEST_SCALE:-0.1} meson test -C "$1" --print-errorlogs \
    --timeout-multiplier 3 "${@:2}"
}

# A cross compiler does not search the build machine's headers, and must get none but these.
lend_headers() {
  local name
  mkdir -p "$1"
  for name in xsimd doctest; do
    ln -sfn "/usr/include/$name" "$1/$name"
  done
}

platform_mingw() {
  need "${test_packages[@]}" "${mingw_packages[@]}"
  local folder=$PWD/build-mingw compiler=x86_64-w64-mingw32-g++-posix runtime
  lend_headers "$folder/headers"
  configure build-mingw --cross-file tests/platforms/mingw.ini -Ddefault_library=both \
    -Dtests=enabled -Dcpp_args="-isystem$folder/headers" --prefix="$folder/installed" --libdir=lib
  WINEPATH=
  for runtime in libstdc++-6.dll libwinpthread-1.dll; do
    WINEPATH+=";$(dirname "$(realpath "$($compiler -print-file-name=$runtime)")")"
  done
  export WINEPREFIX=$folder/wine WINEDEBUG=-all WINEPATH="$folder/installed/bin$WINEPATH"
  meson install -C "$folder" --quiet
  wineboot --init
  test_platform "$folder"
  python3 tests/check_symbols.py x86_64-w64-mingw32-objdump exports \
    "$folder/installed/bin/libsimdvoigt-0.dll" include

  local static
  for static in OFF ON; do
    cmake -GNinja -S tests/hosts/project -B "$folder/host-$static" -DCMAKE_SYSTEM_NAME=Windows \
      -DCMAKE_CXX_COMPILER=$compiler -DCMAKE_PREFIX_PATH="$folder/installed" -DLANGUAGE=CXX \
      -DSOURCE="$PWD/tests/hosts/project/bits.cpp" -Dsimdvoigt_USE_STATIC_LIBS=$static
    cmake --build "$folder/host-$static"
    wine "$folder/host-$static/host.exe" >"$folder/bits-$static"
  done
  grep -q '^float V' "$folder/bits-OFF" || fail "the CMake host printed no results"
  cmp "$folder"/bits-{OFF,ON}
  wineserver --wait
}

# With a long double that is only a double, this is as near to a Mac as Linux comes.
platform_libc++() {
  need "${test_packages[@]}" "${libcxx_packages[@]}"
  local narrow=
  [[ $(uname -m) != x86_64 ]] || narrow=-mlong-double-64
  CC=clang-19 CXX="ccache clang++-19 -stdlib=libc++" configure build-libc++ \
    -Dtests=enabled -Dcpp_args="$narrow"
  test_platform build-libc++ --no-suite hosts
  run_vector_hosts gcc build-libc++/src
}

platform_flang() {
  need "${build_packages[@]}" flang-19
  configure build
  meson compile -C build simdvoigt
  local program library=$PWD/build/src
  mkdir -p build/flang
  for program in tests/fortran/{values,elementals,sums,sections,statuses,plans,plan_statuses}.f90 \
    examples/stellar_spectrum.f90; do
    flang-new-19 -O2 -module-dir build/flang "$library/fortran/simdvoigt.f90" \
      tests/fortran/checks.f90 "$program" -L"$library" -lsimdvoigt -o build/flang/program
    LD_LIBRARY_PATH=$library build/flang/program
  done
  python3 tests/fortran/temporaries.py "$library/fortran/simdvoigt.f90" flang-new-19
}

platform_g++-11() {
  need "${test_packages[@]}" g++-11
  CC=gcc-11 CXX="ccache g++-11" configure build-g++-11 -Dtests=enabled
  test_platform build-g++-11 --no-suite hosts
}

# The library and the tests are compiled and linked, but nothing here can run them.
platform_macos() {
  need "${build_packages[@]}" doctest-dev
  need_zig
  make_venv # Its Meson knows Zig's linker.
  lend_headers build-macos/headers
  printf "[constants]\nzig = '%s'\n" "$zig" >build-macos/zig.ini
  in_venv configure build-macos --cross-file build-macos/zig.ini \
    --cross-file tests/platforms/macos.ini -Dtests=enabled \
    -Dcpp_args="-isystem$PWD/build-macos/headers"
  in_venv meson compile -C build-macos
}

# The oldest JAX that pyproject.toml allows goes in front of the environment's own.
platform_old-jax() {
  local version folder
  version=$(sed -n 's/^jax = \["jax>=\(.*\)"\]$/\1/p' pyproject.toml)
  folder=$PWD/build-old-jax/$version
  install_package
  [[ -d $folder ]] || in_venv pip install --quiet --disable-pip-version-check --no-deps \
    --target "$folder" "jax==$version" "jaxlib==$version"
  PYTHONPATH=$folder in_venv pytest --quiet tests/python/test_jax*.py
}

dev_platforms() {
  local name
  (($#)) || set -- "${platforms[@]}"
  for name in "$@"; do
    [[ " ${platforms[*]} " == *" $name "* ]] || fail "the platforms are: ${platforms[*]}"
  done
  for name in "$@"; do
    step "Platform: $name"
    ("platform_$name")
  done
}
