sum_support = files('../support/spectra.cpp')
sum_cases = files(
  'line_misuse_test.cpp',
  'real_data_test.cpp',
  'sum_options_test.cpp',
  'sum_test.cpp',
)
