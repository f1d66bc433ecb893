# An outside project in the one language LANGUAGE, which builds SOURCE.
cmake_minimum_required(VERSION 3.16)
project(host LANGUAGES ${LANGUAGE})

find_package(simdvoigt ${WANTED_VERSION} REQUIRED)
# Another part of a large project may ask again.
find_package(simdvoigt REQUIRED)

add_executable(host ${SOURCE})
target_link_libraries(host PRIVATE simdvoigt::simdvoigt)
if(LANGUAGE STREQUAL "Fortran")
  target_sources(host PRIVATE ${simdvoigt_FORTRAN_SOURCE})
endif()
