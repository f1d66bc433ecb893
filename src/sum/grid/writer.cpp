#include "src/sum/grid/writer.hpp"

namespace simdvoigt {

// Returns false if the sum has been stopped.
bool Writer::take_turn() {
  if (!writes_->wait_for_turn(task_)) {
    return false;
  }
  replay();
  return true;
}

void Writer::replay() {
  writes_ = nullptr;
  for (std::size_t at = 0; at < used_;) {
    std::uint64_t word = 0;
    std::memcpy(&word, &journal_[at++], sizeof word);
    const std::size_t target = word / (most_points + 1);
    const std::size_t points = word % (most_points + 1);
    if (points > 0) {
      add_to_points(target, &journal_[at], points);
    } else {
      add_to_panel(target, &journal_[at]);
    }
    at += points > 0 ? points : node_count;
  }
  used_ = 0;
}

OrderedWrites::OrderedWrites(std::size_t threads, std::size_t bytes_per_journal)
    : threads_(threads), journal_size_(bytes_per_journal / sizeof(double)) {
  if (threads > 1) {
    slots_.resize(threads * journals_per_thread);
    journals_.reset(new double[slots_.size() * journal_size_]);
  }
}

void OrderedWrites::run(std::size_t tasks, std::size_t threads, double* spectrum, PanelTree& tree,
                        Progress progress, const Task& task) {
  if (threads == 1) {
    Writer writer(spectrum, &tree);
    for (std::size_t i = 0; i < tasks && progress.running(); ++i) {
      task(i, 0, writer);
    }
    return;
  }
  next_ = turn_ = 0;
  progress_ = &progress;
  const auto work = [&](std::size_t worker) {
    std::unique_lock lock(mutex_);
    const auto over = [&] { return next_ == tasks || !progress.running(); };
    while (true) {
      wait_until(changed_, lock, progress, [&] { return over() || next_ < turn_ + slots_.size(); });
      if (over()) {
        return;
      }
      const std::size_t own = next_++;
      const std::size_t slot = own % slots_.size();
      Writer& writer = (slots_[slot] = {Writer(spectrum, &tree), false}).writer;
      writer.writes_ = own == turn_ ? nullptr : this;
      writer.task_ = own;
      writer.journal_ = {&journals_[slot * journal_size_], journal_size_};
      lock.unlock();
      task(own, worker, writer);
      lock.lock();
      finish(own, lock);
    }
  };
  run_workers(std::min(threads, tasks), progress, std::ref(work));
  progress_ = nullptr;
}

bool OrderedWrites::wait_for_turn(std::size_t task) {
  std::unique_lock lock(mutex_);
  wait_until(changed_, lock, *progress_, [&] { return turn_ == task || !progress_->running(); });
  return turn_ == task;
}

// The task whose turn it is replays its own journal, and those of the finished tasks after it.
void OrderedWrites::finish(std::size_t task, std::unique_lock<std::mutex>& lock) {
  slots_[task % slots_.size()].finished = true;
  if (task != turn_) {
    return;
  }
  while (turn_ < next_ && slots_[turn_ % slots_.size()].finished) {
    Writer& writer = slots_[turn_ % slots_.size()].writer;
    lock.unlock();
    writer.replay();
    lock.lock();
    ++turn_;
  }
  changed_.notify_all();
}

} // namespace simdvoigt
