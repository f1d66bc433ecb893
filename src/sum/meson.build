sum_sources = files(
  '../api/add_lines.cpp',
  '../api/sum_checks.cpp',
  '../api/sums.cpp',
  '../c/lines.cpp',
  'line.cpp',
  'line_adder.cpp',
  'line_group.cpp',
  'panel_tree.cpp',
  'schedule.cpp',
)
