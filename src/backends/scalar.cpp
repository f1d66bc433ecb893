// Any processor, one point at a time.
#define SIMDVOIGT_FUSED false

#include "src/backends/instantiate.hpp"
