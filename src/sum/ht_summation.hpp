// The outline of a sum of Hartmann–Tran lines, on the tree and the far field of the Voigt sums.
#pragma once

#include "src/sum/grid/writer.hpp"
#include "src/sum/ht_columns.hpp"
#include "src/sum/ht_windows.hpp"
#include "src/sum/multipole/batch.hpp"
#include "src/sum/multipole/list_order.hpp"

#include <optional>

namespace simdvoigt {

class HtSummation {
public:
  // It allocates all that add() needs. The arguments have been checked, the grid is of points, and
  // `chosen` selects at least one of the lines.
  HtSummation(const Grid& grid, const HtColumns& lines, const Selection& chosen,
              const SumOptions& options);

  void add(double* spectrum, Progress progress);

private:
  bool add_batch(const Selection& ordered, Range range, Batch& batch, Writer& writer,
                 Progress& progress) const;
  bool add_through_tree(double* spectrum, Progress progress);
  void add_directly(double* spectrum, Progress progress) const;

  const Grid& grid_;
  const HtColumns& lines_;
  Selection chosen_;
  int most_threads_;
  HtWindows windows_;
  // These stay empty if the sum is direct.
  std::optional<PanelTree> tree_;
  std::optional<ListOrder> order_;
  std::optional<OrderedWrites> writes_;
  std::vector<Batch> batches_; // one for each thread
};

} // namespace simdvoigt
