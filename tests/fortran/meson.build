# The flags are gfortran's, and its sanitizers' run-time libraries do not mix with clang's.
have_fortran = (
  not meson.is_cross_build()
  and (get_option('b_sanitize') == 'none' or cpp.get_id() == 'gcc')
  and add_languages('fortran', native: false, required: false)
  and meson.get_compiler('fortran').get_id() == 'gcc'
)
if not have_fortran
  subdir_done()
endif

fortran_args = ['-std=f2008', '-pedantic', '-fcheck=bounds,recursion',
                '-ffpe-trap=invalid,zero,overflow']
fortran_modules = static_library('fortran_modules', fortran_source, 'checks.f90',
                                 fortran_args: fortran_args, dependencies: simdvoigt_dep)

fortran_programs = {}
foreach name : ['values', 'elementals', 'sums', 'sections', 'statuses', 'traps', 'openmp', 'stops',
                'plans', 'plan_statuses']
  openmp_args = name == 'openmp' ? ['-fopenmp'] : []
  fortran_programs += {name: executable(
    'fortran_' + name,
    name + '.f90',
    fortran_args: fortran_args + openmp_args,
    link_args: name == 'openmp' ? ['-lgomp'] : [], # The C++ compiler links, and may be clang.
    link_with: fortran_modules,
  )}
endforeach

foreach name : ['values', 'elementals', 'sums', 'sections', 'statuses', 'openmp', 'plans',
                'plan_statuses']
  test('fortran_' + name, fortran_programs[name], suite: 'bindings', timeout: 300)
endforeach

# It stops with an error if its steps disagree.
test('fortran_stellar_spectrum',
     executable('stellar_spectrum', '../../examples/stellar_spectrum.f90',
                fortran_args: ['-std=f2008', '-pedantic'], link_with: fortran_modules),
     suite: 'bindings', timeout: 300)

# A back end that the processor lacks gives way to the best that it has.
foreach isa : isa_flags.keys()
  test('fortran_traps_' + isa, fortran_programs['traps'], env: {'SIMDVOIGT_ISA': isa},
       suite: 'bindings', timeout: 300)
endforeach

python3 = find_program('python3')
foreach mistake, message : {
  'sizes': 'simdvoigt::voigt_batch: x, out have unequal sizes: 2, 1',
  'drop_in': 'simdvoigt::voigt_batch: y = -1 is negative',
  'inside_print': 'simdvoigt::hwhm_from_sigma: sigma = -2 is negative',
}
  test('fortran_stops_' + mistake, python3,
       args: [files('expect_stop.py'), message, fortran_programs['stops'], mistake],
       suite: 'bindings', timeout: 300)
endforeach

test('fortran_temporaries', python3,
     args: [files('temporaries.py'), fortran_source, meson.get_compiler('fortran').cmd_array()],
     suite: 'bindings', timeout: 300)
