install_headers('export.h', 'faddeeva.hpp', 'isa.hpp', 'lines.hpp', 'voigt.hpp', subdir: 'simdvoigt')
