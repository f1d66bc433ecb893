// Runs tasks on several threads, yet makes their additions in the order of the tasks, so that the
// bits of a sum do not depend on the number of threads.
//
// The earliest unfinished task writes straight to the spectrum and the tree. A later one writes to
// a journal, which is replayed when its turn comes; if the journal fills, it waits for that turn.
#pragma once

#include "src/backends/backend.hpp"
#include "src/parallel/threads.hpp"
#include "src/sum/grid/panel_tree.hpp"

#include <cstring>

namespace simdvoigt {

class OrderedWrites;

// Where one task's additions go.
class Writer {
public:
  static constexpr std::size_t most_points = 1023;

  // The tree may be null if no panel is added to.
  Writer(double* spectrum, PanelTree* tree) : spectrum_(spectrum), tree_(tree) {}

  // The count is from 1 to most_points.
  void add_to_points(std::size_t first, const double* __restrict values, std::size_t count) {
    if (writes_ == nullptr || !record(first, count, values, count)) {
      if (count == 1) {
        spectrum_[first] += *values;
      } else {
        add_values_(values, count, spectrum_ + first);
      }
    }
  }

  [[gnu::always_inline]] void prefetch(std::size_t point) const {
    if (spectrum_ != nullptr) {
      __builtin_prefetch(spectrum_ + point);
    }
  }

  void add_to_panel(std::size_t panel, const double* values) {
    if (writes_ == nullptr || !record(panel, 0, values, node_count)) {
      tree_->add(panel, values);
    }
  }

private:
  friend OrderedWrites;

  // An entry is a word that holds the target and the count of points, and then the values. Returns
  // false if the task's turn has come instead.
  bool record(std::uint64_t target, std::size_t points, const double* values, std::size_t count) {
    if (used_ + 1 + count > journal_.size()) {
      return !take_turn();
    }
    const std::uint64_t word = target * (most_points + 1) + points;
    std::memcpy(&journal_[used_], &word, sizeof word);
    std::copy_n(values, count, &journal_[used_ + 1]);
    used_ += 1 + count;
    return true;
  }

  bool take_turn();
  void replay();

  decltype(SumKernels::add_values) add_values_ = backend().sums->add_values;
  double* spectrum_;
  PanelTree* tree_;
  OrderedWrites* writes_ = nullptr; // null once it is this task's turn
  std::size_t task_ = 0;
  std::span<double> journal_;
  std::size_t used_ = 0;
};

class OrderedWrites {
public:
  // A thread that finishes early goes on with a second journal.
  static constexpr std::size_t journals_per_thread = 2;

  // It allocates all that run() needs.
  OrderedWrites(std::size_t threads, std::size_t bytes_per_journal);

  using Task = std::function<void(std::size_t task, std::size_t worker, Writer& writer)>;
  [[nodiscard]] bool has_room(std::size_t threads, std::size_t bytes_per_journal) const {
    return threads <= threads_ && bytes_per_journal / sizeof(double) <= journal_size_;
  }
  void run(std::size_t tasks, std::size_t threads, double* spectrum, PanelTree& tree,
           Progress progress, const Task& task);

private:
  friend Writer;

  // Threads write to their writers all the time, so no two share a cache line.
  struct alignas(64) Slot {
    Writer writer{nullptr, nullptr};
    bool finished = false;
  };

  bool wait_for_turn(std::size_t task);
  void finish(std::size_t task, std::unique_lock<std::mutex>& lock);

  std::size_t threads_, journal_size_;
  std::vector<Slot> slots_;
  std::unique_ptr<double[]> journals_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t next_ = 0, turn_ = 0;
  const Progress* progress_ = nullptr;
};

} // namespace simdvoigt
