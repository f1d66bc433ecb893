sum_sources = files(
  '../api/add_lines.cpp',
  '../api/ht_sums.cpp',
  '../api/sum_checks.cpp',
  '../api/sums.cpp',
  '../c/lines.cpp',
  'batch.cpp',
  'direct_sum.cpp',
  'extraordinary.cpp',
  'ht_cells.cpp',
  'ht_summation.cpp',
  'lattice.cpp',
  'layers.cpp',
  'line.cpp',
  'list_order.cpp',
  'panel_tree.cpp',
  'parallel.cpp',
  'relay.cpp',
  'samples.cpp',
  'summation.cpp',
  'voigt_cells.cpp',
  'zones.cpp',
)

# It declares types of its own under public names, so it stays out of the front end's unity build.
first_release = static_library(
  'simdvoigt_first_release',
  '../api/first_release.cpp',
  cpp_args: inlined_args,
  kwargs: core_kwargs + {'override_options': ['cpp_std=c++20', 'unity=off']},
)
