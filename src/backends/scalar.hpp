// Any processor, one point at a time.
#pragma once

#define SIMDVOIGT_FUSED false
#define SIMDVOIGT_DIVIDES true
