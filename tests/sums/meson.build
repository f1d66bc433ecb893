sum_support = files('../support/crowds.cpp', '../support/plan_crowds.cpp', '../support/spectra.cpp')
sum_cases = files(
  'binned_test.cpp',
  'crowd_test.cpp',
  'derivative_test.cpp',
  'gaussian_test.cpp',
  'layers_test.cpp',
  'line_misuse_test.cpp',
  'plan_test.cpp',
  'real_data_test.cpp',
  'sum_options_test.cpp',
  'sum_test.cpp',
  'threshold_test.cpp',
)

small_program = test_kwargs + {'override_options': ['optimization=0']}
test('sums of columns',
     executable('columns', 'columns.cpp', link_with: core, dependencies: threads_dep,
                kwargs: small_program),
     suite: 'binary', timeout: 900)
test('binaries of the first release',
     executable('first_release', 'first_release.cpp', dependencies: simdvoigt_dep,
                kwargs: small_program),
     suite: 'binary')
