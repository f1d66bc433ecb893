// What the files of the extension simdvoigt._core share. simdvoigt/_core.pyi describes its
// functions.
#pragma once

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "src/python/library.hpp"

namespace simdvoigt::python {

// The package attaches it before any other call.
const Library& library();

// It may throw, or return null with a Python error set.
PyObject* add_to_spectrum(PyObject* args);

} // namespace simdvoigt::python
