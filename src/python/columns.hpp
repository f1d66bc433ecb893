// Reads a dict of plain columns: numbers, and NumPy's own arrays of native, aligned doubles or
// floats. The package converts anything else, and words the complaints.
#pragma once

#include "src/python/extension.hpp"

#include <memory>

namespace simdvoigt::python {

struct Release {
  void operator()(PyObject* object) const { Py_DECREF(object); }
};
using Reference = std::unique_ptr<PyObject, Release>;

// The elements of a plain array of doubles in one or two dimensions, in C's or Fortran's order.
struct Contiguous {
  std::span<double> elements;
  bool by_layer;
  std::size_t layers, length;
  LayerOrder order;
};
std::optional<Contiguous> contiguous(PyObject* object, bool writable);

// Gathers columns, and the shape that they broadcast to. It keeps them alive, whatever another
// thread or a callback does to their dicts.
class Columns {
public:
  // `output` is memory in which no column may lie.
  explicit Columns(std::span<const double> output) : output_(output) {}

  // Each is false for an unknown key, or a column that is missing, is not plain, or does not fit.
  bool read_lines(PyObject* dict, LineTable& table);
  // Steps come second. They may add layers, but not lines.
  bool read_steps(PyObject* dict, LineSteps& steps);

  [[nodiscard]] bool by_layer() const { return by_layer_; }
  [[nodiscard]] std::size_t layers() const { return layers_; }
  [[nodiscard]] std::size_t lines() const { return lines_; }
  // Fortran's, if every column that varies with both the layer and the line has that order.
  [[nodiscard]] LayerOrder order() const {
    return tables_ > 0 && fortran_tables_ == tables_ ? LayerOrder::innermost
                                                     : LayerOrder::outermost;
  }

private:
  bool read(PyObject* object, Column& column);

  std::span<const double> output_;
  Reference lines_dict_, steps_dict_;
  bool by_layer_ = false;
  std::size_t layers_ = 1, lines_ = 1;
  int tables_ = 0, fortran_tables_ = 0;
};

// The same for a dict of arrays that take gradients, which the caller keeps alive.
bool read_gradients(PyObject* dict, LineGradients& gradients);

} // namespace simdvoigt::python
