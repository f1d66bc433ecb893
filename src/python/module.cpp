// The extension's entry point, and its ufuncs.
#define SIMDVOIGT_IMPORTS_NUMPY
#include "src/python/extension.hpp"

#include <list>
#include <mutex>
#include <stdexcept>
#include <string>

namespace simdvoigt::python {
namespace {

const Library* attached = nullptr;

void set_error(Failure failure, const char* message) {
  if (failure == Failure::memory) {
    PyErr_NoMemory();
  } else {
    PyErr_SetString(failure == Failure::value ? PyExc_ValueError : PyExc_RuntimeError, message);
  }
}

// The one place that turns C++ exceptions into Python's.
template <PyObject* (*function)(PyObject*)>
PyObject* guarded(PyObject* /*module*/, PyObject* args) {
  PyObject* result = nullptr;
  const auto call = [&] { result = function(args); };
  const auto in_extension = [&] { run_reporting(std::ref(call), set_error); };
  (attached != nullptr ? attached->run_reporting : run_reporting)(std::ref(in_extension),
                                                                  set_error);
  return result;
}

PyObject* attach(PyObject* address) {
  attached = static_cast<const Library*>(PyLong_AsVoidPtr(address));
  return PyErr_Occurred() == nullptr ? Py_NewRef(Py_None) : nullptr;
}

PyObject* make_ufunc(PyObject* args) {
  const char* name = nullptr;
  const char* doc = nullptr;
  if (PyArg_ParseTuple(args, "ss", &name, &doc) == 0) {
    return nullptr;
  }
  const Ufunc& ufunc = library().find_ufunc(name);

  // NumPy keeps pointers to these for as long as the ufunc lives.
  struct Tables {
    std::string name, doc, types;
    std::vector<PyUFuncGenericFunction> loops;
    std::vector<void*> data;
  };
  static std::list<Tables> kept;
  static std::mutex keeping; // for builds of Python without the GIL
  std::unique_lock lock(keeping);
  Tables& tables =
      kept.emplace_back(Tables{ufunc.name.substr(ufunc.name.find('.') + 1), doc, {}, {}, {}});
  lock.unlock();
  for (const Variant& variant : ufunc.variants) {
    PyArray_Descr* const descriptor = PyArray_DescrFromType(variant.type);
    const auto type = static_cast<char>(descriptor->type_num);
    Py_DECREF(descriptor);
    tables.types.append(ufunc.inputs + ufunc.outputs - variant.complex_operands, type);
    tables.types.append(variant.complex_operands, NPY_CDOUBLE);
    tables.loops.push_back(variant.loop);
    if (variant.type == 'd' || variant.type == 'D') {
      tables.data.assign(ufunc.variants.size(), const_cast<void*>(variant.point));
    }
  }
  PyObject* const made =
      PyUFunc_FromFuncAndData(tables.loops.data(), tables.data.data(), tables.types.data(),
                              static_cast<int>(tables.loops.size()), ufunc.inputs, ufunc.outputs,
                              PyUFunc_None, tables.name.c_str(), tables.doc.c_str(), 0);
  if (made != nullptr && tables.data.front() != nullptr) {
    add_scalar_calls(made);
  }
  return made;
}

PyObject* addresses(PyObject* args) {
  const char* name = nullptr;
  int type = 0;
  if (PyArg_ParseTuple(args, "sC", &name, &type) == 0) {
    return nullptr;
  }
  for (const Variant& variant : library().find_ufunc(name).variants) {
    if (variant.type == type) {
      return Py_BuildValue("NN", PyLong_FromVoidPtr(reinterpret_cast<void*>(variant.loop)),
                           PyLong_FromVoidPtr(const_cast<void*>(variant.point)));
    }
  }
  throw std::invalid_argument(std::string(name) + " has no loop of that type");
}

PyObject* address_of_run_over_axes(PyObject* /*args*/) {
  return PyLong_FromVoidPtr(reinterpret_cast<void*>(library().run_over_axes));
}

PyObject* isa_name(PyObject* /*args*/) {
  return PyUnicode_FromString(library().active_isa().data());
}

PyMethodDef methods[] = {
    {"attach", guarded<attach>, METH_O, nullptr},
    {"make_ufunc", guarded<make_ufunc>, METH_VARARGS, nullptr},
    {"addresses", guarded<addresses>, METH_VARARGS, nullptr},
    {"address_of_run_over_axes", guarded<address_of_run_over_axes>, METH_NOARGS, nullptr},
    {"make_plan", guarded<make_plan>, METH_VARARGS, nullptr},
    {"grid_of_plan", guarded<grid_of_plan>, METH_O, nullptr},
    {"add_to_spectrum", guarded<add_to_spectrum>, METH_VARARGS, nullptr},
    {"write_gradients", guarded<write_gradients>, METH_VARARGS, nullptr},
    {"active_isa", guarded<isa_name>, METH_NOARGS, nullptr},
    {},
};

PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, "simdvoigt._core", nullptr, -1, methods, {}, {}, {}, {}};

} // namespace

const Library& library() {
  if (attached == nullptr) {
    throw std::runtime_error("simdvoigt._core has no library attached");
  }
  return *attached;
}

} // namespace simdvoigt::python

// NOLINTNEXTLINE(bugprone-reserved-identifier): Python derives this name from the module's.
PyMODINIT_FUNC PyInit__core() {
  if (_import_array() < 0 || _import_umath() < 0) {
    return nullptr;
  }
  PyObject* module = PyModule_Create(&simdvoigt::python::definition);
  if (module != nullptr &&
      (PyModule_AddStringConstant(module, "version", SIMDVOIGT_VERSION) < 0 ||
       PyModule_AddStringConstant(module, "library_file", SIMDVOIGT_LIBRARY_FILE) < 0)) {
    Py_CLEAR(module);
  }
#ifdef Py_GIL_DISABLED
  if (module != nullptr && PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED) < 0) {
    Py_CLEAR(module);
  }
#endif
  return module;
}
