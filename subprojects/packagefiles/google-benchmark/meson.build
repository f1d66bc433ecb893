project('google-benchmark', 'cpp', version: '1.9.5', license: 'Apache-2.0')

sources = []
foreach name : [
  'benchmark', 'benchmark_api_internal', 'benchmark_name', 'benchmark_register',
  'benchmark_runner', 'check', 'colorprint', 'commandlineflags', 'complexity', 'console_reporter',
  'counter', 'csv_reporter', 'json_reporter', 'perf_counters', 'reporter', 'statistics',
  'string_util', 'sysinfo', 'timers',
]
  sources += 'src' / name + '.cc'
endforeach

static_args = ['-DBENCHMARK_STATIC_DEFINE']
threads_dep = dependency('threads')
meson.override_dependency('benchmark', declare_dependency(
  compile_args: static_args,
  include_directories: 'include',
  dependencies: threads_dep,
  link_with: static_library(
    'google-benchmark',
    sources,
    cpp_args: static_args + ['-DBENCHMARK_VERSION="v@0@"'.format(meson.project_version())],
    include_directories: 'include',
    dependencies: threads_dep,
    build_by_default: false,
  ),
))
