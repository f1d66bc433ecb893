#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <thread>
#include <vector>

namespace simdvoigt {

// Calls task(0), ..., task(count - 1) on up to `threads` threads, the caller's among them. A task
// must not throw. If the system refuses a thread, the others do its share, so this never fails.
inline void run_tasks(std::size_t count, std::size_t threads, auto task) {
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t i = next++; i < count; i = next++) {
      task(i);
    }
  };
  std::vector<std::thread> others;
  try {
    while (others.size() + 1 < std::min(threads, count)) {
      others.emplace_back(work);
    }
  } catch (const std::exception&) {
    work();
  }
  work();
  for (std::thread& other : others) {
    other.join();
  }
}

} // namespace simdvoigt
