# shellcheck shell=bash
# Holds today's library to an earlier release, for ./dev compat. Source it after setup.sh.

first_release=bf97182

# run_old_programs TESTS INCLUDE FORTRAN_SOURCE LIBRARY_FOLDER builds a release's C and Fortran tests
# with these, and runs each on today's shared library.
run_old_programs() {
  local source name work=$root/build/compat
  local link=(-I"$2" -L"$4" -lsimdvoigt -lcerf -lm -o "$work/program")
  rm -rf "$work"
  mkdir -p "$work"
  gfortran -shared -fPIC -J"$work" "$3" "$1/fortran/checks.f90" -o "$work/modules.so"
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

dev_compat() {
  local against old
  (($# <= 1)) || fail "compat takes one commit"
  need "${test_packages[@]}" abigail-tools
  configure build
  meson compile -C build simdvoigt
  build_commit "${1-$first_release}"
  old=${against%/build/src/*}

  step "Its programs, as it built them"
  run_old_programs "$old/tests" "$old/include" \
    "$(find "$old/build/src" "$old/src" -name simdvoigt.f90 -print -quit)" "$old/build/src"
  step "Its programs, built again"
  run_old_programs "$old/tests" include build/src/fortran/simdvoigt.f90 build/src

  step "Its shared library's symbols"
  abidiff --no-added-syms "$against" build/src/libsimdvoigt.so

  step "Its Python tests and examples"
  install_package
  in_venv env -C "$old" pytest --quiet -m 'not install'
}
