c_tests = {'sum_options.cpp': [], 'out_of_memory.cpp': []}
have_c = add_languages('c', native: false, required: false)
if have_c
  c_tests += {'statuses.c': []}
  if cerf_dep.found()
    c_tests += {'values.c': [cerf_dep]}
  endif
endif

libm_dep = cpp.find_library('m', required: false)
foreach source, dependencies : c_tests
  name = 'c_' + source.split('.')[0]
  program = executable(
    name,
    source,
    c_args: '-pedantic-errors',
    dependencies: [simdvoigt_dep, libm_dep] + dependencies,
    override_options: ['c_std=c99'],
  )
  test(name, program, suite: 'bindings', timeout: 300)
endforeach
