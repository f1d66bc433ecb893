// The Hartmann–Tran profile: Re I relative to itself, and Im I relative to |I|. And its sums.
#include "tests/search/hunt.hpp"
#include "tests/shapes/ht_sums.hpp"

#include <algorithm>

namespace simdvoigt::test {
namespace {

class HtHunt : public Hunt {
public:
  [[nodiscard]] std::vector<Subject> subjects() const override {
    return {{"ht_profile_batch: Re I", ht_bound}, {"ht_profile_batch: Im I", ht_bound}};
  }

  std::size_t draw(Random& random) override {
    constexpr std::size_t lines = 2000;
    constexpr std::size_t points = 128;
    draws_.clear();
    while (draws_.size() < lines) {
      const HtLine line = draw_ht_line(random.among(std::span(ht_kinds)), random);
      // The other hunts have the Voigt profile, whose larger errors would hide these.
      if (line.gamma2 != 0 || line.delta2 != 0 || line.narrowing != 0) {
        draws_.emplace_back(line, ht_points(line, random, points));
      }
    }
    return lines * points;
  }

  [[nodiscard]] std::vector<Finding> measure_drawn() const override {
    std::vector<Finding> worst(2);
    for (const HtScene& scene : draws_) {
      const HtWorst own = scene.measure();
      for (std::size_t subject = 0; subject < worst.size(); ++subject) {
        const Finding finding = finding_of(subject, scene.line(), own);
        worst[subject] = finding.error > worst[subject].error ? finding : worst[subject];
      }
    }
    return worst;
  }

  Finding measure_near(std::size_t subject, const Finding& start, Random& random) const override {
    HtLine line = start.ht_line;
    for (double* field : {&line.doppler_hwhm, &line.lorentz_hwhm, &line.gamma2, &line.delta2,
                          &line.narrowing, &line.narrowing_shift}) {
      *field = random.one_in(2) ? nudged(*field, random) : *field;
    }
    line.gamma2 = std::min(line.gamma2, line.lorentz_hwhm / 1.5);
    // The borders move with the fields, so half of the points are drawn anew.
    Numbers grid = ht_points(line, random, 128);
    for (std::size_t i = 0; i < grid.size(); i += 2) {
      const double point = line.center + nudged(start.point.x - line.center, random);
      grid[i] = std::isfinite(point) ? point : start.point.x;
    }
    return finding_of(subject, line, HtScene(line, grid).measure());
  }

  [[nodiscard]] std::string describe(const Finding& finding) const override {
    return to_text(finding.ht_line) + " at " + to_text(finding.point.x);
  }

private:
  static Finding finding_of(std::size_t subject, const HtLine& line, const HtWorst& worst) {
    return {.error = subject == 0 ? worst.error.re : worst.error.im,
            .point = {subject == 0 ? worst.re_at : worst.im_at, 0},
            .ht_line = line};
  }

  std::vector<HtScene> draws_;
};

class HtSumHunt : public Hunt {
public:
  [[nodiscard]] std::vector<Subject> subjects() const override {
    return {{"add_ht_lines", ht_sum_bound}};
  }

  // The true values are few, so each back end computes them for itself.
  std::size_t draw(Random& random) override {
    first_seed_ = random.below(std::size_t{1} << 40);
    return sums * points;
  }

  [[nodiscard]] std::vector<Finding> measure_drawn() const override {
    Finding worst;
    for (std::uint64_t seed = first_seed_; seed < first_seed_ + sums; ++seed) {
      const Finding own = finding_of(seed, points);
      worst = own.error > worst.error ? own : worst;
    }
    return {worst};
  }

  // Another count gives other points of the same sum.
  Finding measure_near(std::size_t /*subject*/, const Finding& start,
                       Random& random) const override {
    return finding_of(start.seed, 1 + random.below(points));
  }

  [[nodiscard]] std::string describe(const Finding& finding) const override {
    return "ht_sum_of(" + std::to_string(finding.seed) + ") at " + to_text(finding.point.x);
  }

private:
  static constexpr std::size_t sums = 500;
  static constexpr std::size_t points = 128;

  static Finding finding_of(std::uint64_t seed, std::size_t count) {
    const HtSum sum = ht_sum_of(seed);
    const WorstPoint worst = sum.measure(sum.spectrum(), count);
    return {.error = worst.error, .point = {sum.grid[worst.index], 0}, .seed = seed};
  }

  std::uint64_t first_seed_ = 0;
};

} // namespace

std::unique_ptr<Hunt> ht_hunt() { return std::make_unique<HtHunt>(); }
std::unique_ptr<Hunt> ht_sum_hunt() { return std::make_unique<HtSumHunt>(); }

} // namespace simdvoigt::test
