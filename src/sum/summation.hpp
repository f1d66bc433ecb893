// The driver of every sum in one layer, for every kind of line and every direction.
#pragma once

#include "src/sum/workspace.hpp"

namespace simdvoigt {

class Summation {
public:
  // After this, run() cannot run out of memory on any layer of the problem. Without it, run() does
  // so only before it writes.
  void reserve(const Problem& problem, int most_threads, bool selects);

  // Takes the first layer's lines: all of them or, given `chosen`, those whose bytes are not zero.
  void run(const Problem& problem, int most_threads, const std::uint8_t* chosen, Progress progress);

private:
  void run_pass(const Pass& pass, Progress progress);
  void run_batches(const Pass& pass, Progress progress);

  Workspace space_;
  std::vector<std::size_t> indices_; // of the lines of each pass
};

// Narrows the windows' part of the grid to what the lines of some layers reach.
void confine(Windows& windows, const Problem& problem, std::size_t layers);

} // namespace simdvoigt
