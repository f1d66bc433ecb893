# An outside project in the one language LANGUAGE, which builds SOURCE.
cmake_minimum_required(VERSION 3.16)
project(host LANGUAGES ${LANGUAGE})

find_package(simdvoigt ${WANTED_VERSION} REQUIRED)
# Another part of a large project may ask again.
find_package(simdvoigt REQUIRED)

set(LIBRARY simdvoigt::simdvoigt CACHE STRING "The target to link")
add_executable(host ${SOURCE})
target_link_libraries(host PRIVATE ${LIBRARY})
if(LANGUAGE STREQUAL "Fortran")
  target_sources(host PRIVATE ${simdvoigt_FORTRAN_SOURCE})
endif()

if(BUNDLE)
  set_property(TARGET host PROPERTY INSTALL_RPATH "$ORIGIN/../lib")
  install(TARGETS host DESTINATION bin)
  install(IMPORTED_RUNTIME_ARTIFACTS ${LIBRARY} DESTINATION lib)
endif()
