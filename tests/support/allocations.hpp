#pragma once

#include <cstddef>

namespace simdvoigt::test {

// The bytes that all threads have asked of operator new so far, whether freed since or not.
std::size_t bytes_allocated();

} // namespace simdvoigt::test
