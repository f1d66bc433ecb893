// Plans, on crowds with mixing and with cutoffs that differ wildly: their sums, and their
// derivatives.
#include "tests/search/hunt.hpp"
#include "tests/support/plan_crowds.hpp"

namespace simdvoigt::test {
namespace {

class PlanHunt : public Hunt {
public:
  [[nodiscard]] std::vector<Subject> subjects() const override {
    return {{"LineSum::add", 2e-6},     {"LineSum::add in bins", 2e-6},
            {"LineSum::add_jvp", 1e-4}, {"LineSum::add_jvp in bins", 1e-4},
            {"LineSum::vjp", 1e-4},     {"LineSum::vjp in bins", 1e-4}};
  }

  // A crowd takes as long as some thousands of the other hunts' points.
  std::size_t draw(Random& random) override {
    for (std::uint64_t& seed : seeds_) {
      seed = random.below(std::size_t{1} << 36) * choices;
    }
    return std::size(seeds_) * 20000;
  }

  [[nodiscard]] std::vector<Finding> measure_drawn() const override {
    std::vector<Finding> worst(subjects().size());
    for (std::size_t subject = 0; subject < worst.size(); ++subject) {
      for (const std::uint64_t seed : seeds_) {
        const Finding own = measure(subject, seed);
        worst[subject] = own.error > worst[subject].error ? own : worst[subject];
      }
    }
    return worst;
  }

  // Another line of the same crowd, and other points.
  Finding measure_near(std::size_t subject, const Finding& start, Random& random) const override {
    return measure(subject, start.seed / choices * choices + random.below(choices));
  }

  [[nodiscard]] std::string describe(const Finding& finding) const override {
    return "choice " + std::to_string(finding.seed % choices) + " in crowd " +
           std::to_string(finding.seed / choices);
  }

private:
  static constexpr std::uint64_t choices = 4096;

  static Finding measure(std::size_t subject, std::uint64_t seed) {
    const PlanCrowd crowd =
        plan_crowd_of(seed / choices, subject % 2 == 0 ? Sampling::points : Sampling::bins);
    return {.error = error_of_one_line(crowd, static_cast<Product>(subject / 2), seed),
            .seed = seed};
  }

  std::uint64_t seeds_[12] = {};
};

} // namespace

std::unique_ptr<Hunt> plan_hunt() { return std::make_unique<PlanHunt>(); }

} // namespace simdvoigt::test
