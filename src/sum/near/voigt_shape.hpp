// Voigt lines, with or without mixing, and their derivatives. A plain line has a real strength, and
// any other has Terms; both merge alike.
#pragma once

#include "src/sum/shape.hpp"

#include <bitset>

namespace simdvoigt {

class VoigtShape final : public Shape {
public:
  // `term_count` is that of LineArrays.
  VoigtShape(Task& task, int term_count) : task_(task), term_count_(term_count) {}

  static costs::OfLine costs_for(int term_count) {
    return term_count == 0 ? costs::voigt : term_count == 1 ? costs::mixing : costs::derivative;
  }

  [[nodiscard]] Estimate estimate(std::size_t index) const override;
  void add_alone(std::size_t index, Range part) override;
  void add_each_alone(const Selection& lines, Range range, Range part,
                      const Progress& progress) override;
  Groups load(const Selection& lines, Range range) override;
  void finish(const Selection& lines, Range range) override;
  void add_cell(Cell& cell) override;
  void add_member(const LineArrays& lines, std::size_t i, Range part) override;
  void expand_wings(const LineArrays& lines, const Stretch& stretch,
                    WingPolynomials& polynomials) override;

private:
  [[nodiscard]] Range window(const WindowedLine& line) const;
  [[nodiscard]] bool has_no_far_field(const Line& line) const {
    return line.lorentz_hwhm == 0 && term_count_ != 1 && task_.windows.gaussians_end();
  }

  // One line: voigt_line.cpp.
  void add_plain_at_points(const WindowedLine& line, Range part);
  void add_profile(const ScaledLine& profile, Range part);
  void add_sampled(const Line& line, double cutoff, Terms& terms, Ramp& pedestal, Range part,
                   bool allows_panels);
  [[nodiscard]] VoigtFields fields_of(std::size_t index) const;
  void find_terms(std::size_t index, double cutoff, Terms& terms, Ramp& pedestal) const;
  void write_gradient(std::size_t index, double cutoff, const Terms& sums, Ramp pedestal) const;

  // A batch: voigt_batch.cpp.
  std::pair<Group, Group> copy_lines(const Selection& lines, Range range);
  [[nodiscard]] bool is_negligible(const Line& line, std::size_t index) const;
  [[nodiscard]] bool thinning_pays(const Group& group, const Selection& lines, Range range) const;
  Group without_short_windows(Group group, const Selection& lines, Range range);
  Group without(const Group& group, auto leaves);
  void find_pedestals(const Group& group);

  Task& task_;
  int term_count_;
  std::bitset<Batch::largest_capacity> in_tree_; // by place, for lines that have terms
};

// Adds a line that has terms at offsets from the origin of its centre or, transposed, weighs it.
void use_terms(const Task& task, const Line& line, int term_count, Terms& terms,
               const double* offsets, std::size_t count, double* values);

} // namespace simdvoigt
