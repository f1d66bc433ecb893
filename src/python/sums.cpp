// The sums of lines, read from NumPy's arrays where they lie, and run without the GIL.
#include "src/python/extension.hpp"

#include <chrono>
#include <deque>
#include <stdexcept>
#include <thread>

namespace simdvoigt::python {
namespace {

// An array of float64 with at most two dimensions, the layers and the lines or points.
class Array {
public:
  Array(PyObject* object, int flags) {
    if (PyObject_GetBuffer(object, &view_, flags | PyBUF_FORMAT) < 0) {
      PyErr_Clear();
      refuse();
    }
    if (std::string_view(view_.format) != "d" || view_.ndim < 1 || view_.ndim > 2) {
      PyBuffer_Release(&view_);
      refuse();
    }
  }
  Array(const Array&) = delete;
  Array& operator=(const Array&) = delete;
  ~Array() { PyBuffer_Release(&view_); }

  [[nodiscard]] std::size_t layers() const { return view_.ndim == 2 ? view_.shape[0] : 1; }
  [[nodiscard]] std::size_t length() const { return view_.shape[view_.ndim - 1]; }

  [[nodiscard]] LayerOrder order() const {
    return PyBuffer_IsContiguous(&view_, 'C') != 0 ? LayerOrder::outermost : LayerOrder::innermost;
  }

  // For a contiguous array.
  [[nodiscard]] std::span<double> elements() const { return {data(), layers() * length()}; }

  // An axis with one element holds for every line, or every layer.
  [[nodiscard]] Column column(std::size_t layer_count, std::size_t line_count) const {
    if ((layers() != 1 && layers() != layer_count) || (length() != 1 && length() != line_count)) {
      refuse();
    }
    constexpr std::ptrdiff_t size = sizeof(double);
    return Column::strided(data(), length() == 1 ? 0 : view_.strides[view_.ndim - 1] / size,
                           layers() == 1 ? 0 : view_.strides[0] / size);
  }

private:
  [[nodiscard]] double* data() const { return static_cast<double*>(view_.buf); }
  [[noreturn]] static void refuse() {
    throw std::invalid_argument("simdvoigt._core takes aligned arrays of float64 that fit");
  }

  Py_buffer view_{};
};

// Lets other Python threads run for as long as it lives, and watches the sum meanwhile.
class Watch {
public:
  explicit Watch(PyObject* progress) : progress_(progress), state_(PyEval_SaveThread()) {}
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;
  ~Watch() { take_gil(); }

  // Runs the handlers of signals, then `progress`. False if one raised, and its error is then set.
  bool goes_on(double fraction_done) {
    // A busy Python thread keeps the GIL for milliseconds, so it is not asked for more than needed.
    constexpr std::chrono::milliseconds signal_interval(100);
    const auto now = std::chrono::steady_clock::now();
    if (failed_ || (progress_ == Py_None && now - last_look_ < signal_interval)) {
      return !failed_;
    }
    last_look_ = now;
    take_gil();
    failed_ = PyErr_CheckSignals() < 0;
    if (!failed_ && progress_ != Py_None) {
      PyObject* const result = PyObject_CallFunction(progress_, "d", fraction_done);
      failed_ = result == nullptr;
      Py_XDECREF(result);
    }
    state_ = PyEval_SaveThread();
    return !failed_;
  }

private:
  void take_gil() const noexcept {
    try {
      PyEval_RestoreThread(state_);
    } catch (...) {
      // As the interpreter ends, it unwinds a daemon thread that asks for the GIL. That would abort
      // the process in the frames of a sum, so the thread waits here for the end instead.
      for (;;) {
        std::this_thread::sleep_for(std::chrono::hours(1));
      }
    }
  }

  PyObject* progress_;
  PyThreadState* state_;
  std::chrono::steady_clock::time_point last_look_ = std::chrono::steady_clock::now();
  bool failed_ = false;
};

// A converter for PyArg_ParseTuple, from a number or None.
int to_optional(PyObject* object, void* result) {
  if (object != Py_None) {
    *static_cast<std::optional<double>*>(result) = PyFloat_AsDouble(object);
  }
  return PyErr_Occurred() == nullptr ? 1 : 0;
}

// The same, from the tuple that _core.pyi calls Options.
int to_options(PyObject* tuple, void* result) {
  auto& options = *static_cast<SumOptions*>(result);
  int pedestal = 0;
  int direct = 0;
  int precise = 0;
  const int parsed = PyArg_ParseTuple(tuple, "O&O&dpppi", to_optional, &options.cutoff, to_optional,
                                      &options.cutoff_halfwidths, &options.threshold, &pedestal,
                                      &direct, &precise, &options.threads);
  options.subtract_pedestal = pedestal != 0;
  options.method = direct != 0 ? SumMethod::direct : SumMethod::automatic;
  options.accuracy = precise != 0 ? Accuracy::precise : Accuracy::standard;
  return parsed;
}

} // namespace

PyObject* add_to_spectrum(PyObject* args) {
  const char* name = nullptr;
  PyObject* grid_object = nullptr;
  PyObject* fields = nullptr;
  Py_ssize_t count = 0;
  PyObject* spectrum_object = nullptr;
  SumOptions options;
  PyObject* progress = nullptr;
  if (PyArg_ParseTuple(args, "sOO!nOO&O", &name, &grid_object, &PyList_Type, &fields, &count,
                       &spectrum_object, to_options, &options, &progress) == 0) {
    return nullptr;
  }
  const Array grid(grid_object, PyBUF_C_CONTIGUOUS);
  const Array spectrum(spectrum_object, PyBUF_ANY_CONTIGUOUS | PyBUF_WRITABLE);
  std::deque<Array> arrays;
  for (Py_ssize_t field = 0; field < PyList_Size(fields); ++field) {
    arrays.emplace_back(PyList_GetItem(fields, field), PyBUF_STRIDES);
  }
  const auto column = [&](int field) { return arrays.at(field).column(spectrum.layers(), count); };
  const std::string_view sum = name;
  SumCall call{.function = name,
               .lines = {static_cast<std::size_t>(count), spectrum.layers(), column(0), column(1),
                         column(2), column(3)},
               .by_layer = sum == "add_lines_by_layer",
               .order = spectrum.order(),
               .spectra = spectrum.elements()};
  if (arrays.size() > sizeof(Line) / sizeof(double)) {
    call.lines.gamma2 = column(4);
    call.lines.delta2 = column(5);
    call.lines.narrowing = column(6);
    call.lines.narrowing_shift = column(7);
    call.lines.mixing = column(8);
  }
  {
    Watch watch(progress);
    call.monitor = [&](double fraction_done) { return watch.goes_on(fraction_done); };
    library().sum_once(grid.elements(),
                       sum == "add_lines_binned" ? Sampling::bins : Sampling::points, options,
                       call);
  }
  return PyErr_Occurred() == nullptr ? Py_NewRef(Py_None) : nullptr;
}

} // namespace simdvoigt::python
