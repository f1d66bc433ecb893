# Meson's cmake module would need CMake itself at build time.
fs = import('fs')
lib_dir = get_option('prefix') / get_option('libdir')
config_dir = get_option('libdir') / 'cmake' / 'simdvoigt'
kind = get_option('default_library')
shared_part = kind == 'both' ? simdvoigt_lib.get_shared_lib() : simdvoigt_lib
static_part = kind == 'both' ? simdvoigt_lib.get_static_lib() : simdvoigt_lib
import_name = compiler == 'clang-cl' ? 'simdvoigt.lib' : 'libsimdvoigt.dll.a'

cmake_values = {
  'CONFIG_DIR': get_option('prefix') / config_dir,
  'INCLUDE_DIR': get_option('prefix') / get_option('includedir'),
  'LIB_DIR': lib_dir,
  'SHARED_DIR': on_windows ? get_option('prefix') / get_option('bindir') : lib_dir,
  'IMPORT_NAME': on_windows ? import_name : '',
  'SHARED_NAME': kind == 'static' ? '' : fs.name(shared_part.full_path()),
  'STATIC_NAME': kind == 'shared' ? '' : fs.name(static_part.full_path()),
  'RUNTIME': ' '.join(cpp_runtime),
  'VERSION': meson.project_version(),
  'MAJOR': meson.project_version().split('.')[0],
  'POINTER_SIZE': cpp.sizeof('void*'),
}
foreach name : ['simdvoigtConfig.cmake', 'simdvoigtConfigVersion.cmake']
  configure_file(input: name + '.in', output: name, configuration: cmake_values,
                 install_dir: config_dir, install_tag: 'devel')
endforeach
