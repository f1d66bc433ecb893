// Turns a range of the grid into the fewest positions at which a group of lines must be evaluated:
// the nodes of panels where the lines are smooth, and elsewhere the points themselves, or the
// Gauss–Legendre nodes of pieces of the bins. Whatever gives the values needs to know none of that.
#pragma once

#include "src/sum/grid/smoothness.hpp"
#include "src/sum/grid/writer.hpp"

namespace simdvoigt {

class Samples {
public:
  // Without a tree there are no panels.
  Samples(const Grid& grid, const PanelTree* tree, Writer& writer, Progress& progress,
          Accuracy accuracy = Accuracy::standard)
      : grid_(grid), tree_(tree), writer_(writer), progress_(progress),
        precise_(accuracy == Accuracy::precise) {}

  // Calls evaluate(offsets, count, values), which writes the values, as often as it takes, and adds
  // them to the sum. The offsets are from the smoothness's origin, rise, and are padded.
  void add(Range range, const Smoothness& smoothness, auto evaluate) {
    for (start(range, smoothness); fill(); deposit()) {
      evaluate(offsets_, count_, values_);
    }
  }

private:
  static constexpr std::size_t capacity = 384;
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

  const Grid& grid_;
  const PanelTree* tree_;
  Writer& writer_;
  Progress& progress_;
  bool precise_;

  Range left_{};
  Smoothness smoothness_{};
  int highest_level_ = 0; // worth trying for the next panel
  bool inside_bin_ = false;
  double resume_at_ = 0; // the offset that the pieces of that bin have reached

  std::size_t count_ = 0, piece_count_ = 0;
  Piece pieces_[most_pieces];
  alignas(64) double offsets_[capacity + padding];
  alignas(64) double values_[capacity + padding];
};

} // namespace simdvoigt
