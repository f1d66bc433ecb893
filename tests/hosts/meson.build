# Outside projects are built and run as on Linux, and without this build's instrumentation.
if (meson.is_cross_build() or meson.is_subproject() or host_machine.system() != 'linux'
    or get_option('b_sanitize') != 'none' or get_option('b_coverage') or not have_c)
  subdir_done()
endif
foreach tool : ['cmake', 'pkg-config', 'readelf']
  if not find_program(tool, required: get_option('tests')).found()
    subdir_done()
  endif
endforeach

reference_bits = executable('reference_bits', 'project/bits.cpp', dependencies: simdvoigt_dep)
hosts_environment = {
  'BUILD_ROOT': meson.project_build_root(),
  'LIBRARY_KIND': get_option('default_library'),
  'REFERENCE_BITS': reference_bits.full_path(),
  'MESON': find_program('meson').full_path(),
  'CXX': ' '.join(cpp.cmd_array()),
  'CC': ' '.join(meson.get_compiler('c').cmd_array()),
  'FC': have_fortran ? ' '.join(meson.get_compiler('fortran').cmd_array()) : '',
}

# The subproject compiles the whole library, so it starts first.
foreach name, priority : {'as_subproject': 100, 'as_installed': 0}
  test('hosts_' + name, find_program('python3'), args: files(name + '.py'),
       env: hosts_environment, depends: [reference_bits, shared_part, static_part],
       suite: 'hosts', priority: priority, timeout: 1200)
endforeach
