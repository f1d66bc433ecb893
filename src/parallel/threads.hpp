// Threads that live for one stage of a sum.
#pragma once

#include "src/parallel/progress.hpp"

#include <condition_variable>
#include <mutex>

namespace simdvoigt {

// How many threads to start for about this many evaluations of a profile, given the host's limit.
std::size_t thread_count(int most, double evaluations);

// Calls work(0) on this thread and work(1), ..., work(threads - 1) on others. It must not throw.
// If the system refuses a thread its call is left out, so this never fails.
void run_workers(std::size_t threads, Progress progress,
                 const std::function<void(std::size_t)>& work);

// Calls task(index, worker) for each index below `count`, unless the sum is stopped.
void run_tasks(std::size_t count, std::size_t threads, Progress progress, auto task) {
  std::atomic<std::size_t> next = 0;
  const auto work = [&](std::size_t worker) {
    for (std::size_t i = next++; i < count && progress.advance(0); i = next++) {
      task(i, worker);
    }
  };
  // A std::function takes a reference without allocating.
  run_workers(std::min(threads, count), progress, std::ref(work));
}

// Waits for a condition, and keeps the monitor informed meanwhile.
void wait_until(std::condition_variable& changed, std::unique_lock<std::mutex>& lock,
                Progress progress, auto condition) {
  while (!changed.wait_for(lock, SharedProgress::interval, condition)) {
    lock.unlock();
    progress.advance(0);
    lock.lock();
  }
}

} // namespace simdvoigt
