// Brings a list into the rough order of its centres, so that each batch holds neighbours.
#pragma once

#include "src/parallel/progress.hpp"
#include "src/sum/columns.hpp"
#include "src/sum/grid/grid.hpp"

#include <memory>

namespace simdvoigt {

class ListOrder {
public:
  static constexpr std::size_t bytes_per_line = sizeof(std::size_t) + 1;

  // The grid is squarable.
  ListOrder(const Grid& grid, std::size_t most_lines, std::size_t batch_size, std::size_t threads);

  // A sample tells whether the batches hold neighbours already, as those of a sorted list do.
  [[nodiscard]] bool needs_sorting(const Selection& lines) const;

  // After this, sort() allocates nothing.
  void reserve();
  // The result is valid until the next call, unless the sum is stopped.
  Selection sort(const Selection& lines, Progress progress);

private:
  [[nodiscard]] Interval sampled_centers(const Selection& lines, Range range,
                                         std::size_t samples) const;

  Interval limits_; // beyond which all centres count as one
  std::size_t most_lines_, batch_size_, bins_, slices_;
  std::unique_ptr<std::size_t[]> order_, starts_;
};

} // namespace simdvoigt
