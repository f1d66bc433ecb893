# shellcheck shell=bash
# The manual's site and its pictures, for ./dev docs and ./dev pictures. Source it after setup.sh.

dev_docs() {
  local action
  case $* in
    '') action=build ;;
    --serve) action=serve ;;
    *) fail "docs takes only --serve" ;;
  esac
  need python3-venv
  make_venv
  NO_MKDOCS_2_WARNING=1 in_venv mkdocs "$action" --strict
}

# example_picture NAME SCRIPT [ARGUMENTS] keeps an example's plot, and not its numbers.
example_picture() {
  install_package
  mkdir -p build-pictures
  in_venv python "examples/$2" "${@:3}" --plot "docs/$1.png" --output "build-pictures/$1.csv"
}

dev_pictures() {
  (($#)) || set -- errors speed retrieval
  need python3-venv
  make_venv
  while (($#)); do
    case $1 in
      errors)
        build_search error_grid
        in_venv python tests/search/plot_error_map.py build/tests/search/error_grid \
          docs/error_map.png
        ;;
      speed) in_venv python bench/speed_picture.py docs/speed.md ;;
      retrieval) example_picture retrieval retrieval.py ;;
      spectrum)
        from_caller test -f "${2-}" || fail "spectrum needs a HITRAN file after it"
        example_picture spectrum cross_section.py "$(from_caller realpath "$2")"
        shift
        ;;
      *) fail "there is no picture $1: choose errors, speed, retrieval or spectrum FILE.par" ;;
    esac
    shift
  done
}
