sum_sources = files(
  '../api/add_lines.cpp',
  '../c/lines.cpp',
  'line.cpp',
  'line_adder.cpp',
  'line_group.cpp',
  'panel_tree.cpp',
  'schedule.cpp',
)
