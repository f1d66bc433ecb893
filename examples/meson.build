demo = executable('demo', 'lyman_series.cpp', dependencies: simdvoigt_dep,
                  build_by_default: not meson.is_subproject())
