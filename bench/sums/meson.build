sum_benchmarks = files('atmosphere.cpp', 'cliffs.cpp', 'derivatives.cpp', 'hot_lists.cpp',
                       'jobs.cpp', 'lines.cpp', 'plans.cpp')

executable('cliff_hunt', 'cliff_hunt.cpp', dependencies: simdvoigt_dep,
           include_directories: private_include, build_by_default: false)

if host_machine.system() == 'linux'
  executable('billion_lines', 'billion_lines.cpp', dependencies: simdvoigt_dep,
             include_directories: private_include, build_by_default: false)
endif
