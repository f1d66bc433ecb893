// What the files of the extension simdvoigt._core share. simdvoigt/_core.pyi describes its
// functions.
#pragma once

#define PY_SSIZE_T_CLEAN
#include <Python.h>

// module.cpp fills NumPy's tables of functions, and the other files share them.
#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
#define NPY_TARGET_VERSION NPY_1_23_API_VERSION // which NumPy 1.24 shares
#define PY_ARRAY_UNIQUE_SYMBOL simdvoigt_array_api
#define PY_UFUNC_UNIQUE_SYMBOL simdvoigt_ufunc_api
#ifndef SIMDVOIGT_IMPORTS_NUMPY
#define NO_IMPORT
#endif
#include <numpy/arrayobject.h>
#include <numpy/ufuncobject.h>

#include "src/python/library.hpp"

namespace simdvoigt::python {

// The package attaches it before any other call.
const Library& library();

// Speeds up a ufunc's calls on plain numbers. The data of its first loop must be Variant::point for
// doubles.
void add_scalar_calls(PyObject* ufunc);

// False for anything that NumPy would not take as a double, or that may override the ufunc.
inline bool to_real(PyObject* object, double& value) {
  if (PyFloat_CheckExact(object) || Py_IS_TYPE(object, &PyDoubleArrType_Type)) {
    value = PyFloat_AsDouble(object);
    return true;
  }
  int overflow = 1;
  if (PyLong_CheckExact(object)) {
    value = static_cast<double>(PyLong_AsLongLongAndOverflow(object, &overflow));
  }
  return overflow == 0;
}

// Each may throw, or return null with a Python error set.
PyObject* make_plan(PyObject* args);
PyObject* grid_of_plan(PyObject* capsule);
PyObject* add_to_spectrum(PyObject* args);
PyObject* write_gradients(PyObject* args);

} // namespace simdvoigt::python
