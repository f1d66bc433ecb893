#include "src/sum/grid/samples.hpp"

namespace simdvoigt {
namespace {

// Pieces this much shorter square the rule's error, and exp(-x²) is a further 1e-7 of the wing at
// this much more x. Both serve the precise accuracy.
constexpr double precise_refinement = 3;
constexpr double precise_core_factor = 1.4;

} // namespace

void Samples::start(Range range, const Smoothness& smoothness) {
  left_ = range;
  smoothness_ = smoothness;
  smoothness_.core *= precise_ ? precise_core_factor : 1;
  inside_bin_ = false;
  with_panels_ = tree_ != nullptr && smoothness.allows_panels;
  highest_level_ = with_panels_ ? tree_->top_level() : 0;
}

bool Samples::fill() {
  count_ = piece_count_ = 0;
  while (!left_.empty() && count_ + node_count <= capacity && piece_count_ < most_pieces) {
    if (with_panels_ && left_.begin % leaf_size == 0 && !inside_bin_ && append_panel()) {
      continue;
    }
    if (grid_.is_binned()) {
      append_part_of_bin();
    } else {
      const std::size_t next = with_panels_ ? (left_.begin / leaf_size + 1) * leaf_size : SIZE_MAX;
      append_points(std::min({left_.end, next, left_.begin + capacity - count_}));
    }
  }
  if (count_ == 0) {
    return false;
  }
  std::fill_n(offsets_ + count_, padding, offsets_[count_ - 1]);
  std::fill_n(values_ + count_, padding, 0.0);
  return progress_.spend(count_);
}

// Takes the largest panel that starts here, if one suits.
bool Samples::append_panel() {
  const std::size_t leaf = left_.begin / leaf_size;
  int level = std::min(std::countr_zero(leaf), highest_level_);
  // The panels at the grid's end may be short of leaves.
  if (left_.end < grid_.size()) {
    level = std::min(level, static_cast<int>(std::bit_width(left_.size() / leaf_size)) - 1);
  }
  for (; level >= 0; --level) {
    const Interval span = tree_->span(leaf, level);
    if (smoothness_.suits_panel(span.low - smoothness_.origin, span.high - smoothness_.origin)) {
      const Panel panel = PanelTree::panel_over(span);
      // Taking the origin off first keeps the nodes exact on a fine grid far from zero.
      kernels_.place_samples(panel_nodes, node_count, panel.half_width,
                             panel.middle - smoothness_.origin, offsets_ + count_);
      count_ += node_count;
      pieces_[piece_count_++] = {Piece::panel, node_count, tree_->index(leaf, level), 0};
      tree_->prefetch(tree_->index(leaf, level));
      left_.begin = tree_->range(leaf, level).end;
      highest_level_ = std::min(level + 2, tree_->top_level());
      return true;
    }
  }
  highest_level_ = 0;
  return false;
}

void Samples::append_points(std::size_t end) {
  const std::size_t count = end - left_.begin;
  kernels_.place_samples(grid_.data() + left_.begin, count, grid_.direction(), -smoothness_.origin,
                         offsets_ + count_);
  // The groups of a batch move up the grid.
  constexpr std::size_t ahead = 16 * leaf_size;
  for (std::size_t i = 0; with_panels_ && i < leaf_size && end + ahead < grid_.size(); i += 8) {
    __builtin_prefetch(grid_.data() + end + ahead - i);
    writer_.prefetch(end + ahead - i);
    writer_.prefetch(left_.begin + i);
  }
  if (piece_count_ == 0 || pieces_[piece_count_ - 1].kind != Piece::points) {
    pieces_[piece_count_++] = {Piece::points, 0, left_.begin, 0};
  }
  pieces_[piece_count_ - 1].count += count;
  count_ += count;
  left_.begin = end;
}

// The pieces shrink toward the lines, are even across their cores, and grow again beyond.
double Samples::end_of_piece(double from) const {
  const double half_width_per_gap = precise_ ? 1 / precise_refinement : 1;
  const double least = 2 * smoothness_.piece_half_width * half_width_per_gap;
  const double past = from - smoothness_.centers.high;
  if (past >= smoothness_.core) {
    return from + std::max(least, 2 * past * half_width_per_gap);
  }
  const double ahead = smoothness_.centers.low - from;
  const double gap_after = std::max(ahead / (1 + 2 * half_width_per_gap), smoothness_.core);
  return from + std::max(least, ahead - gap_after);
}

void Samples::append_part_of_bin() {
  const std::size_t bin = left_.begin;
  const double low = grid_.position(bin) - smoothness_.origin;
  const double high = grid_.position(bin + 1) - smoothness_.origin;
  const double from = inside_bin_ ? resume_at_ : std::max(low, -smoothness_.cutoff);
  const double last = std::min(high, smoothness_.cutoff);
  // Far from the origin, both edges of a narrow bin may round to one offset.
  const bool collapsed = low == high && from == last;
  const double to = from < last ? std::min(end_of_piece(from), last) : last;
  if (from < to || collapsed) {
    const double half = (to - from) / 2;
    for (int k = 0; k < gauss_count; ++k) {
      offsets_[count_ + k] = (from + half) + half * gauss_nodes[k];
    }
    count_ += gauss_count;
    pieces_[piece_count_++] = {Piece::part_of_bin, gauss_count, bin,
                               collapsed ? 1 : (to - from) / (high - low)};
  }
  inside_bin_ = to < last;
  resume_at_ = to;
  left_.begin += inside_bin_ ? 0 : 1;
}

void Samples::deposit() {
  const double* values = values_;
  for (const Piece& piece : std::span(pieces_, piece_count_)) {
    if (piece.kind == Piece::panel) {
      writer_.add_to_panel(piece.target, values);
    } else if (piece.kind == Piece::points) {
      writer_.add_to_points(piece.target, values, piece.count);
    } else {
      double mean = 0;
      for (int k = 0; k < gauss_count; ++k) {
        mean += gauss_weights[k] * values[k];
      }
      mean *= piece.weight;
      writer_.add_to_points(piece.target, &mean, 1);
    }
    values += piece.count;
  }
}

void Samples::gather() {
  double* values = values_;
  for (const Piece& piece : std::span(pieces_, piece_count_)) {
    if (piece.kind == Piece::panel) {
      std::memcpy(values, tree_->weights(piece.target), node_count * sizeof(double));
    } else if (piece.kind == Piece::points) {
      std::copy_n(weights_ + piece.target, piece.count, values);
    } else {
      for (int k = 0; k < gauss_count; ++k) {
        values[k] = gauss_weights[k] * piece.weight * weights_[piece.target];
      }
    }
    values += piece.count;
  }
}

} // namespace simdvoigt
