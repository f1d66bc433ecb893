project('doctest', version: '2.4.12', license: 'MIT')

# The header is included as <doctest/doctest.h>, as it is from the system.
meson.override_dependency('doctest', declare_dependency(include_directories: '.'))
