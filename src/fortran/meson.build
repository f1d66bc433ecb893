# A .mod file suits only the compiler that wrote it, so hosts get the source. Its includes are
# written out in place, which leaves them one file to compile or copy.
fs = import('fs')
text = fs.read('simdvoigt.f90')
foreach part : ['c_functions.inc', 'varying_y.inc', 'elementals.inc', 'sums.inc',
                'hartmann_tran.inc', 'plan_types.inc', 'columns.inc', 'plans.inc',
                'plan_checks.inc', 'drop_ins.inc', 'calling.inc']
  text = text.replace('  include \'@0@\'\n'.format(part), fs.read(part))
endforeach

# Hosts of the subproject read this variable by name.
fortran_source = configure_file(
  input: 'joined.in',
  output: 'simdvoigt.f90',
  configuration: {'TEXT': text.strip()},
  install_dir: get_option('includedir') / 'simdvoigt',
  install_tag: 'devel',
)
