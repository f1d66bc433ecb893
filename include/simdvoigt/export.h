/* The attributes of exported functions. Not for use outside these headers. */
#ifndef SIMDVOIGT_EXPORT_H
#define SIMDVOIGT_EXPORT_H

#if defined(__GNUC__) && !defined(_WIN32)
#define SIMDVOIGT_EXPORT __attribute__((visibility("default")))
#else
#define SIMDVOIGT_EXPORT
#endif

/* Marks a function of its arguments alone. With x86-64's vector ABI it also has variants that take
 * whole registers, which GCC calls from the loops that it vectorises. Where the function is
 * defined, that attribute would make GCC write variants of its own. */
#if defined(__GNUC__) && !defined(__clang__) && !defined(__INTEL_COMPILER) &&                      \
    !defined(__NVCOMPILER) && !defined(__CUDACC__) && __GNUC__ >= 6 && defined(__x86_64__) &&      \
    defined(__ELF__) && !defined(SIMDVOIGT_BUILDING)
#define SIMDVOIGT_VECTORISABLE __attribute__((__simd__("notinbranch"), __const__, __nothrow__))
#elif defined(__GNUC__) && !defined(SIMDVOIGT_BUILDING)
#define SIMDVOIGT_VECTORISABLE __attribute__((__const__, __nothrow__))
#else
#define SIMDVOIGT_VECTORISABLE
#endif

#endif
