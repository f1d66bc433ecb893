// The extension simdvoigt._core. simdvoigt/_core.pyi describes its functions.
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
#include <numpy/arrayobject.h>
#include <numpy/ufuncobject.h>

#include "src/python/loops.hpp"

#include <simdvoigt/isa.hpp>
#include <simdvoigt/lines.hpp>

#include <list>
#include <memory>
#include <stdexcept>
#include <string>

namespace simdvoigt::python {
namespace {

// The one place that turns C++ exceptions into Python's.
template <PyObject* (*function)(PyObject*)>
PyObject* guarded(PyObject* /*module*/, PyObject* args) {
  try {
    return function(args);
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::logic_error& error) {
    PyErr_SetString(PyExc_ValueError, error.what());
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_RuntimeError, error.what());
  }
  return nullptr;
}

Accuracy accuracy_of(int precise) { return precise != 0 ? Accuracy::precise : Accuracy::standard; }

PyObject* make_ufunc(PyObject* args) {
  const char* name = nullptr;
  int precise = 0;
  const char* doc = nullptr;
  if (PyArg_ParseTuple(args, "sps", &name, &precise, &doc) == 0) {
    return nullptr;
  }
  const Ufunc& ufunc = find_ufunc(name, accuracy_of(precise));

  // NumPy keeps pointers to these for as long as the ufunc lives.
  struct Tables {
    std::string doc, types;
    std::vector<PyUFuncGenericFunction> loops;
    std::vector<void*> data;
  };
  static std::list<Tables> kept;
  Tables& tables = kept.emplace_back(Tables{doc, {}, ufunc.loops, {}});
  for (const char type : ufunc.types) {
    PyArray_Descr* const descriptor = PyArray_DescrFromType(type);
    tables.types.append(ufunc.inputs + ufunc.outputs, static_cast<char>(descriptor->type_num));
    tables.data.push_back(nullptr);
    Py_DECREF(descriptor);
  }
  return PyUFunc_FromFuncAndData(tables.loops.data(), tables.data.data(), tables.types.data(),
                                 static_cast<int>(tables.loops.size()), ufunc.inputs, ufunc.outputs,
                                 PyUFunc_None, ufunc.name.data(), tables.doc.c_str(), 0);
}

template <class T> std::span<T> elements(PyArrayObject* array) {
  if (PyArray_TYPE(array) != NPY_DOUBLE ||
      !(std::is_const_v<T> ? PyArray_ISCARRAY_RO(array) : PyArray_ISCARRAY(array))) {
    throw std::invalid_argument("simdvoigt._core takes contiguous arrays of float64");
  }
  return {static_cast<T*>(PyArray_DATA(array)), PyArray_NBYTES(array) / sizeof(T)};
}

// A converter for PyArg_ParseTuple, from a number or None.
int to_optional(PyObject* object, void* result) {
  if (object != Py_None) {
    *static_cast<std::optional<double>*>(result) = PyFloat_AsDouble(object);
  }
  return PyErr_Occurred() == nullptr ? 1 : 0;
}

// Lets other Python threads run while the result lives.
auto release_gil() {
  return std::unique_ptr<PyThreadState, void (*)(PyThreadState*)>(PyEval_SaveThread(),
                                                                  PyEval_RestoreThread);
}

PyObject* add_packed_lines(PyObject* args) {
  PyArrayObject* grid = nullptr;
  PyArrayObject* lines = nullptr;
  PyArrayObject* spectrum = nullptr;
  SumOptions options;
  int pedestal = 0;
  int direct = 0;
  int precise = 0;
  if (PyArg_ParseTuple(args, "O!O!O!O&O&pppi", &PyArray_Type, &grid, &PyArray_Type, &lines,
                       &PyArray_Type, &spectrum, to_optional, &options.cutoff, to_optional,
                       &options.cutoff_halfwidths, &pedestal, &direct, &precise,
                       &options.threads) == 0) {
    return nullptr;
  }
  options.subtract_pedestal = pedestal != 0;
  options.method = direct != 0 ? SumMethod::direct : SumMethod::automatic;
  options.accuracy = accuracy_of(precise);
  static_assert(sizeof(Line) == 4 * sizeof(double));
  const auto points = elements<const double>(grid);
  const auto rows = elements<const Line>(lines);
  const auto sums = elements<double>(spectrum);
  {
    const auto released = release_gil();
    add_lines(points, rows, sums, options);
  }
  Py_RETURN_NONE;
}

PyObject* isa_name(PyObject* /*args*/) { return PyUnicode_FromString(active_isa().data()); }

PyMethodDef methods[] = {
    {"make_ufunc", guarded<make_ufunc>, METH_VARARGS, nullptr},
    {"add_lines", guarded<add_packed_lines>, METH_VARARGS, nullptr},
    {"active_isa", guarded<isa_name>, METH_NOARGS, nullptr},
    {},
};

PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, "simdvoigt._core", nullptr, -1, methods, {}, {}, {}, {}};

} // namespace
} // namespace simdvoigt::python

// NOLINTNEXTLINE(bugprone-reserved-identifier): Python derives this name from the module's.
PyMODINIT_FUNC PyInit__core() {
  if (_import_array() < 0 || _import_umath() < 0) {
    return nullptr;
  }
  PyObject* module = PyModule_Create(&simdvoigt::python::definition);
  if (module != nullptr && PyModule_AddStringConstant(module, "version", SIMDVOIGT_VERSION) < 0) {
    Py_CLEAR(module);
  }
  return module;
}
