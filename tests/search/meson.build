# These take minutes, or draw pictures, so they are built on request and are not tests.
search_kwargs = test_kwargs + {
  'build_by_default': false,
  'dependencies': simdvoigt_dep,
  'link_with': support,
  'cpp_args': test_kwargs['cpp_args'] + (has_arb ? ['-DSIMDVOIGT_HAS_ARB'] : []),
  'override_options': quick + ['optimization=1'],
}
executable('search', 'crowd_hunt.cpp', 'gradient_hunt.cpp', 'ht_hunt.cpp', 'kernel_hunt.cpp',
           'line_hunts.cpp', 'main.cpp', 'plan_hunt.cpp', kwargs: search_kwargs)
executable('error_grid', 'error_grid.cpp', kwargs: search_kwargs)
