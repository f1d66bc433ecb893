# These come after a host project's own flags. The error bounds and the promise of the same bits
# need each operation rounded as written, and the promise on flags needs none to be speculated.
exact_math = ['-fno-fast-math', '-ffp-contract=off', '-fno-math-errno']
if cpp.has_multi_arguments('-Werror', '-ffp-exception-behavior=maytrap')
  exact_math += '-ffp-exception-behavior=maytrap' # GCC's default, but not clang's
endif

# The back ends, from the lowest, with the flags that each adds to the baseline.
isa_flags = {'scalar': []}
platform_args = []
if host_machine.cpu_family() == 'x86_64'
  # These cancel a host's -march, -mavx2 and the like (every later extension implies SSE3), so each
  # back end holds the same instructions, and gives the same bits, in every build.
  platform_args = ['-DSIMDVOIGT_X86_64', '-march=x86-64', '-mno-sse3']
  isa_flags += {
    'sse2': [],
    'avx2': ['-mavx2', '-mfma'],
    'avx512': ['-mavx2', '-mfma', '-mavx512f', '-mavx512cd', '-mavx512dq', '-mavx512bw',
               '-mavx512vl'],
  }
elif host_machine.cpu_family() == 'aarch64'
  platform_args = ['-DSIMDVOIGT_AARCH64']
  isa_flags += {'neon': []}
elif host_machine.cpu_family() == 'x86'
  # The x87 unit's excess precision would break the rounding that exp(-x²) relies on.
  platform_args = ['-msse2', '-mfpmath=sse']
endif

core_args = exact_math + platform_args
core_kwargs = {
  'include_directories': [public_include, private_include],
  'gnu_symbol_visibility': 'inlineshidden',
  'override_options': ['cpp_std=c++20'],
  'pic': true,
}

# The library is optimised in debug builds too. Unoptimised, it would keep copies of the standard
# library's inline functions, and the linker could give an AVX copy to baseline code, or give the
# argument checks a fast-math host's std::isfinite, which is always true.
inlined_args = core_args + (get_option('optimization') in ['2', '3'] ? [] : ['-O1'])
# GCC 12 warns of the placeholder operands in its own AVX-512 intrinsics.
backend_args = inlined_args + cpp.get_supported_arguments(
  '-Wno-psabi', '-Wno-maybe-uninitialized', '-Wno-uninitialized')
# The kernels are small functions on structs of vectors, which must all dissolve into registers.
if cpp.get_id() == 'gcc'
  backend_args += '--param=sra-max-scalarization-size-Ospeed=8192'
elif cpp.get_id() == 'clang' and get_option('b_sanitize') == 'none'
  backend_args += ['-mllvm', '-inline-threshold=5000']
endif
# UBSan's checks of every pointer would double a vector back end's compile time. The scalar one,
# from the same source, keeps them, and ASan still sees each access.
vector_args = []
if get_option('b_sanitize').contains('undefined')
  vector_args = ['-fno-sanitize=alignment,null,object-size,pointer-overflow,vptr']
endif
subdir('sum')
backends = []
foreach isa, flags : isa_flags
  backends += static_library(
    'simdvoigt_' + isa,
    'backends/ht_kernels.cpp',
    'backends/sum_kernels.cpp',
    'backends/voigt_kernels.cpp',
    cpp_args: backend_args + flags + (isa == 'scalar' ? [] : vector_args) + [
      '-DSIMDVOIGT_BACKEND="src/backends/@0@.hpp"'.format(isa),
      '-DSIMDVOIGT_TARGET=' + isa,
      '-DSIMDVOIGT_SCALAR_STRIPS=@0@'.format(get_option('strips') == 'scalar'),
    ],
    dependencies: xsimd_dep,
    kwargs: core_kwargs,
  )
endforeach

# Most of these files' compile time goes to the standard headers, so they form one translation unit.
front = static_library(
  'simdvoigt_front',
  'api/checks.cpp',
  'api/faddeeva.cpp',
  'api/hartmann_tran.cpp',
  'api/profile.cpp',
  'api/voigt.cpp',
  'api/widths.cpp',
  'backends/dispatch.cpp',
  'c/call.cpp',
  'c/hartmann_tran.cpp',
  'c/points.cpp',
  'c/voigt.cpp',
  sum_sources,
  # A short call would feel each further hop from one public function to another.
  cpp_args: inlined_args + ['-DSIMDVOIGT_BUILDING']
            + cpp.get_supported_arguments('-fno-semantic-interposition'),
  dependencies: threads_dep,
  kwargs: core_kwargs + {'override_options': ['cpp_std=c++20', 'unity=on', 'unity_size=100']},
)

# Everything in the library, for targets that link it statically whatever default_library is.
core = [front] + backends

# Linked whole instead, the parts would make the pkg-config file require xsimd.
core_objects = []
foreach part : core
  core_objects += part.extract_all_objects(recursive: false)
endforeach

# With a host's fast-math flags on its link line, the shared library would gain start-up code that
# turns on flush-to-zero in every program that loads it. Only a later -O cancels -Ofast.
exact_link = ['-fno-fast-math', '-fno-unsafe-math-optimizations', '-O2']

export_map = meson.current_source_dir() / 'exports.map'
library_link_args = cpp.get_supported_link_arguments(exact_link, '-Wl,--version-script=' + export_map)
simdvoigt_lib = library(
  'simdvoigt',
  objects: core_objects,
  link_args: library_link_args,
  link_depends: export_map,
  dependencies: threads_dep,
  version: meson.project_version(),
  install: true,
)

subdir('fortran')

simdvoigt_dep = declare_dependency(
  link_with: simdvoigt_lib,
  include_directories: public_include,
  dependencies: threads_dep,
)
meson.override_dependency('simdvoigt', simdvoigt_dep)

# What the static library needs, and a C or Fortran compiler does not link unasked.
uses_libcxx = cpp.get_define('_LIBCPP_VERSION', prefix: '#include <version>') != ''
cpp_runtime = [uses_libcxx ? '-lc++' : '-lstdc++', '-lm', '-pthread']
if host_machine.system() == 'linux'
  # Once threads are linked in, a static libgfortran calls these too. It refers to them weakly, so
  # a -static program would lack them and crash when it closes its units.
  foreach name : ['mutex_init', 'mutex_destroy', 'cond_init', 'cond_destroy', 'cond_wait',
                  'cond_broadcast']
    cpp_runtime += '-Wl,-u,pthread_' + name
  endforeach
endif

import('pkgconfig').generate(
  simdvoigt_lib,
  description: 'The Voigt and Faddeeva functions, and sums of spectral lines, in SIMD lanes',
  libraries: get_option('default_library') == 'static' ? cpp_runtime : [],
  libraries_private: cpp_runtime,
  variables: {'fortran_source': '${includedir}/simdvoigt/simdvoigt.f90'},
)

subdir('cmake')
