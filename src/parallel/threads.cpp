#include "src/parallel/threads.hpp"

#include <exception>
#include <vector>

#if defined(__linux__)
#include <sched.h>
#endif

namespace simdvoigt {
namespace {

// A batch system or an MPI launcher may have pinned the process to some of the machine's cores.
int usable_cores() {
#if defined(__linux__)
  cpu_set_t sets[8]; // One holds 1,024 cores, and the call fails if the machine may have more.
  if (sched_getaffinity(0, sizeof sets, sets) == 0) {
    return CPU_COUNT_S(sizeof sets, sets);
  }
#endif
  return static_cast<int>(std::max(std::thread::hardware_concurrency(), 1U));
}

} // namespace

std::size_t thread_count(int most, double evaluations) {
  // Starting a thread costs as much as a small share of this.
  constexpr double least_per_thread = 2e5;
  if (most == 1 || evaluations < 2 * least_per_thread) {
    return 1;
  }
  const double limit = most > 0 ? most : usable_cores();
  return static_cast<std::size_t>(std::min(limit, evaluations / least_per_thread));
}

void run_workers(std::size_t threads, Progress progress,
                 const std::function<void(std::size_t)>& work) {
  if (threads <= 1) {
    work(0);
    return;
  }
  std::mutex mutex;
  std::condition_variable changed;
  std::size_t finished = 0;
  std::vector<std::thread> others;
  try {
    others.reserve(threads - 1);
    for (std::size_t worker = 1; worker < threads; ++worker) {
      others.emplace_back([&, worker] {
        work(worker);
        const std::lock_guard lock(mutex);
        ++finished;
        changed.notify_one();
      });
    }
  } catch (const std::exception&) {
    // The threads that did start share the work.
  }
  work(0);
  std::unique_lock lock(mutex);
  wait_until(changed, lock, progress, [&] { return finished == others.size(); });
  lock.unlock();
  for (std::thread& other : others) {
    other.join();
  }
}

} // namespace simdvoigt
