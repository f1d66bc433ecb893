# The option `backends`. A second library would take minutes, so the dispatcher alone is compiled
# again, as if the best back end were the only one, and linked to nothing else.
if meson.is_cross_build()
  subdir_done()
endif
best_isa = ''
others = []
foreach isa, flags : isa_flags
  best_isa = isa
endforeach
foreach isa, flags : offered_isas
  others += isa == best_isa ? [] : '-DSIMDVOIGT_OMITS_' + isa.to_upper()
endforeach
one_backend = executable(
  'one_backend',
  'one_backend.cpp',
  '../../src/backends/dispatch.cpp',
  cpp_args: [test_kwargs['cpp_args'], others, '-DSIMDVOIGT_BUILDING'],
  include_directories: test_kwargs['include_directories'],
  link_with: backends[-1],
  override_options: quick + ['optimization=0'],
)
test('the option backends', find_program('check_option.py'), suite: 'binary', timeout: timeout,
     args: [one_backend, best_isa, find_program('meson').full_path(), meson.project_source_root()])
