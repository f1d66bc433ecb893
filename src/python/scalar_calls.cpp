// NumPy takes over a microsecond to wrap a ufunc's numbers in arrays, which is many times the work.
// So a call with plain numbers and no keywords goes straight to the function of one point.
#include "src/python/extension.hpp"

#include <cstdint>
#include <type_traits>
#include <utility>

namespace simdvoigt::python {
namespace {

// Python 3.11's stable ABI has no names for vectorcall's type, nor for the flag in its count.
using Vectorcall = PyObject* (*)(PyObject*, PyObject* const*, std::size_t, PyObject*);
constexpr std::size_t count_bits = SIZE_MAX >> 1;

Vectorcall numpys_call = nullptr;

template <int type> PyObject* numpy_scalar(double* value) {
  static PyArray_Descr* const descriptor = PyArray_DescrFromType(type);
  return PyArray_Scalar(value, descriptor, nullptr);
}

PyObject* call_real(const void* point, PyObject* const* args, int count) {
  double v[3] = {};
  for (int k = 0; k < count; ++k) {
    if (!to_real(args[k], v[k])) {
      return nullptr;
    }
  }
  void* const function = const_cast<void*>(point);
  double value =
      count == 2 ? reinterpret_cast<double (*)(double, double)>(function)(v[0], v[1])
                 : reinterpret_cast<double (*)(double, double, double)>(function)(v[0], v[1], v[2]);
  return numpy_scalar<NPY_DOUBLE>(&value);
}

PyObject* call_complex(const void* point, PyObject* argument) {
  double z[2] = {};
  if (PyComplex_CheckExact(argument) || Py_IS_TYPE(argument, &PyCDoubleArrType_Type)) {
    z[0] = PyComplex_RealAsDouble(argument);
    z[1] = PyComplex_ImagAsDouble(argument);
  } else if (!to_real(argument, z[0])) {
    return nullptr;
  }
  double w[2];
  reinterpret_cast<void (*)(double, double, double*)>(const_cast<void*>(point))(z[0], z[1], w);
  return numpy_scalar<NPY_CDOUBLE>(w);
}

PyObject* call(PyObject* self, PyObject* const* args, std::size_t count, PyObject* keywords) {
  const auto& ufunc = *reinterpret_cast<PyUFuncObject*>(self);
  PyObject* result = nullptr;
  if (keywords == nullptr && (count & count_bits) == static_cast<std::size_t>(ufunc.nin)) {
    const void* const point = ufunc.data[0];
    result = ufunc.nin == 1 ? call_complex(point, args[0]) : call_real(point, args, ufunc.nin);
  }
  const bool handled = result != nullptr || PyErr_Occurred() != nullptr;
  return handled ? result : numpys_call(self, args, count, keywords);
}

} // namespace

void add_scalar_calls(PyObject* ufunc) {
  auto& slot = reinterpret_cast<PyUFuncObject*>(ufunc)->vectorcall;
  using Slot = std::remove_reference_t<decltype(slot)>;
  numpys_call = reinterpret_cast<Vectorcall>(std::exchange(slot, reinterpret_cast<Slot>(call)));
}

} // namespace simdvoigt::python
