wanted = get_option('benchmarks').disable_auto_if(meson.is_subproject() or meson.is_cross_build())
bench_deps = [
  dependency('benchmark', required: wanted, include_type: 'system',
             allow_fallback: wanted.enabled()),
  cpp.find_library('cerf', required: wanted),
]
build_benchmarks = bench_deps[0].found() and bench_deps[1].found()
if not build_benchmarks
  subdir_done()
endif

fastest_args = cpp.get_supported_arguments('-O3', '-ffast-math', '-ffp-contract=fast',
                                           '-mprefer-vector-width=512')
yardsticks = []
yardstick_names = []
foreach isa, flags : isa_flags
  yardstick_names += '&bench_@0@::yardsticks'.format(isa)
  yardsticks += static_library(
    'yardsticks_' + isa,
    'yardsticks.cpp',
    cpp_args: backend_args + flags + [
      '-DBENCH_ISA="@0@"'.format(isa),
      '-DSIMDVOIGT_TARGET=bench_' + isa,
      '-DSIMDVOIGT_SCALAR_STRIPS=@0@'.format(get_option('strips') != 'scalar'),
      '-DSIMDVOIGT_BACKEND="src/backends/@0@.hpp"'.format(isa),
    ],
    dependencies: xsimd_dep,
    build_by_default: false,
    kwargs: core_kwargs,
  )
  # The rival gets every liberty that makes it faster.
  yardsticks += static_library(
    'humlicek_weideman_' + isa,
    'humlicek_weideman.cpp',
    cpp_args: platform_args + flags + ['-DSIMDVOIGT_TARGET=bench_' + isa] + fastest_args,
    include_directories: private_include,
    build_by_default: false,
  )
endforeach

# The workloads load the library, as they do the one that it is raced against.
own_library = shared_module('own_library', objects: core_objects, link_args: library_link_args,
                            dependencies: threads_dep, build_by_default: false)

# Complex division follows Fortran's rules, as in the hosts that inline w4.
host_loops = static_library(
  'host_loops',
  'host_loops.cpp',
  cpp_args: cpp.get_supported_arguments('-O3', '-march=native', '-fcx-fortran-rules'),
  include_directories: [public_include, private_include],
  build_by_default: false,
)

subdir('sums')

executable(
  'bench',
  'family.cpp',
  'hartmann_tran.cpp',
  'kernel.cpp',
  'layers.cpp',
  'main.cpp',
  'race.cpp',
  'timings.cpp',
  'workloads.cpp',
  sum_benchmarks,
  cpp_args: platform_args + omitted_args + [
    '-DBENCH_OTHER_STRIPS="@0@"'.format(get_option('strips') == 'scalar' ? 'simd' : 'scalar'),
    '-DBENCH_OWN_LIBRARY="@0@"'.format(own_library.full_path()),
    '-DBENCH_YARDSTICKS=' + ','.join(yardstick_names),
    '-Wno-missing-field-initializers',
  ],
  link_depends: own_library,
  include_directories: [public_include, private_include],
  link_with: [host_loops] + core + yardsticks,
  dependencies: bench_deps + [threads_dep, cpp.find_library('dl', required: false)],
  override_options: ['unity=on', 'unity_size=100'],
  build_by_default: false,
)
