// NumPy takes over a microsecond to wrap a ufunc's numbers in arrays, which is many times the work.
// So a call with plain numbers and no keywords goes straight to the function of one point.
#include "src/python/extension.hpp"

#include <utility>

namespace simdvoigt::python {
namespace {

vectorcallfunc numpys_call = nullptr;

// False for anything that NumPy would not take as a double, or that may override the ufunc.
bool to_real(PyObject* object, double& value) {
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

PyObject* call_real(const void* point, PyObject* const* args, int count) {
  double v[3] = {};
  for (int k = 0; k < count; ++k) {
    if (!to_real(args[k], v[k])) {
      return nullptr;
    }
  }
  void* const function = const_cast<void*>(point);
  const double value =
      count == 2 ? reinterpret_cast<double (*)(double, double)>(function)(v[0], v[1])
                 : reinterpret_cast<double (*)(double, double, double)>(function)(v[0], v[1], v[2]);
  PyObject* const result = PyArrayScalar_New(Double);
  if (result != nullptr) {
    PyArrayScalar_ASSIGN(result, Double, value);
  }
  return result;
}

PyObject* call_complex(const void* point, PyObject* argument) {
  double z[2] = {};
  if (PyComplex_CheckExact(argument) || Py_IS_TYPE(argument, &PyCDoubleArrType_Type)) {
    z[0] = PyComplex_RealAsDouble(argument);
    z[1] = PyComplex_ImagAsDouble(argument);
  } else if (!to_real(argument, z[0])) {
    return nullptr;
  }
  PyObject* const result = PyArrayScalar_New(CDouble);
  if (result != nullptr) {
    auto* const w = reinterpret_cast<double*>(&PyArrayScalar_VAL(result, CDouble));
    reinterpret_cast<void (*)(double, double, double*)>(const_cast<void*>(point))(z[0], z[1], w);
  }
  return result;
}

PyObject* call(PyObject* self, PyObject* const* args, std::size_t count, PyObject* keywords) {
  const auto& ufunc = *reinterpret_cast<PyUFuncObject*>(self);
  PyObject* result = nullptr;
  if (keywords == nullptr && PyVectorcall_NARGS(count) == ufunc.nin) {
    const void* const point = ufunc.data[0];
    result = ufunc.nin == 1 ? call_complex(point, args[0]) : call_real(point, args, ufunc.nin);
  }
  const bool handled = result != nullptr || PyErr_Occurred() != nullptr;
  return handled ? result : numpys_call(self, args, count, keywords);
}

} // namespace

void add_scalar_calls(PyObject* ufunc) {
  numpys_call = std::exchange(reinterpret_cast<PyUFuncObject*>(ufunc)->vectorcall, call);
}

} // namespace simdvoigt::python
