// Lets other Python threads run during a sum, and watches the sum meanwhile.
#pragma once

#include "src/python/extension.hpp"

#include <chrono>
#include <thread>

namespace simdvoigt::python {

// The GIL is released for as long as it lives.
class Watch {
public:
  // A busy Python thread keeps the GIL for milliseconds, so it is not asked for more than needed.
  static constexpr std::chrono::milliseconds signal_interval{100};

  explicit Watch(PyObject* progress) : progress_(progress), state_(PyEval_SaveThread()) {}
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;
  ~Watch() { take_gil(); }

  // Each of these is false if a signal's handler or `progress` has raised, whose error is then set.

  bool check_signals() { return look(Py_None, 0); }

  // Runs the handlers of signals, then `progress`. The report of 1 is the last chance to undo a
  // sum, so it never waits for its turn.
  bool goes_on(double fraction_done) {
    ended_ = fraction_done >= 1;
    if (progress_ == Py_None && !ended_) {
      const auto now = std::chrono::steady_clock::now();
      next_look_ = next_look_.value_or(now + signal_interval);
      if (now < *next_look_) {
        return !failed_;
      }
      next_look_ = now + signal_interval;
    }
    return look(progress_, fraction_done);
  }

  // Reports 1 to `progress`, unless the sum has.
  bool end() { return progress_ == Py_None || ended_ ? !failed_ : goes_on(1); }

private:
  bool look(PyObject* progress, double fraction_done) {
    if (failed_) {
      return false;
    }
    take_gil();
    failed_ = PyErr_CheckSignals() < 0;
    if (!failed_ && progress != Py_None) {
      PyObject* const result = PyObject_CallFunction(progress, "d", fraction_done);
      failed_ = result == nullptr;
      Py_XDECREF(result);
    }
    state_ = PyEval_SaveThread();
    return !failed_;
  }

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
  std::optional<std::chrono::steady_clock::time_point> next_look_;
  bool failed_ = false;
  bool ended_ = false;
};

} // namespace simdvoigt::python
