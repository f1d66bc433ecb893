// The outline of a sum on one grid: the choice of its method, its memory, and its stages.
#pragma once

#include "src/sum/grid/writer.hpp"
#include "src/sum/multipole/batch.hpp"
#include "src/sum/multipole/list_order.hpp"
#include "src/sum/routing.hpp"

#include <optional>

namespace simdvoigt {

class Summation {
public:
  // The arguments have been checked. No list will have more than `most_lines`, which is not zero.
  Summation(const Grid& grid, std::size_t most_lines, const SumOptions& options);

  // After this, add() cannot run out of memory. Without it, add() does so only before it writes.
  void reserve();

  void add(const Selection& lines, double* spectrum, Progress progress);

private:
  // All that the tree's method allocates.
  struct Workspace {
    Workspace(const Grid& grid, std::size_t most_lines, std::size_t batch_size, std::size_t threads,
              std::size_t bytes_per_journal);

    PanelTree tree;
    ListOrder order;
    OrderedWrites writes;
    std::vector<Batch> batches; // one for each thread
  };

  [[nodiscard]] bool may_use_tree() const;
  [[nodiscard]] bool tree_pays(const Selection& lines) const;
  Workspace& workspace();
  bool add_batches(const Selection& lines, const Routing& routing, double* spectrum,
                   Progress progress);

  const Grid& grid_;
  std::size_t most_lines_;
  SumOptions options_;
  Windows windows_;
  std::optional<Workspace> workspace_;
};

// The last stage of a sum: closes the tree, and adds its panels to the spectrum.
void interpolate_tree(const Grid& grid, PanelTree& tree, int most_threads, double* spectrum,
                      Progress progress);

} // namespace simdvoigt
