// Crowds of lines, which sums merge. A sum's error is at most that of its worst line, so each crowd
// has one strong line, and the others only shape the clusters and cells that it is part of.
#include "tests/search/hunt.hpp"
#include "tests/support/crowds.hpp"

namespace simdvoigt::test {
namespace {

class CrowdHunt : public Hunt {
public:
  [[nodiscard]] std::vector<Subject> subjects() const override {
    return {{"add_lines, in a crowd", 2e-6}, {"add_lines_binned, in a crowd", 2e-6}};
  }

  std::size_t draw(Random& random) override {
    inputs_.clear();
    std::size_t count = 0;
    while (count < 250000) {
      const std::uint64_t seed = random.below(std::size_t{1} << 40);
      const Crowd crowd = crowd_of(seed);
      const std::size_t index =
          random.one_in(2) ? outlier_of(crowd.lines, random) : random.below(crowd.lines.size());
      inputs_.push_back({.line = with_one_strong_line(crowd, index).lines[index], .seed = seed});
      count += crowd.grid.size();
    }
    return count;
  }

  [[nodiscard]] std::vector<Finding> measure_drawn() const override {
    std::vector<Finding> worst(2);
    for (const Finding& input : inputs_) {
      for (std::size_t subject = 0; subject < worst.size(); ++subject) {
        const Finding own = measure(subject, input);
        worst[subject] = own.error > worst[subject].error ? own : worst[subject];
      }
    }
    return worst;
  }

  Finding measure_near(std::size_t subject, const Finding& start, Random& random) const override {
    Finding input = start;
    const double width = std::max(input.line.doppler_hwhm, input.line.lorentz_hwhm);
    const double step = random.log_uniform(1e-3, 0.3);
    input.line.center += step * width * random.uniform(-1, 1);
    input.line.doppler_hwhm *= 1 + 0.1 * step * random.uniform(-1, 1);
    input.line.lorentz_hwhm *= 1 + step * random.uniform(-1, 1);
    return measure(subject, input);
  }

  [[nodiscard]] std::string describe(const Finding& finding) const override {
    return to_text(finding.line) + " at " + to_text(finding.point.x) + " in crowd " +
           std::to_string(finding.seed);
  }

private:
  static Finding measure(std::size_t subject, Finding input) {
    const Sampling sampling = subject == 0 ? Sampling::points : Sampling::bins;
    const ErrorInCrowd worst = error_in_crowd(sampling, input.line, input.seed);
    input.error = worst.error;
    input.point.x = worst.at;
    return input;
  }

  std::vector<Finding> inputs_;
};

// Here a line's error is measured against its neighbours too, so the whole crowd is compared.
class GaussianHunt : public Hunt {
public:
  [[nodiscard]] std::vector<Subject> subjects() const override {
    return {{"add_lines, of Gaussians", 2e-6}, {"add_lines_binned, of Gaussians", 2e-6}};
  }
  std::size_t draw(Random& random) override {
    seed_ = random.below(std::size_t{1} << 40);
    return 100000;
  }
  [[nodiscard]] std::vector<Finding> measure_drawn() const override {
    return {measure(0, seed_), measure(1, seed_)};
  }
  // A seed has no neighbours.
  Finding measure_near(std::size_t /*subject*/, const Finding& start,
                       Random& /*random*/) const override {
    return start;
  }
  [[nodiscard]] std::string describe(const Finding& finding) const override {
    return "crowd " + std::to_string(finding.seed);
  }

private:
  static Finding measure(std::size_t subject, std::uint64_t seed) {
    const Sampling sampling = subject == 0 ? Sampling::points : Sampling::bins;
    const Crowd crowd = gaussian_crowd_of(seed, sampling);
    const Numbers spectrum = sum_of(sampling, crowd.grid, crowd.lines, crowd.options);
    return {.error = against_precise_sum(sampling, crowd, spectrum).error, .seed = seed};
  }

  std::uint64_t seed_ = 0;
};

} // namespace

std::unique_ptr<Hunt> crowd_hunt() { return std::make_unique<CrowdHunt>(); }
std::unique_ptr<Hunt> gaussian_hunt() { return std::make_unique<GaussianHunt>(); }

} // namespace simdvoigt::test
