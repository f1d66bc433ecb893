# shellcheck shell=bash
# Holds today's library to earlier releases, for ./dev compat. Source it after setup.sh.

releases=(bf97182 7b675b1)

# The releases' tests that pin a wrong result, or the refusal of what is now offered. Today's tests
# hold the right behaviour. A Python test has pytest's name, and a Fortran check its own label.
outdated_python_tests=(
  tests/python/test_shapes.py::test_the_narrowing_correction # 7b675b1 halved the ratio
  tests/python/test_shapes.py::test_misuse_is_refused        # it refused gamma2 in bins
)
outdated_fortran_checks=(
  narrowing_correction # 7b675b1 halved the ratio
)

# A release's module of Fortran checks, changed to pass over the outdated ones.
lenient_checks() {
  local label condition=holds
  for label in "${outdated_fortran_checks[@]}"; do
    condition+=" .or. what == '$label'"
  done
  sed "s/if (holds) return/if ($condition) return/" "$1"
}

# run_old_programs TESTS INCLUDE FORTRAN_SOURCE LIBRARY_FOLDER builds a release's C and Fortran tests
# with these, and runs each on today's shared library.
run_old_programs() {
  local source name work=$root/build/compat
  local link=(-I"$2" -L"$4" -lsimdvoigt -lcerf -lm -o "$work/program")
  rm -rf "$work"
  mkdir -p "$work"
  lenient_checks "$1/fortran/checks.f90" >"$work/checks.f90"
  gfortran -shared -fPIC -ffree-line-length-none -J"$work" "$3" "$work/checks.f90" \
    -o "$work/modules.so"
  for source in "$1"/c/*.c* "$1"/fortran/*.f90; do
    name=${source#"$1/"}
    case $name in
      */checks.f90 | */stops.f90 | */host_loop.c | */points.c) continue ;; # no programs of their own
      *.c) cc -std=c99 -pedantic-errors "$source" "${link[@]}" ;;
      *.cpp) c++ -std=c++20 "$source" "${link[@]}" ;;
      *.f90)
        gfortran -fopenmp -ffpe-trap=invalid,zero,overflow -J"$work" "$source" "$work/modules.so" \
          "${link[@]}"
        ;;
    esac
    LD_LIBRARY_PATH=$root/build/src "$work/program" || fail "$name failed"
    echo "$name passed"
  done
}

# run_old_python_tests FOLDER [PYTEST OPTIONS]. They compare our result types with SciPy's, which
# changed its own in 1.18, so they get an earlier one if need be.
run_old_python_tests() {
  local scipy=$root/build/compat-scipy
  rm -rf "$scipy"
  if in_venv python -c 'import numpy.lib, scipy
exit(numpy.lib.NumpyVersion(scipy.__version__) < "1.18.0.dev0")'; then
    in_venv pip install --quiet --disable-pip-version-check --no-deps --target "$scipy" 'scipy<1.18'
  fi
  PYTHONPATH=$scipy in_venv env -C "$1" pytest --quiet -m 'not install' \
    "${outdated_python_tests[@]/#/--deselect=}" "${@:2}"
}

hold_to_release() {
  local against old
  build_commit "$1"
  old=${against%/build/src/*}

  step "$1: its programs, as it built them"
  run_old_programs "$old/tests" "$old/include" \
    "$(find "$old/build/src" "$old/src" -name simdvoigt.f90 -print -quit)" "$old/build/src"
  step "$1: its programs, built again"
  run_old_programs "$old/tests" include build/src/fortran/simdvoigt.f90 build/src

  step "$1: its shared library's symbols"
  abidiff --no-added-syms "$against" build/src/libsimdvoigt.so

  step "$1: its Python tests and examples"
  run_old_python_tests "$old"
}

dev_compat() {
  local release
  (($#)) || set -- "${releases[@]}"
  need "${test_packages[@]}" abigail-tools
  configure build
  meson compile -C build simdvoigt
  install_package
  for release in "$@"; do
    hold_to_release "$release"
  done
}
