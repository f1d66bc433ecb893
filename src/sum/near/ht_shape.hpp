// Hartmann–Tran lines. Each has a series of its own for its far field, and none are merged.
//
// A batch sorts them by their envelopes: the widths of a Voigt line whose far field begins no
// sooner.
#pragma once

#include "src/shapes/ht_profile.hpp"
#include "src/sum/shape.hpp"

namespace simdvoigt {

class HtShape final : public Shape {
public:
  // Their series take some memory.
  static constexpr std::size_t largest_batch = 1024;

  explicit HtShape(Task& task) : task_(task), kernels_(*backend().hartmann_tran) {}

  [[nodiscard]] Estimate estimate(std::size_t index) const override;
  void add_alone(std::size_t index, Range part) override;
  Groups load(const Selection& lines, Range range) override;
  void add_cell(Cell& cell) override;
  void add_member(const LineArrays& lines, std::size_t i, Range part) override;
  void expand_wings(const LineArrays& lines, const Stretch& stretch,
                    WingPolynomials& polynomials) override;

private:
  // A line as it lies among the grid's positions, and its window if it is ordinary.
  struct Entry {
    HtLine line;
    double cutoff;
    Range window;
    bool suits_tree;
  };
  [[nodiscard]] Entry read(std::size_t index) const;
  [[nodiscard]] ScaledHtLine with_pedestal(const Entry& entry) const;
  void add_sampled(ScaledHtLine line, double cutoff, Range part, bool allows_panels);

  Task& task_;
  const HtKernels& kernels_;
};

} // namespace simdvoigt
