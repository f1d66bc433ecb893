// One line's derivatives, each against its own magnitude plus the profile's over ℓ.
#include "tests/search/hunt.hpp"
#include "tests/shapes/gradient_reference.hpp"

#include <algorithm>

namespace simdvoigt::test {
namespace {

// The standard tier's slopes are the first subjects, and the precise one's follow.
class GradientHunt : public Hunt {
public:
  [[nodiscard]] std::vector<Subject> subjects() const override {
    std::vector<Subject> all;
    for (std::size_t subject = 0; subject < 2 * slope_count; ++subject) {
      all.push_back({std::string("profile_gradient_batch: ") + slope_names[subject % slope_count] +
                         (subject < slope_count ? "" : ", precise"),
                     gradient_bound(accuracy_of(subject))});
    }
    return all;
  }

  std::size_t draw(Random& random) override {
    scenes_.clear();
    std::size_t count = 0;
    while (count < 250000) {
      count += scenes_.emplace_back(draw_gradient_scene(random)).grid.size();
    }
    return count;
  }

  [[nodiscard]] std::vector<Finding> measure_drawn() const override {
    std::vector<Finding> worst(2 * slope_count);
    for (const GradientScene& scene : scenes_) {
      for (std::size_t first = 0; first < worst.size(); first += slope_count) {
        const auto own = scene.measure(accuracy_of(first));
        for (std::size_t k = 0; k < slope_count; ++k) {
          if (own[k].error > worst[first + k].error) {
            worst[first + k] = finding_in(scene, own[k]);
          }
        }
      }
    }
    return worst;
  }

  Finding measure_near(std::size_t subject, const Finding& start, Random& random) const override {
    Line line = start.line;
    double& width = random.one_in(2) ? line.doppler_hwhm : line.lorentz_hwhm;
    const double smallest = std::numeric_limits<double>::denorm_min();
    width = width > 0 ? std::max(nudged(width, random), smallest) : 0;
    Numbers grid(64);
    for (double& point : grid) {
      point = nudged(start.point.x, random);
    }
    const GradientScene scene(line, grid);
    return finding_in(scene, scene.measure(accuracy_of(subject))[subject % slope_count]);
  }

  [[nodiscard]] std::string describe(const Finding& finding) const override {
    return to_text(finding.line) + " at " + to_text(finding.point.x);
  }

private:
  static Accuracy accuracy_of(std::size_t subject) {
    return subject < slope_count ? Accuracy::standard : Accuracy::precise;
  }

  static Finding finding_in(const GradientScene& scene, const WorstPoint& worst) {
    return {.error = worst.error, .point = {scene.grid[worst.index], 0}, .line = scene.line};
  }

  std::vector<GradientScene> scenes_;
};

} // namespace

std::unique_ptr<Hunt> gradient_hunt() { return std::make_unique<GradientHunt>(); }

} // namespace simdvoigt::test
