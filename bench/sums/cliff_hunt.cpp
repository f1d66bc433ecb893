// Looks for lists on which a sum is slow: cliff_hunt [LISTS [FIRST_SEED]]
//
// It draws lists over every option and the physical range of each width, times each against a model
// that is linear in lines plus points, and prints the slowest.
#include "tests/support/random.hpp"

#include <simdvoigt/line_sum.hpp>

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <string>
#include <vector>

namespace {

using namespace simdvoigt;
using Numbers = std::vector<double>;

class List {
public:
  // Every choice is drawn from the seed. Without one, it is the plain list that the model is fitted
  // to.
  List(std::size_t lines, std::size_t points) : lines_(lines), points_(points) { fill(); }
  explicit List(std::uint64_t seed) : random_(seed) {
    lines_ = static_cast<std::size_t>(choose("lines", 1e3, 1e5));
    points_ = static_cast<std::size_t>(choose("points", 1e3, 1e5));
    step_ = doppler * choose("step/doppler", 0.01, 10);
    lorentz_ = sometimes(8, "Gaussians") ? 0 : doppler * choose("lorentz/doppler", 1e-10, 1e3);
    spread_ = random_.one_in(2) ? 1.2 : choose("spread of widths", 1, 10);
    const double width = std::max(doppler, lorentz_);
    if (random_.one_in(2)) {
      options_.cutoff = width * choose("cutoff/width", 3, 1e4);
      cutoff_spread_ = random_.one_in(2) ? 1 : choose("spread of cutoffs", 1, 1e3);
    }
    if (random_.one_in(5)) {
      options_.cutoff_halfwidths = choose("halfwidths", 3, 1e3);
    }
    options_.threshold = random_.one_in(5) ? choose("threshold/peak", 1e-9, 1e-2) / width : 0;
    options_.subtract_pedestal = sometimes(4, "pedestal");
    overhang_ = random_.one_in(4) ? choose("lines' span/grid's", 1, 100) : 1;
    in_bins_ = sometimes(4, "bins");
    shuffled_ = sometimes(3, "shuffled");
    mixing_ = sometimes(5, "mixing") ? 0.01 : 0;
    product_ = sometimes(6, "jvp") ? 1 : sometimes(5, "vjp") ? 2 : 0;
    fill();
  }

  [[nodiscard]] const std::string& description() const { return description_; }

  // In units of a plain sum's line and point. Derivatives and bins are allowed three times as much.
  [[nodiscard]] double model(double per_line, double per_point) const {
    return (per_line * static_cast<double>(lines_) + per_point * static_cast<double>(points_)) *
           (product_ > 0 ? 3 : 1) * (in_bins_ ? 3 : 1);
  }

  // The lesser of two times.
  double seconds() {
    LineSum plan =
        in_bins_ ? LineSum::in_bins(grid_, options_) : LineSum::at_points(grid_, options_);
    const LineTable table{.lines = lines_,
                          .center = columns_[0],
                          .strength = columns_[1],
                          .doppler_hwhm = columns_[2],
                          .lorentz_hwhm = columns_[3],
                          .mixing = mixing_,
                          .cutoff = cutoff_spread_ > 1 ? Column(columns_[4]) : Column()};
    Numbers spectrum(plan.size(), 1);
    Numbers gradients[] = {Numbers(lines_), Numbers(lines_)};
    double least = HUGE_VAL;
    for (int run = 0; run < 2; ++run) {
      const std::clock_t start = std::clock();
      product_ == 0 ? plan.add(table, spectrum)
      : product_ == 1
          ? plan.add_jvp(table, {1, 1, 1, 1}, spectrum)
          : plan.vjp(table, spectrum, {.center = gradients[0], .lorentz_hwhm = gradients[1]});
      least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    }
    return least;
  }

private:
  static constexpr double doppler = 0.008;

  double choose(const char* name, double low, double high) {
    const double value = random_.log_uniform(low, high);
    char text[64];
    std::snprintf(text, sizeof text, "%s %.2g, ", name, value);
    description_ += text;
    return value;
  }

  bool sometimes(std::size_t one_in, const char* name) {
    const bool happens = random_.one_in(one_in);
    description_ += happens ? std::string(name) + ", " : "";
    return happens;
  }

  void fill() {
    for (std::size_t i = 0; i < points_; ++i) {
      grid_.push_back(2000 + step_ * static_cast<double>(i));
    }
    const double span = (grid_.back() - grid_.front()) * overhang_;
    const double first = (grid_.front() + grid_.back() - span) / 2;
    for (std::size_t i = 0; i < lines_; ++i) {
      const double along = (static_cast<double>(i) + random_.unit()) / static_cast<double>(lines_);
      columns_[0].push_back(first + span * (shuffled_ ? random_.unit() : along));
      columns_[1].push_back(random_.log_uniform(1e-8, 1));
      columns_[2].push_back(doppler * random_.uniform(0.97, 1.03));
      columns_[3].push_back(lorentz_ * random_.log_uniform(1, spread_));
      columns_[4].push_back(options_.cutoff.value_or(0) / random_.log_uniform(1, cutoff_spread_));
    }
  }

  test::Random random_{0};
  std::string description_;
  std::size_t lines_, points_;
  double step_ = 0.001, lorentz_ = 0.05, spread_ = 1.2, cutoff_spread_ = 1, overhang_ = 1,
         mixing_ = 0;
  SumOptions options_;
  bool in_bins_ = false, shuffled_ = false;
  int product_ = 0; // a sum, a jvp or a vjp
  Numbers grid_, columns_[5];
};

} // namespace

int main(int argc, char** argv) {
  const std::uint64_t count = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 500;
  const std::uint64_t first = argc > 2 ? std::strtoull(argv[2], nullptr, 10) : 0;
  const double per_line = List(30'000, 100'000).seconds() / 30'000;
  const double per_point = List(100, 1'000'000).seconds() / 1'000'000;
  std::vector<std::pair<double, std::string>> ratios;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    List list(seed);
    ratios.emplace_back(list.seconds() / list.model(per_line, per_point),
                        list.description() + "seed " + std::to_string(seed));
  }
  std::sort(ratios.rbegin(), ratios.rend());
  std::printf("The model is %.0f ns a line and %.1f ns a point. Times over the model's:\n",
              1e9 * per_line, 1e9 * per_point);
  for (std::size_t i = 0; i < ratios.size(); ++i) {
    if (i < 20 || i == ratios.size() / 10 || i == ratios.size() / 2) {
      std::printf("%4zu. %6.1f  %s\n", i + 1, ratios[i].first, ratios[i].second.c_str());
    }
  }
}
