# An outside project. The test adds subprojects/simdvoigt, and the host.* from docs/start.md.
project('host', 'cpp', 'c', default_options: ['cpp_std=c++20'])

simdvoigt = dependency('simdvoigt', fallback: 'simdvoigt')

executable('bits', 'bits.cpp', dependencies: simdvoigt)
executable('underflow', 'underflow.cpp', dependencies: simdvoigt)
executable('host_cpp', 'host.cpp', dependencies: simdvoigt)
executable('host_c', 'host.c', dependencies: simdvoigt)
if import('fs').exists('host.f90')
  add_languages('fortran', native: false)
  holder = simdvoigt.type_name() == 'internal' ? subproject('simdvoigt') : simdvoigt
  executable('host_fortran', holder.get_variable('fortran_source'), 'host.f90',
             dependencies: simdvoigt)
endif
