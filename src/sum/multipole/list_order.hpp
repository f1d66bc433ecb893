// Brings a list into the rough order of its centres, so that each batch holds neighbours.
#pragma once

#include "src/parallel/progress.hpp"
#include "src/sum/columns.hpp"

#include <memory>

namespace simdvoigt {

class ListOrder {
public:
  static constexpr std::size_t bytes_per_line = sizeof(std::size_t) + 1;

  // A sample tells whether the batches hold neighbours already, as those of a sorted list do.
  static bool needs_sorting(const ColumnView& centers, const Selection& lines,
                            std::size_t batch_size);

  // After this, sort() allocates nothing for so many lines.
  void reserve(std::size_t most_lines);

  // The result is valid until the next call, unless the sum is stopped.
  Selection sort(const ColumnView& centers, const Selection& lines, std::size_t batch_size,
                 std::size_t threads, Progress progress);

private:
  std::size_t capacity_ = 0;
  std::unique_ptr<std::size_t[]> order_, starts_;
};

} // namespace simdvoigt
