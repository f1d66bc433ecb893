sum_sources = files(
  '../api/add_lines.cpp',
  '../api/ht_sums.cpp',
  '../api/line_checks.cpp',
  '../api/sum_checks.cpp',
  '../api/sums.cpp',
  '../c/lines.cpp',
  '../parallel/threads.cpp',
  '../shapes/ht_profile.cpp',
  '../shapes/voigt.cpp',
  'direct.cpp',
  'grid/panel_tree.cpp',
  'grid/samples.cpp',
  'grid/writer.cpp',
  'ht_summation.cpp',
  'layers.cpp',
  'multipole/batch.cpp',
  'multipole/lattice.cpp',
  'multipole/list_order.cpp',
  'multipole/zones.cpp',
  'near/extreme_lines.cpp',
  'near/ht_cells.cpp',
  'near/voigt_cells.cpp',
  'summation.cpp',
)

# It declares types of its own under public names, so it stays out of the front end's unity build.
first_release = static_library(
  'simdvoigt_first_release',
  '../api/first_release.cpp',
  cpp_args: inlined_args,
  kwargs: core_kwargs + {'override_options': ['cpp_std=c++20', 'unity=off']},
)
