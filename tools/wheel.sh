# shellcheck shell=bash
# Builds, audits and tests the Python distributions, for ./dev wheel. Source it after setup.sh.

wheel_glibc=2.28
wheel_gcc=12
wheel_tools=build-wheel/tools
wheel_compiler=build-wheel/g++-$wheel_gcc-glibc-$wheel_glibc

# conda-forge's g++ links against an older glibc than the system's. The kernels are tuned with g++,
# and some run a quarter slower when clang compiles them.
need_wheel_compiler() {
  [[ ! -e $wheel_compiler/complete ]] || return 0
  local client platform=linux-64
  [[ $(uname -m) == x86_64 ]] || platform=linux-$(uname -m)
  for client in micromamba mamba conda; do
    if has_command "$client"; then
      rm -rf "$wheel_compiler"
      "$client" create --yes --quiet --prefix "$PWD/$wheel_compiler" --override-channels \
        --channel conda-forge "gxx_impl_$platform=$wheel_gcc" "sysroot_$platform=$wheel_glibc"
      # These specs would write the compiler's own folder into the wheel, as a search path.
      rm -f "$wheel_compiler"/lib/gcc/*/*/specs
      touch "$wheel_compiler/complete"
      return
    fi
  done
  fail "wheel takes its compiler from conda-forge: install micromamba, mamba or conda, then run" \
    "this again. For a wheel that serves only this machine, run: pip wheel ."
}

# Its libstdc++ is newer than those of the systems with that glibc, so it is linked in. The unwinder
# stays the system's libgcc, which is the one that glibc ends a thread with. Debian's Python.h
# needs the system's headers, which come last so that they hide none of the older glibc's.
wheel_native_file() {
  local tool cache=
  ! has_command ccache || cache="'ccache', "
  tool=$PWD/$wheel_compiler/bin/$(uname -m)-conda-linux-gnu
  cat <<END
[binaries]
cpp = [$cache'$tool-g++']
ar = '$tool-ar'

[built-in options]
cpp_args = ['-idirafter', '/usr/include']
cpp_link_args = ['-s', '-Wl,--gc-sections', '-static-libstdc++']
END
}

build_distributions() {
  local PATH=$PWD/$wheel_tools/bin:$PATH
  wheel_native_file >build-wheel/g++.ini
  python -m build --sdist --outdir build-wheel/built .
  tar -xf build-wheel/built/*.tar.gz -C build-wheel/source --strip-components=1
  # The sdist's own xsimd serves, so this also shows that it needs no download.
  python -m build --wheel --outdir build-wheel/built build-wheel/source \
    -Csetup-args={--native-file="$PWD/build-wheel/g++.ini",-Dpython.allow_limited_api=true} \
    -Csetup-args={--wrap-mode=nodownload,--force-fallback-for=xsimd}
  auditwheel repair --plat "manylinux_${wheel_glibc/./_}_$(uname -m)" \
    --wheel-dir build-wheel/audited build-wheel/built/*.whl
  abi3audit --strict build-wheel/audited/*.whl
}

test_wheel() {
  python3 -m venv --clear build-wheel/clean
  local PATH=$PWD/build-wheel/clean/bin:$PATH
  pip install --quiet --disable-pip-version-check -r requirements-dev.txt build-wheel/audited/*.whl
  pytest --quiet -m 'not install' "$@"
  run_vector_hosts gcc build-wheel/clean/lib/python*/site-packages/simdvoigt/lib
}

# dist/ changes only once everything has passed.
dev_wheel() {
  [[ $(uname) == Linux ]] || fail "wheel builds on Linux only; elsewhere, run cibuildwheel"
  need "${build_packages[@]}" git python3-dev python3-venv
  git diff --quiet HEAD || fail "an sdist holds only what is committed: commit your changes first"
  read_data_option wheel "$@"
  rm -rf build-wheel/{built,source,audited}
  mkdir -p build-wheel/source dist
  need_wheel_compiler
  python3 -m venv "$wheel_tools"
  "$wheel_tools/bin/pip" install --quiet --disable-pip-version-check abi3audit auditwheel build \
    patchelf
  step "The sdist and the wheel"
  build_distributions
  step "The wheel's tests"
  test_wheel --data="$data"
  cp -v build-wheel/built/*.tar.gz build-wheel/audited/*.whl dist/
}
