// The sums of lines, read from NumPy's arrays where they lie, and run without the GIL.
#include "src/python/columns.hpp"
#include "src/python/watch.hpp"

#include <mutex>
#include <stdexcept>

namespace simdvoigt::python {
namespace {

// What _core.pyi calls a Setting, or a Plan if it has `plan`.
struct Target {
  std::span<const double> grid;
  Sampling sampling = Sampling::points;
  SumOptions options;
  SumPlan* plan = nullptr;
  // Other threads wait for this. A callback that uses its own plan passes, and the plan refuses it.
  std::recursive_timed_mutex turn;

  [[nodiscard]] std::size_t points() const {
    return sampling == Sampling::bins && !grid.empty() ? grid.size() - 1 : grid.size();
  }
};

constexpr const char* capsule_name = "simdvoigt._core.Plan";

[[noreturn]] void refuse() {
  throw std::invalid_argument("simdvoigt._core takes plain arrays that fit");
}

// A converter for PyArg_ParseTuple, from a number or None.
int to_optional(PyObject* object, void* result) {
  if (object != Py_None) {
    *static_cast<std::optional<double>*>(result) = PyFloat_AsDouble(object);
  }
  return PyErr_Occurred() == nullptr ? 1 : 0;
}

void read_setting(PyObject* setting, Target& target) {
  SumOptions& options = target.options;
  PyObject* grid_object = nullptr;
  int bins = 0;
  int pedestal = 0;
  int direct = 0;
  int precise = 0;
  const int parsed =
      PyArg_ParseTuple(setting, "Op(O&O&dpppi)", &grid_object, &bins, to_optional, &options.cutoff,
                       to_optional, &options.cutoff_halfwidths, &options.threshold, &pedestal,
                       &direct, &precise, &options.threads);
  const std::optional<Contiguous> grid =
      parsed != 0 ? contiguous(grid_object, false) : std::nullopt;
  if (!grid) {
    refuse();
  }
  target.grid = grid->elements;
  target.sampling = bins != 0 ? Sampling::bins : Sampling::points;
  options.subtract_pedestal = pedestal != 0;
  options.method = direct != 0 ? SumMethod::direct : SumMethod::automatic;
  options.accuracy = precise != 0 ? Accuracy::precise : Accuracy::standard;
}

Target& plan_in(PyObject* capsule) {
  auto* const target = static_cast<Target*>(PyCapsule_GetPointer(capsule, capsule_name));
  if (target == nullptr) {
    refuse();
  }
  return *target;
}

void delete_target(Target* target) {
  if (target->plan != nullptr) {
    library().delete_plan(target->plan);
  }
  delete target;
}

// False if a signal's handler or `progress` raised.
bool run(Target& target, SumCall& call, PyObject* progress) {
  Watch watch(progress);
  call.monitor = [&](double fraction_done) { return watch.goes_on(fraction_done); };
  if (target.plan == nullptr) {
    return library().sum_once(target.grid, target.sampling, target.options, call) && watch.end();
  }
  std::unique_lock turn(target.turn, std::try_to_lock);
  while (!turn.owns_lock() && !turn.try_lock_for(Watch::signal_interval)) {
    if (!watch.check_signals()) {
      return false;
    }
  }
  return library().sum_with_plan(*target.plan, call) && watch.end();
}

// Gives a call the shape of its spectra or weights. False if the columns do not broadcast to that.
// The size of a single spectrum is left to the library, which words the complaint.
bool take_shape(SumCall& call, const Columns& columns, const Contiguous& array,
                std::size_t points) {
  call.lines.lines = columns.lines();
  call.lines.layers = array.layers;
  call.by_layer = array.by_layer;
  call.order = array.order;
  return array.by_layer == columns.by_layer() && (!array.by_layer || array.length == points) &&
         (columns.layers() == 1 || columns.layers() == array.layers);
}

PyObject* new_spectra(const Columns& columns, std::size_t points) {
  const npy_intp shape[] = {static_cast<npy_intp>(columns.layers()), static_cast<npy_intp>(points)};
  const int rank = columns.by_layer() ? 2 : 1;
  return PyArray_ZEROS(rank, &shape[2 - rank], NPY_DOUBLE,
                       columns.order() == LayerOrder::innermost ? 1 : 0);
}

} // namespace

PyObject* make_plan(PyObject* args) {
  const char* function = nullptr;
  PyObject* setting = nullptr;
  if (PyArg_ParseTuple(args, "sO", &function, &setting) == 0) {
    return nullptr;
  }
  std::unique_ptr<Target, decltype(&delete_target)> target(new Target, delete_target);
  read_setting(setting, *target);
  {
    const Watch watch(Py_None);
    target->plan = library().new_plan(function, target->grid, target->sampling, target->options);
  }
  target->grid = library().plan_grid(*target->plan);
  PyObject* const capsule = PyCapsule_New(target.get(), capsule_name,
                                          [](PyObject* self) { delete_target(&plan_in(self)); });
  if (capsule != nullptr) {
    [[maybe_unused]] const Target* const owned_by_capsule = target.release();
  }
  return capsule;
}

PyObject* grid_of_plan(PyObject* capsule) {
  const std::span<const double> grid = plan_in(capsule).grid;
  const auto size = static_cast<npy_intp>(grid.size());
  Reference view(PyArray_New(&PyArray_Type, 1, &size, NPY_DOUBLE, nullptr,
                             const_cast<double*>(grid.data()), 0, NPY_ARRAY_CARRAY_RO, nullptr));
  if (!view ||
      PyArray_SetBaseObject(reinterpret_cast<PyArrayObject*>(view.get()), Py_NewRef(capsule)) < 0) {
    return nullptr;
  }
  return view.release();
}

PyObject* add_to_spectrum(PyObject* args) {
  SumCall call;
  PyObject* where = nullptr;
  PyObject* lines = nullptr;
  PyObject* steps = nullptr;
  PyObject* given = nullptr;
  PyObject* progress = nullptr;
  int restores = 1;
  if (PyArg_ParseTuple(args, "sOOOOO|p", &call.function, &where, &lines, &steps, &given, &progress,
                       &restores) == 0) {
    return nullptr;
  }
  Target once;
  if (PyTuple_CheckExact(where)) {
    read_setting(where, once);
  }
  Target& target = PyTuple_CheckExact(where) ? once : plan_in(where);

  std::optional<Contiguous> spectra = contiguous(given, true);
  Columns columns(spectra ? spectra->elements : std::span<double>());
  if (!columns.read_lines(lines, call.lines) ||
      (steps != Py_None && !columns.read_steps(steps, call.steps))) {
    return Py_NewRef(Py_None);
  }
  Reference result(given == Py_None ? new_spectra(columns, target.points()) : Py_NewRef(given));
  if (!result) {
    return nullptr;
  }
  spectra = contiguous(result.get(), true);
  if (!spectra || !take_shape(call, columns, *spectra, target.points())) {
    return Py_NewRef(Py_None);
  }
  call.kind = steps == Py_None ? SumKind::add : SumKind::jvp;
  call.spectra = spectra->elements;
  call.restores = given != Py_None && restores != 0;
  return run(target, call, progress) ? result.release() : nullptr;
}

PyObject* write_gradients(PyObject* args) {
  SumCall call;
  PyObject* plan = nullptr;
  PyObject* lines = nullptr;
  PyObject* weights_object = nullptr;
  PyObject* gradients = nullptr;
  PyObject* progress = nullptr;
  if (PyArg_ParseTuple(args, "sOOOO!O", &call.function, &plan, &lines, &weights_object,
                       &PyDict_Type, &gradients, &progress) == 0) {
    return nullptr;
  }
  Target& target = plan_in(plan);
  const std::optional<Contiguous> weights = contiguous(weights_object, false);
  Columns columns({});
  if (!weights || !columns.read_lines(lines, call.lines) ||
      !take_shape(call, columns, *weights, target.points()) ||
      !read_gradients(gradients, call.gradients)) {
    refuse();
  }
  call.kind = SumKind::vjp;
  call.weights = weights->elements;
  return run(target, call, progress) ? Py_NewRef(Py_None) : nullptr;
}

} // namespace simdvoigt::python
