// The functions of (x, y), on seeded points and along every border.
#include "tests/search/hunt.hpp"

#ifdef SIMDVOIGT_HAS_ARB
#include "tests/support/arb.hpp"
#endif

namespace simdvoigt::test {
namespace {

class KernelHunt : public Hunt {
public:
  explicit KernelHunt(Domain domain) : domain_(domain) {
    for (const Function& function : kernel_functions()) {
      for (const Part part : function.parts) {
        if (function.domain == domain) {
          outputs_.emplace_back(&function, part);
        }
      }
    }
  }

  [[nodiscard]] std::vector<Subject> subjects() const override {
    std::vector<Subject> list;
    list.reserve(outputs_.size());
    for (const auto& [function, part] : outputs_) {
      list.push_back(
          {function->name + ": " + std::string(part_names[part]), function->bound(part)});
    }
    return list;
  }

  std::size_t draw(Random& random) override {
    constexpr std::size_t draws_per_walk = 20;
    constexpr std::size_t draws_per_ramp = 4;
    constexpr std::size_t count = 250000;
    const bool walks = draws_ % draws_per_walk == 0;
    points_ = walks                          ? along_borders(domain_, random, 2500)
              : draws_ % draws_per_ramp == 2 ? ramps(domain_, random, count)
              : draws_ % draws_per_ramp == 3 ? layers(domain_, random, count)
                                             : scattered(domain_, random, count);
    ++draws_;
    targets_ = targets_at(points_);
    return walks ? 0 : points_.size();
  }

  [[nodiscard]] std::vector<Finding> measure_drawn() const override {
    std::vector<Finding> findings;
    WorstOfParts worst;
    for (const auto& [function, part] : outputs_) {
      if (part == function->parts.front()) {
        worst = measure(*function, points_, targets_);
      }
      findings.push_back({worst[part].error, worst[part].at});
    }
    return findings;
  }

  Finding measure_near(std::size_t subject, const Finding& start, Random& random) const override {
    const auto [function, part] = outputs_[subject];
    Points points(64);
    for (Point& point : points) {
      point = into(domain_, {nudged(start.point.x, random), nudged(start.point.y, random)});
    }
    const Worst worst = measure(*function, points, targets_at(points))[part];
    return {worst.error, worst.at};
  }

#ifdef SIMDVOIGT_HAS_ARB
  [[nodiscard]] std::optional<double> confirm(std::size_t subject,
                                              const Finding& finding) const override {
    const auto [function, part] = outputs_[subject];
    const Targets targets = exact_from_arb(finding.point.x, finding.point.y);
    return measure(*function, {&finding.point, 1}, {&targets, 1})[part].error;
  }
#endif

  [[nodiscard]] std::string describe(const Finding& finding) const override {
    return to_text(finding.point);
  }

private:
  Domain domain_;
  std::vector<std::pair<const Function*, Part>> outputs_;
  std::size_t draws_ = 0;
  Points points_;
  std::vector<Targets> targets_;
};

} // namespace

std::unique_ptr<Hunt> kernel_hunt(Domain domain) { return std::make_unique<KernelHunt>(domain); }

} // namespace simdvoigt::test
