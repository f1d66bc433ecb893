// The memory of the tree's method. It is kept from sum to sum, and never shows in the bits.
#pragma once

#include "src/sum/multipole/list_order.hpp"
#include "src/sum/pass.hpp"

#include <optional>

namespace simdvoigt {

std::size_t batch_size_of(const Pass& pass);

struct Workspace {
  // Makes room for the passes of any layer of a problem, on as many threads as its memory allows.
  // That leaves out `order`, which a sorted list does not need.
  void reserve(const Problem& problem, int most_threads);

  std::optional<PanelTree> tree;
  ListOrder order;
  std::optional<OrderedWrites> writes;
  std::vector<Batch> batches; // at least one for each thread
  std::size_t threads = 1;
};

} // namespace simdvoigt
