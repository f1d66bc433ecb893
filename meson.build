project(
  'simdvoigt',
  'cpp',
  version: '0.3.0',
  license: 'MIT',
  meson_version: '>=1.0.0',
  default_options: ['buildtype=release', 'cpp_std=c++20', 'b_ndebug=if-release', 'warning_level=2'],
)

cpp = meson.get_compiler('cpp')
public_include = include_directories('include')
private_include = include_directories('.')
subdir('src/toolchain')
xsimd_dep = dependency('xsimd', version: '>=8.1', include_type: 'system')
threads_dep = dependency('threads')

subdir('include/simdvoigt')
subdir('src')
if get_option('python')
  subdir('src/python')
endif
subdir('examples')
subdir('tests')
if build_tests
  subdir('tests/c')
  subdir('tests/fortran')
  subdir('tests/hosts')
endif
subdir('bench')

summary({
  'back ends': isa_flags.keys(),
  'strips': get_option('strips'),
  'xsimd': xsimd_dep.version(),
  'tests': build_tests,
  'benchmarks': build_benchmarks,
}, bool_yn: true, list_sep: ', ')
