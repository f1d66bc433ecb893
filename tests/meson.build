wanted = get_option('tests').disable_auto_if(meson.is_subproject())
if wanted.allowed() and cpp.has_header('doctest/doctest.h')
  doctest_dep = declare_dependency()
else
  doctest_dep = dependency('doctest', required: wanted, allow_fallback: wanted.enabled(),
                           include_type: 'system')
endif
build_tests = doctest_dep.found()
if not build_tests
  subdir_done()
endif

# Where these are missing, as in a cross build, the reference is held to the mpmath table alone.
cerf_dep = cpp.find_library('cerf', required: false)
flint_dep = cpp.find_library('flint', required: false)
arb_dep = cpp.find_library('flint-arb', required: false)
has_arb = flint_dep.found() and (arb_dep.found() or cpp.has_header('flint/acb_hypgeom.h'))
summary({'libcerf': cerf_dep.found(), 'Arb': has_arb}, section: 'Test references', bool_yn: true)

test_kwargs = {
  'cpp_args': [core_args, '-DSIMDVOIGT_BUILT_ISAS="@0@"'.format(','.join(isa_flags.keys())),
               get_option('b_sanitize') == 'none' ? [] : '-DSIMDVOIGT_SANITIZED'],
  'include_directories': [public_include, private_include],
}

# A program cannot replace the operator new of a DLL, so there the tests that do link statically.
counted_dep = simdvoigt_dep
if on_windows
  counted_dep = declare_dependency(link_with: static_part, include_directories: public_include,
                                   dependencies: threads_dep)
endif

# Most of a file's compile time goes to its headers, so each target is one translation unit. Its
# flags are the same in every type of build, which lets ccache share it.
quick = ['unity=on', 'unity_size=100', 'b_ndebug=false']

subdir('shapes')
subdir('sums')

# Every long loop is here, so the cases themselves can go unoptimised.
support = static_library(
  'test_support',
  'support/errors.cpp',
  'support/functions.cpp',
  'support/partition.cpp',
  'support/points.cpp',
  'support/reference.cpp',
  shape_support,
  sum_support,
  has_arb ? 'support/arb.cpp' : [],
  dependencies: has_arb ? [arb_dep, flint_dep, cpp.find_library('gmp')] : [],
  override_options: quick + ['optimization=1'],
  kwargs: test_kwargs,
)

test_main = static_library('test_main', 'cases/main.cpp', 'support/allocations.cpp',
                           dependencies: doctest_dep, override_options: quick + ['optimization=0'],
                           kwargs: test_kwargs)

suite = executable(
  'suite',
  'cases/accuracy_test.cpp',
  'cases/host_state_test.cpp',
  'cases/known_faults_test.cpp',
  'cases/limits_test.cpp',
  'cases/memory_test.cpp',
  'cases/misuse_test.cpp',
  'cases/mpmath_test.cpp',
  'cases/profile_test.cpp',
  'cases/proof_model_test.cpp',
  'cases/round_inputs_test.cpp',
  'cases/same_bits_test.cpp',
  'cases/varying_y_test.cpp',
  'cases/widths_test.cpp',
  'cases/worst_inputs_test.cpp',
  shape_cases,
  sum_cases,
  has_arb ? 'cases/arb_test.cpp' : [],
  cerf_dep.found() ? 'cases/libcerf_test.cpp' : [],
  link_with: support,
  link_whole: test_main,
  dependencies: [counted_dep, doctest_dep, cerf_dep, threads_dep],
  override_options: quick + ['optimization=0'],
  kwargs: test_kwargs,
)

timeout = 900 # leaves room for emulators
test('references', suite, args: '--test-suite=references', suite: 'references', timeout: timeout)
foreach isa : isa_flags.keys()
  variables = {'SIMDVOIGT_ISA': isa, 'SIMDVOIGT_TEST_DATA': get_option('data')}
  # In two halves, since the whole would take an emulator most of the timeout.
  foreach name, filter : {isa: '--test-case-exclude=ht*', isa + ' beyond Voigt': '--test-case=ht*'}
    test(name, suite, args: ['--test-suite-exclude=references,data,o2', filter], env: variables,
         suite: isa, timeout: timeout)
  endforeach
  test(isa + ' on real data', suite, args: '--test-suite=data', env: variables,
       suite: [isa, 'data'], timeout: timeout)
  test(isa + ' on a band of O2', suite, args: '--test-suite=o2', env: variables,
       suite: [isa, 'data'], timeout: timeout)
endforeach

# Linked statically, so that its initialiser can run before any of the library's.
first_use = executable('first_use', 'first_use.cpp', link_with: core, dependencies: threads_dep,
                       override_options: quick + ['optimization=0'], kwargs: test_kwargs)
test('first use', first_use, suite: 'binary', timeout: timeout)

if not meson.is_cross_build()
  test('the demo has hydrogen as tabulated', find_program('check_demo.py'), args: demo,
       suite: 'references')
endif

subdir('backends')

nm = find_program('nm', required: false)
if nm.found() and host_machine.system() == 'linux'
  check_symbols = find_program('check_symbols.py')
  test('back ends share no code', check_symbols, args: [nm.full_path(), 'back-ends', core],
       suite: 'binary')
  if get_option('default_library') != 'static'
    test('exported names', check_symbols, suite: 'binary',
         args: [nm.full_path(), 'exports', simdvoigt_lib, meson.project_source_root() / 'include'])
  endif
endif

subdir('shapes/internal')
subdir('search')
