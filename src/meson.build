subdir('sum')
backends = []
foreach isa, flags : isa_flags
  backends += static_library(
    'simdvoigt_' + isa,
    'backends/derivative_kernels.cpp',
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
  'c/columns.cpp',
  'c/hartmann_tran.cpp',
  'c/line_sum.cpp',
  'c/points.cpp',
  'c/voigt.cpp',
  'shapes/voigt_slopes.cpp',
  sum_sources,
  # A short call would feel each further hop from one public function to another.
  cpp_args: [inlined_args, omitted_args, cpp.get_supported_arguments('-fno-semantic-interposition')],
  dependencies: threads_dep,
  kwargs: core_kwargs + {'override_options': ['cpp_std=c++20', 'unity=on', 'unity_size=100']},
)

# The instruction sets of x86-64's vector ABI, by their letters there.
vector_abi_isas = {}
if host_machine.cpu_family() == 'x86_64' and cpp.get_define('__ELF__') != ''
  vector_abi_isas = {'b': 'sse2', 'c': 'avx', 'd': 'avx2', 'e': 'avx512f'}
endif
vector_variants = []
foreach letter, isa : vector_abi_isas
  doubles = {'b': 2, 'c': 4, 'd': 4, 'e': 8}[letter]
  vector_variants += static_library(
    'simdvoigt_vector_abi_' + letter,
    'c/vector_abi.cpp',
    cpp_args: inlined_args + [
      '-m' + isa,
      '-DSIMDVOIGT_ABI_LETTER=' + letter,
      '-DSIMDVOIGT_DOUBLES=@0@'.format(doubles),
      '-DSIMDVOIGT_FLOATS=@0@'.format(2 * doubles),
    ],
    kwargs: core_kwargs,
  )
endforeach

# Everything in the library, for targets that link it statically whatever default_library is.
core = [front] + backends + vector_variants

# Linked whole instead, the parts would make the pkg-config file require xsimd.
core_objects = []
foreach part : core + [first_release]
  core_objects += part.extract_all_objects(recursive: false)
endforeach

export_map = meson.current_source_dir() / 'exports.map'
library_link_args = cpp.get_supported_link_arguments(exact_link)
if host_machine.system() not in ['windows', 'darwin']
  library_link_args += cpp.get_supported_link_arguments('-Wl,--version-script=' + export_map)
endif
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
cpp_runtime = []
if compiler != 'clang-cl'
  cpp_runtime = [libstdcxx == '' ? '-lc++' : '-lstdc++', '-lm', '-pthread']
endif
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
