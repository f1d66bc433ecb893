#include "src/sum/relay.hpp"

namespace simdvoigt {

// Returns false if the sum has been stopped.
bool Ledger::take_turn() {
  if (!relay_->wait_for_turn(task_)) {
    return false;
  }
  replay();
  return true;
}

void Ledger::replay() {
  relay_ = nullptr;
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

Relay::Relay(std::size_t threads, std::size_t bytes_per_journal)
    : threads_(threads), journal_size_(bytes_per_journal / sizeof(double)) {
  if (threads > 1) {
    slots_.resize(threads * journals_per_thread);
    journals_.reset(new double[slots_.size() * journal_size_]);
  }
}

void Relay::run(std::size_t tasks, double* spectrum, PanelTree& tree, Meter meter,
                const Task& task) {
  if (threads_ == 1) {
    Ledger ledger(spectrum, &tree);
    for (std::size_t i = 0; i < tasks && meter.running(); ++i) {
      task(i, 0, ledger);
    }
    return;
  }
  next_ = turn_ = 0;
  meter_ = &meter;
  const auto work = [&](std::size_t worker) {
    std::unique_lock lock(mutex_);
    const auto over = [&] { return next_ == tasks || !meter.running(); };
    while (true) {
      wait_until(changed_, lock, meter, [&] { return over() || next_ < turn_ + slots_.size(); });
      if (over()) {
        return;
      }
      const std::size_t own = next_++;
      const std::size_t slot = own % slots_.size();
      Ledger& ledger = (slots_[slot] = {Ledger(spectrum, &tree), false}).ledger;
      ledger.relay_ = own == turn_ ? nullptr : this;
      ledger.task_ = own;
      ledger.journal_ = {&journals_[slot * journal_size_], journal_size_};
      lock.unlock();
      task(own, worker, ledger);
      lock.lock();
      finish(own, lock);
    }
  };
  run_workers(std::min(threads_, tasks), meter, std::ref(work));
  meter_ = nullptr;
}

bool Relay::wait_for_turn(std::size_t task) {
  std::unique_lock lock(mutex_);
  wait_until(changed_, lock, *meter_, [&] { return turn_ == task || !meter_->running(); });
  return turn_ == task;
}

// The task whose turn it is replays its own journal, and those of the finished tasks after it.
void Relay::finish(std::size_t task, std::unique_lock<std::mutex>& lock) {
  slots_[task % slots_.size()].finished = true;
  if (task != turn_) {
    return;
  }
  while (turn_ < next_ && slots_[turn_ % slots_.size()].finished) {
    Ledger& ledger = slots_[turn_ % slots_.size()].ledger;
    lock.unlock();
    ledger.replay();
    lock.lock();
    ++turn_;
  }
  changed_.notify_all();
}

} // namespace simdvoigt
