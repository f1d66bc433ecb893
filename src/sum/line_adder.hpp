// Adds one line at a time to a part of the spectrum, with its cutoff and pedestal.
#pragma once

#include "src/line.hpp"
#include "src/sum/panel_tree.hpp"

namespace simdvoigt {

class LineAdder {
public:
  LineAdder(const Grid& grid, double* spectrum, const SumOptions& options);

  // The points at which an ordinary line is not zero.
  [[nodiscard]] Range window(const Line& line) const;

  // Without a tree, every point is evaluated directly.
  void add(const Line& line, Range part, PanelTree* tree) const;

  // A shorter window holds too few panels to repay the search for them.
  static constexpr std::size_t shortest_tree_window = 12 * leaf_size;

private:
  [[nodiscard]] double cutoff(const Line& line) const;
  [[nodiscard]] double reach(const Line& line) const;
  void add_directly(const ScaledLine& line, Range points) const;
  void add_on_tree(const ScaledLine& line, double lorentz_hwhm, Range window, Range part,
                   PanelTree& tree) const;
  void add_extraordinary(const Line& line, Range part) const;

  const Grid& grid_;
  double* spectrum_;
  SumOptions options_;
  const Backend& backend_;
  const Kernels& kernels_;
};

} // namespace simdvoigt
