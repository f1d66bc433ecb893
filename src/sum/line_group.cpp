#include "src/sum/line_group.hpp"

namespace simdvoigt {

// Adds some members to the panels that cover a window, and passes on the stretches between those.
void LineGroup::cover(Range members, Range window, const Poles& poles, auto on_points) {
  std::array<std::size_t, most_panels> chosen;
  std::size_t count = 0;
  const auto flush = [&] {
    backend_.add_wings_at_nodes(&lines_[members.begin], members.size(), chosen.data(), count,
                                tree_.panels(), tree_.sums());
    count = 0;
  };
  const auto on_panel = [&](std::size_t panel, std::size_t first_point) {
    chosen[count] = panel;
    count += first_point >= part_.begin && first_point < part_.end ? 1 : 0;
    if (count == chosen.size()) {
      flush();
    }
  };
  tree_.cover(window, poles, on_panel, on_points);
  if (count > 0) {
    flush();
  }
}

void LineGroup::add(std::span<const Line> lines) {
  if (std::none_of(lines.begin(), lines.end(),
                   [&](const Line& line) { return adder_.reaches(line, part_); })) {
    return;
  }
  size_ = 0;
  for (const Line& line : lines) {
    if (!admit(line)) {
      adder_.add(line, part_);
    }
  }
  if (size_ == 0) {
    return;
  }
  Range shared = windows_[0];
  Poles poles = poles_[0];
  for (std::size_t k = 1; k < size_; ++k) {
    shared = shared.within(windows_[k]);
    poles.include(poles_[k]);
  }
  if (shared.size() < shortest_window) {
    add_each({0, grid_.size()});
    return;
  }
  // The stretch at each end of the shared window goes on to the end of each line's own.
  Range rest{0, shared.begin};
  cover({0, size_}, shared, poles, [&](Range points) {
    if (points.begin != rest.end) {
      add_each(rest);
      rest.begin = points.begin;
    }
    rest.end = points.end;
  });
  if (rest.end != shared.end) {
    add_each(rest);
    rest.begin = shared.end;
  }
  add_each({rest.begin, grid_.size()});
}

// Makes the line a member, if the tree suits it.
bool LineGroup::admit(const Line& line) {
  if (line.strength == 0 || !is_ordinary(line)) {
    return false;
  }
  const Range window = adder_.window(line);
  if (window.size() < shortest_window) {
    return false;
  }
  const ScaledLine member = adder_.with_pedestal(line);
  if (grid_.farthest_from(line.center) >= largest_wing_x * member.unit) {
    return false;
  }
  lines_[size_] = member;
  windows_[size_] = window;
  poles_[size_] = {line.center, line.center, line.lorentz_hwhm * line.lorentz_hwhm,
                   backend_.far_wing_border(member.y) * member.unit * member.unit};
  ++size_;
  return true;
}

void LineGroup::add_each(Range points) {
  // Fewer points are evaluated in less time than a search among them takes.
  constexpr std::size_t shortest_search = 4 * leaf_size;
  for (std::size_t k = 0; k < size_; ++k) {
    const Range own = points.within(windows_[k]);
    if (own.size() < shortest_search) {
      add_points(k, own);
    } else if (own.within(part_).size() > 0) {
      cover({k, k + 1}, own, poles_[k], [&](Range left) { add_points(k, left); });
    }
  }
}

void LineGroup::add_points(std::size_t member, Range points) const {
  const Range mine = points.within(part_);
  if (mine.size() == 0) {
    return;
  }
  const auto [low, high] = std::minmax({grid_[points.begin], grid_[points.end - 1]});
  if (poles_[member].distance2(low, high) >= poles_[member].core2) {
    adder_.add_in_far_wing(lines_[member], mine);
  } else {
    adder_.add_anywhere(lines_[member], mine);
  }
}

} // namespace simdvoigt
