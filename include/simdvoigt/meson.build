install_headers('export.h', 'faddeeva.hpp', 'hartmann_tran.hpp', 'isa.hpp', 'line_sum.hpp',
                'lines.hpp', 'simdvoigt.h', 'voigt.hpp', subdir: 'simdvoigt')
