c_tests = {'sum_options.cpp': [], 'out_of_memory.cpp': []}
have_c = add_languages('c', native: false, required: false)
if have_c
  c_tests += {'statuses.c': [], 'plan_statuses.c': []}
  if cerf_dep.found()
    c_tests += {'values.c': [cerf_dep], 'plans.c': [cerf_dep]}
  endif
endif

libm_dep = cpp.find_library('m', required: false)
foreach source, dependencies : c_tests
  name = 'c_' + source.split('.')[0]
  program = executable(
    name,
    source,
    c_args: '-pedantic-errors',
    dependencies: [source == 'out_of_memory.cpp' ? counted_dep : simdvoigt_dep, libm_dep] + dependencies,
    override_options: ['c_std=c99'],
  )
  test(name, program, suite: 'bindings', timeout: 300)
endforeach

if not have_c
  subdir_done()
endif

# A host for each instruction set of the vector ABI, by its letter there, on each back end. A back
# end that the processor lacks gives way to the best that it has.
vector_abi = vector_abi_isas.keys() != []
foreach letter, host_isa : vector_abi ? vector_abi_isas : {'plain': ''}
  loops = static_library(
    'host_loop_' + letter,
    'host_loop.c',
    c_args: ['-O3'] + (vector_abi ? ['-march=x86-64', '-mno-sse3', '-m' + host_isa] : []),
    include_directories: public_include,
    override_options: ['b_sanitize=none', 'b_lto=false'],
  )
  program = executable(
    'c_points_' + letter,
    'points.c',
    c_args: vector_abi ? ['-DHOST_ISA="@0@"'.format(host_isa)] : [],
    link_with: loops,
    dependencies: [simdvoigt_dep, libm_dep],
  )
  foreach isa : isa_flags.keys()
    test('c_points_@0@_@1@'.format(letter, isa), program, env: {'SIMDVOIGT_ISA': isa},
         suite: isa == 'avx512' ? ['bindings', isa] : 'bindings', timeout: 300)
  endforeach
  if vector_abi and nm.found()
    test('a host calls the variants for ' + host_isa, check_symbols,
         args: [nm.full_path(), 'vector-calls', loops, letter], suite: 'binary')
  endif
endforeach
