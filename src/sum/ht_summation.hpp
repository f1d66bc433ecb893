// The outline of a sum of Hartmann–Tran lines, on the tree and the far field of the Voigt sums.
#pragma once

#include "src/sum/batch.hpp"
#include "src/sum/ht_columns.hpp"
#include "src/sum/ht_windows.hpp"
#include "src/sum/list_order.hpp"
#include "src/sum/relay.hpp"

#include <optional>

namespace simdvoigt {

class HtSummation {
public:
  // It allocates all that add() needs. The arguments have been checked, the grid is of points, and
  // `chosen` selects at least one of the lines.
  HtSummation(const Grid& grid, const HtColumns& lines, const Selection& chosen,
              const SumOptions& options);

  void add(double* spectrum, Meter meter);

private:
  bool add_batch(const Selection& ordered, Range range, Batch& batch, Ledger& ledger,
                 Meter& meter) const;
  bool add_through_tree(double* spectrum, Meter meter);
  void add_directly(double* spectrum, Meter meter) const;

  const Grid& grid_;
  const HtColumns& lines_;
  Selection chosen_;
  int most_threads_;
  HtWindows windows_;
  // These stay empty if the sum is direct.
  std::optional<PanelTree> tree_;
  std::optional<ListOrder> order_;
  std::optional<Relay> relay_;
  std::vector<Batch> batches_; // one for each thread
};

} // namespace simdvoigt
