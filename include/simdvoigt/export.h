/* The attributes of exported functions. Not for use outside these headers. */
#ifndef SIMDVOIGT_EXPORT_H
#define SIMDVOIGT_EXPORT_H

/* A host on Windows needs no dllimport for functions, so one header serves both kinds of library.
 */
#if defined(SIMDVOIGT_BUILDING_DLL)
#define SIMDVOIGT_EXPORT __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define SIMDVOIGT_EXPORT __attribute__((visibility("default")))
#else
#define SIMDVOIGT_EXPORT
#endif

/* Marks members without a name, which C99 and C++ take only as an extension. */
#ifdef __GNUC__
#define SIMDVOIGT_NAMELESS __extension__
#else
#define SIMDVOIGT_NAMELESS
#endif

/* Whether the C++ headers can be used. MSVC keeps __cplusplus at its value of 1998. */
#if (defined(__cplusplus) && __cplusplus > 201703L) || (defined(_MSVC_LANG) && _MSVC_LANG > 201703L)
#define SIMDVOIGT_CXX20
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
