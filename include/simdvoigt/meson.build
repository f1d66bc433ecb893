install_headers('export.h', 'faddeeva.hpp', 'isa.hpp', 'lines.hpp', 'simdvoigt.h', 'voigt.hpp',
                subdir: 'simdvoigt')
