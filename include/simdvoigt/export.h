/* Marks the names that the shared library exports. Not for use outside these headers. */
#ifndef SIMDVOIGT_EXPORT_H
#define SIMDVOIGT_EXPORT_H

#if defined(__GNUC__) && !defined(_WIN32)
#define SIMDVOIGT_EXPORT __attribute__((visibility("default")))
#else
#define SIMDVOIGT_EXPORT
#endif

#endif
