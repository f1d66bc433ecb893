shape_support = files('ht_reference.cpp', 'ht_samples.cpp', 'ht_sums.cpp')
shape_cases = files(
  'ht_accuracy_test.cpp',
  'ht_contract_test.cpp',
  'ht_sum_test.cpp',
)
