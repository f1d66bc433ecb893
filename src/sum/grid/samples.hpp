// Turns a range of the grid into the fewest positions at which a group of lines must be evaluated:
// the nodes of panels where the lines are smooth, and elsewhere the points themselves, or the
// Gauss–Legendre nodes of pieces of the bins. Whatever gives the values needs to know none of that.
#pragma once

#include "src/sum/grid/smoothness.hpp"
#include "src/sum/grid/writer.hpp"

namespace simdvoigt {

// The zeros of the Legendre polynomial P₈, and their weights in a mean.
inline constexpr int gauss_count = 8;
inline constexpr double gauss_nodes[gauss_count] = {
    -0.9602898564975363, -0.7966664774136267, -0.525532409916329, -0.1834346424956498,
    0.1834346424956498,  0.525532409916329,   0.7966664774136267, 0.9602898564975363};
inline constexpr double gauss_weights[gauss_count] = {
    0.05061426814518813, 0.11119051722668724, 0.15685332293894363, 0.181341891689181,
    0.181341891689181,   0.15685332293894363, 0.11119051722668724, 0.05061426814518813};

class Samples {
public:
  static constexpr std::size_t capacity = 384;

  // Without a tree there are no panels. With weights, the sum is transposed.
  Samples(const Grid& grid, const PanelTree* tree, Writer& writer, const double* weights,
          Progress& progress, Accuracy accuracy)
      : kernels_(*backend().sums), grid_(grid), tree_(tree), writer_(writer), weights_(weights),
        progress_(progress), precise_(accuracy == Accuracy::precise) {}

  // Calls use(offsets, count, values) as often as it takes. The offsets are from the smoothness's
  // origin, rise, and are padded. `use` writes the values, which are then added to the sum. If that
  // is transposed, it finds the samples' weights there instead.
  void visit(Range range, const Smoothness& smoothness, auto use) {
    if (range.empty()) {
      return;
    }
    for (start(range, smoothness); fill();) {
      if (weights_ != nullptr) {
        gather();
      }
      use(offsets_, count_, values_);
      if (weights_ == nullptr) {
        deposit();
      }
    }
  }

private:
  static constexpr std::size_t most_pieces = capacity / 8;

  struct Piece {
    enum { points, panel, part_of_bin } kind;
    std::uint32_t count;
    std::size_t target;
    double weight;
  };

  void start(Range range, const Smoothness& smoothness);
  bool fill();
  bool append_panel();
  void append_points(std::size_t end);
  void append_part_of_bin();
  [[nodiscard]] double end_of_piece(double from) const;
  void deposit();
  void gather();

  const SumKernels& kernels_;
  const Grid& grid_;
  const PanelTree* tree_;
  Writer& writer_;
  const double* weights_;
  Progress& progress_;
  bool precise_;

  Range left_{};
  Smoothness smoothness_{};
  bool with_panels_ = false;
  int highest_level_ = 0; // worth trying for the next panel
  bool inside_bin_ = false;
  double resume_at_ = 0; // the offset that the pieces of that bin have reached

  std::size_t count_ = 0, piece_count_ = 0;
  Piece pieces_[most_pieces];
  alignas(64) double offsets_[capacity + padding];
  alignas(64) double values_[capacity + padding];
};

} // namespace simdvoigt
