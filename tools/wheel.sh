# shellcheck shell=bash
# Builds, audits and tests the Python distributions, for ./dev wheel. Source it after setup.sh.

wheel_glibc=2.28
wheel_tools=build-wheel/tools

# Zig's clang and libc++ link against an older glibc than the system's. Its unwinder gives way to
# libgcc's, which is the one that glibc ends a thread with.
zig_native_file() {
  local target
  target=$(uname -m)-linux-gnu.$wheel_glibc
  cat <<END
[binaries]
cpp = ['$zig', 'c++', '-target', '$target', '-g0']
ar = ['$zig', 'ar']

[built-in options]
cpp_link_args = ['-s', '-Wl,--gc-sections', '-Wl,--allow-shlib-undefined',
  '$(realpath "$(c++ -print-file-name=libgcc_s.so.1)")']
END
}

build_distributions() {
  local PATH=$PWD/$wheel_tools/bin:$PATH
  zig_native_file >build-wheel/zig.ini
  python -m build --sdist --outdir build-wheel/built .
  tar -xf build-wheel/built/*.tar.gz -C build-wheel/source --strip-components=1
  # The sdist's own xsimd serves, so this also shows that it needs no download.
  python -m build --wheel --outdir build-wheel/built build-wheel/source \
    -Csetup-args={--native-file="$PWD/build-wheel/zig.ini",-Dpython.allow_limited_api=true} \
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
  python3 -m venv "$wheel_tools"
  "$wheel_tools/bin/pip" install --quiet --disable-pip-version-check abi3audit auditwheel build \
    patchelf
  need_zig
  step "The sdist and the wheel"
  build_distributions
  step "The wheel's tests"
  test_wheel --data="$data"
  cp -v build-wheel/built/*.tar.gz build-wheel/audited/*.whl dist/
}
