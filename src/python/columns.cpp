#include "src/python/columns.hpp"

#include <cstdint>
#include <string_view>

namespace simdvoigt::python {
namespace {

// The fields that lines, steps and gradients all have. Null for any other name.
template <class Fields> auto* common_field(Fields& fields, std::string_view name) {
  return name == "center"         ? &fields.center
         : name == "strength"     ? &fields.strength
         : name == "doppler_hwhm" ? &fields.doppler_hwhm
         : name == "lorentz_hwhm" ? &fields.lorentz_hwhm
         : name == "mixing"       ? &fields.mixing
                                  : nullptr;
}

Column* further_field(LineTable& table, std::string_view name) {
  return name == "cutoff"            ? &table.cutoff
         : name == "threshold"       ? &table.threshold
         : name == "gamma2"          ? &table.gamma2
         : name == "delta2"          ? &table.delta2
         : name == "narrowing"       ? &table.narrowing
         : name == "narrowing_shift" ? &table.narrowing_shift
                                     : nullptr;
}

// Whether `take(name, value)` is true of each item.
template <class Take> bool all_items(PyObject* dict, const Take& take) {
  Py_ssize_t position = 0;
  PyObject* key = nullptr;
  PyObject* value = nullptr;
  while (dict != nullptr && PyDict_Next(dict, &position, &key, &value) != 0) {
    Py_ssize_t size = 0;
    const char* const name = PyUnicode_AsUTF8AndSize(key, &size);
    if (name == nullptr) {
      PyErr_Clear();
      return false;
    }
    if (!take(std::string_view(name, static_cast<std::size_t>(size)), value)) {
      return false;
    }
  }
  return dict != nullptr;
}

Reference own_copy(PyObject* dict) {
  if (!PyDict_CheckExact(dict)) {
    return nullptr;
  }
  Reference copy(PyDict_Copy(dict));
  if (!copy) {
    throw std::bad_alloc();
  }
  return copy;
}

// A subclass may have a unit or a mask. NumPy's own test of the byte order is the one that knows
// every spelling of the native one.
PyArrayObject* plain_array(PyObject* object) {
  auto* const array = reinterpret_cast<PyArrayObject*>(object);
  return PyArray_CheckExact(object) && PyArray_ISBEHAVED_RO(array) && PyArray_NDIM(array) <= 2
             ? array
             : nullptr;
}

struct Axis {
  std::size_t length = 1;
  std::ptrdiff_t stride = 0; // in bytes, and 0 if the axis broadcasts
};

Axis axis_from_end(PyArrayObject* array, int place) {
  const int axis = PyArray_NDIM(array) - place;
  if (axis < 0 || PyArray_DIM(array, axis) == 1) {
    return {};
  }
  return {static_cast<std::size_t>(PyArray_DIM(array, axis)), PyArray_STRIDE(array, axis)};
}

bool broadcast(std::size_t& common, std::size_t length) {
  common = common == 1 ? length : common;
  return length == 1 || length == common;
}

bool overlaps(PyArrayObject* array, std::span<const double> output) {
  if (output.empty()) {
    return false;
  }
  auto first = reinterpret_cast<std::uintptr_t>(PyArray_DATA(array));
  std::uintptr_t last = first;
  for (const Axis axis : {axis_from_end(array, 1), axis_from_end(array, 2)}) {
    if (axis.length == 0) {
      return false;
    }
    (axis.stride < 0 ? first : last) += (axis.length - 1) * static_cast<std::size_t>(axis.stride);
  }
  const auto begin = reinterpret_cast<std::uintptr_t>(output.data());
  return first < begin + output.size_bytes() && last >= begin;
}

template <class Real> bool to_column(PyArrayObject* array, Axis line, Axis layer, Column& column) {
  constexpr auto size = static_cast<std::ptrdiff_t>(sizeof(Real));
  column = Column::strided(static_cast<const Real*>(PyArray_DATA(array)), line.stride / size,
                           layer.stride / size);
  return line.stride % size == 0 && layer.stride % size == 0;
}

} // namespace

std::optional<Contiguous> contiguous(PyObject* object, bool writable) {
  PyArrayObject* const array = plain_array(object);
  if (array == nullptr || PyArray_TYPE(array) != NPY_DOUBLE || PyArray_NDIM(array) == 0 ||
      !PyArray_ISONESEGMENT(array) || (writable && !PyArray_ISWRITEABLE(array))) {
    return std::nullopt;
  }
  const std::size_t length = axis_from_end(array, 1).length;
  const std::size_t layers = axis_from_end(array, 2).length;
  return Contiguous{{static_cast<double*>(PyArray_DATA(array)), layers * length},
                    PyArray_NDIM(array) == 2,
                    layers,
                    length,
                    PyArray_IS_C_CONTIGUOUS(array) ? LayerOrder::outermost : LayerOrder::innermost};
}

bool Columns::read(PyObject* object, Column& column) {
  PyArrayObject* const array = plain_array(object);
  if (array == nullptr) {
    double number = 0;
    const bool is_number = to_real(object, number);
    column = number;
    return is_number;
  }
  const Axis line = axis_from_end(array, 1);
  const Axis layer = axis_from_end(array, 2);
  if (!broadcast(lines_, line.length) || !broadcast(layers_, layer.length) ||
      overlaps(array, output_)) {
    return false;
  }
  by_layer_ |= PyArray_NDIM(array) == 2;
  if (line.length > 1 && layer.length > 1) {
    ++tables_;
    fortran_tables_ += PyArray_IS_F_CONTIGUOUS(array) ? 1 : 0;
  }
  return PyArray_TYPE(array) == NPY_DOUBLE
             ? to_column<double>(array, line, layer, column)
             : PyArray_TYPE(array) == NPY_FLOAT && to_column<float>(array, line, layer, column);
}

bool Columns::read_lines(PyObject* dict, LineTable& table) {
  constexpr int required = 4;
  int found = 0;
  const auto take = [&](std::string_view name, PyObject* value) {
    Column* column = common_field(table, name);
    found += column != nullptr && column != &table.mixing ? 1 : 0;
    column = column != nullptr ? column : further_field(table, name);
    return column != nullptr && read(value, *column);
  };
  lines_dict_ = own_copy(dict);
  return all_items(lines_dict_.get(), take) && found == required;
}

bool Columns::read_steps(PyObject* dict, LineSteps& steps) {
  const std::size_t lines = lines_;
  const auto take = [&](std::string_view name, PyObject* value) {
    Column* const column = common_field(steps, name);
    return column != nullptr && read(value, *column);
  };
  steps_dict_ = own_copy(dict);
  return all_items(steps_dict_.get(), take) && lines_ == lines;
}

bool read_gradients(PyObject* dict, LineGradients& gradients) {
  return all_items(dict, [&](std::string_view name, PyObject* value) {
    std::span<double>* const field = common_field(gradients, name);
    const std::optional<Contiguous> array = contiguous(value, true);
    if (field == nullptr || !array) {
      return false;
    }
    *field = array->elements;
    return true;
  });
}

} // namespace simdvoigt::python
