python = import('python').find_installation(pure: false)

# A flag, since include_directories() refuses a virtual environment inside the source tree.
numpy_include = run_command(python, '-c', 'import numpy; print(numpy.get_include())', check: true)

python_map = meson.current_source_dir() / 'exports.map'
python_loops = static_library(
  'simdvoigt_loops',
  'loops.cpp',
  'scipy_profile.cpp',
  cpp_args: core_args,
  kwargs: core_kwargs,
)
python_extension = python.extension_module(
  '_core',
  'module.cpp',
  cpp_args: [
    '-isystem' + numpy_include.stdout().strip(),
    '-DSIMDVOIGT_VERSION="@0@"'.format(meson.project_version()),
  ],
  include_directories: [public_include, private_include],
  dependencies: [python.dependency(include_type: 'system'), threads_dep],
  link_with: [python_loops] + core,
  link_args: cpp.get_supported_link_arguments('-Wl,--version-script=' + python_map),
  link_depends: python_map,
  install: true,
  install_tag: 'python-runtime',
  subdir: 'simdvoigt',
)
alias_target('python-extension', python_extension)

python.install_sources(
  'simdvoigt/__init__.py',
  'simdvoigt/_core.pyi',
  'simdvoigt/_lines.py',
  'simdvoigt/_ufuncs.py',
  'simdvoigt/precise.py',
  'simdvoigt/py.typed',
  subdir: 'simdvoigt',
)
