shape_support = files('gradient_reference.cpp', 'ht_reference.cpp', 'ht_samples.cpp', 'ht_sums.cpp')
shape_cases = files(
  'gradient_test.cpp',
  'ht_accuracy_test.cpp',
  'ht_contract_test.cpp',
  'ht_sum_test.cpp',
)
