python = import('python').find_installation(pure: false)
package_dir = python.get_install_dir() / 'simdvoigt'

# The ufuncs drop the floating-point flags that they raise, so the compiler may turn their branches
# into selections, and so vectorise their loops.
loop_args = []
foreach argument : inlined_args
  loop_args += argument.endswith('maytrap') ? [] : argument
endforeach
python_loops = static_library(
  'simdvoigt_loops',
  'broadcast.cpp',
  'ht_loop.cpp',
  'library.cpp',
  'loops.cpp',
  'profile_gradient.cpp',
  'scipy_profile.cpp',
  'scipy_wofz.cpp',
  '../shapes/higher_derivatives.cpp', # Only JAX asks for these.
  cpp_args: loop_args + cpp.get_supported_arguments('-fno-trapping-math'),
  kwargs: core_kwargs,
)

# The wheel's own library: the public one, and the loops. It has no version in its name, since a wheel
# cannot hold links, and so a program that needs libsimdvoigt.so.0 never gets it instead. With
# -Bsymbolic it calls its own functions, whatever other copy the process has loaded.
python_library = shared_library(
  'simdvoigt',
  objects: core_objects + python_loops.extract_all_objects(recursive: false),
  link_args: library_link_args + cpp.get_supported_link_arguments('-Wl,-Bsymbolic'),
  link_depends: export_map,
  dependencies: threads_dep,
  install: true,
  install_dir: package_dir / 'lib',
  install_tag: 'python-runtime',
)
install_subdir(
  '../../include/simdvoigt',
  exclude_files: 'meson.build',
  install_dir: package_dir / 'include',
  install_tag: 'python-runtime',
)

# A flag, since include_directories() refuses a virtual environment inside the source tree.
numpy_include = run_command(python, '-c', 'import numpy; print(numpy.get_include())', check: true)

python_map = meson.current_source_dir() / 'exports.map'
extension_kwargs = {
  'sources': ['columns.cpp', 'module.cpp', 'scalar_calls.cpp', 'sums.cpp'],
  'cpp_args': [
    '-isystem' + numpy_include.stdout().strip(),
    '-DSIMDVOIGT_VERSION="@0@"'.format(meson.project_version()),
    '-DSIMDVOIGT_LIBRARY_FILE="@0@"'.format(import('fs').name(python_library.full_path())),
  ],
  'include_directories': [public_include, private_include],
  'dependencies': python.dependency(include_type: 'system'),
  'link_args': cpp.get_supported_link_arguments('-Wl,--version-script=' + python_map),
  'link_depends': python_map,
  'install': true,
  'install_tag': 'python-runtime',
  'subdir': 'simdvoigt',
}
if meson.version().version_compare('>=1.3.0')
  # It takes the stable ABI unless python.allow_limited_api is false, as pyproject.toml has it.
  python_extension = python.extension_module('_core', limited_api: '3.11', kwargs: extension_kwargs)
else
  python_extension = python.extension_module('_core', kwargs: extension_kwargs)
endif
alias_target('python-extension', python_extension, python_library)

python.install_sources(
  'simdvoigt/__init__.py',
  'simdvoigt/_astropy.py',
  'simdvoigt/_core.pyi',
  'simdvoigt/_derivatives.py',
  'simdvoigt/_import_hook.py',
  'simdvoigt/_jax_host.py',
  'simdvoigt/_jax_plans.py',
  'simdvoigt/_jax_primitive.py',
  'simdvoigt/_jax_sum.py',
  'simdvoigt/_library.py',
  'simdvoigt/_line_sum.py',
  'simdvoigt/_lines.py',
  'simdvoigt/_numba.py',
  'simdvoigt/_sum_arguments.py',
  'simdvoigt/_sum_calls.py',
  'simdvoigt/_sum_options.py',
  'simdvoigt/_ufunc_docs.py',
  'simdvoigt/_ufuncs.py',
  'simdvoigt/_units.py',
  'simdvoigt/jax.py',
  'simdvoigt/precise.py',
  'simdvoigt/py.typed',
  'simdvoigt/special.py',
  subdir: 'simdvoigt',
)

xsimd_includes = [meson.global_source_root() / 'subprojects/xsimd/include']
if xsimd_dep.type_name() != 'internal'
  xsimd_includes = xsimd_dep.get_variable(pkgconfig: 'includedir', cmake: 'PACKAGE_INCLUDE_DIRS',
                                          default_value: '').split(';')
endif
licence_search = run_command(python, files('xsimd_licence.py'), meson.project_source_root(),
                             xsimd_includes, check: false)
if licence_search.returncode() != 0
  error(licence_search.stderr().strip())
endif
xsimd_licence = licence_search.stdout().strip()
# A command copies it, since Meson lets no project take a subproject's file as an input.
configure_file(
  output: 'LICENSE.xsimd',
  command: [python, '-c', 'import shutil, sys; shutil.copyfile(*sys.argv[1:])', xsimd_licence,
            '@OUTPUT@'],
  install_dir: package_dir,
  install_tag: 'python-runtime',
)

if not meson.is_subproject()
  meson.add_dist_script(python, files('bundle_xsimd.py'), xsimd_dep.version(), xsimd_includes[0],
                        xsimd_licence)
endif
