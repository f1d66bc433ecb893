// The functions of lines: one line evaluated at each point, and one line on the panel tree.
#include "tests/search/hunt.hpp"

#include <algorithm>

namespace simdvoigt::test {
namespace {

// One line on a monotonic grid, with its true profile.
struct Scene {
  Scene(const Finding& input, Numbers points) : input(input), grid(std::move(points)) {
    targets.reserve(grid.size());
    for (const double point : grid) {
      targets.push_back(exact_profile(input.line, Wide{point} - input.line.center));
    }
  }

  [[nodiscard]] Finding worst_in(const Numbers& spectrum) const {
    Finding worst = input;
    worst.error = 0;
    for (std::size_t i = 0; i < grid.size(); ++i) {
      if (const double error = error_of(spectrum[i], targets[i]); error > worst.error) {
        worst.error = error;
        worst.point.x = grid[i];
      }
    }
    return worst;
  }

  Finding input;
  Numbers grid;
  std::vector<SumTarget> targets;
};

class LineHunt : public Hunt {
public:
  std::size_t draw(Random& random) final {
    scenes_.clear();
    std::size_t count = 0;
    while (count < 250000) {
      count += scenes_.emplace_back(draw_scene(random)).grid.size();
    }
    return count;
  }

  [[nodiscard]] std::vector<Finding> measure_drawn() const final {
    std::vector<Finding> worst(subjects().size());
    for (const Scene& scene : scenes_) {
      for (std::size_t subject = 0; subject < worst.size(); ++subject) {
        const Finding own = scene.worst_in(spectrum(subject, scene));
        worst[subject] = own.error > worst[subject].error ? own : worst[subject];
      }
    }
    return worst;
  }

  Finding measure_near(std::size_t subject, const Finding& start, Random& random) const final {
    Finding input = start;
    // Neither width may be nudged down to zero.
    const double smallest = std::numeric_limits<double>::denorm_min();
    double& width = random.one_in(2) ? input.line.doppler_hwhm : input.line.lorentz_hwhm;
    width = width > 0 ? std::max(nudged(width, random), smallest) : 0;
    const Scene scene = scene_near(input, random);
    return scene.worst_in(spectrum(subject, scene));
  }

private:
  virtual Scene draw_scene(Random& random) const = 0;
  virtual Scene scene_near(Finding input, Random& random) const = 0;
  [[nodiscard]] virtual Numbers spectrum(std::size_t subject, const Scene& scene) const = 0;

  std::vector<Scene> scenes_;
};

class ProfileHunt : public LineHunt {
public:
  [[nodiscard]] std::vector<Subject> subjects() const override {
    return {{"profile_batch", 1e-6},
            {"profile_batch, precise", 1e-13},
            {"add_lines, direct", 1e-6},
            {"add_lines, precise", 1e-13}};
  }

  [[nodiscard]] std::string describe(const Finding& finding) const override {
    return to_text(finding.line) + " at " + to_text(finding.point.x);
  }

private:
  static Scene sorted(const Line& line, Numbers grid) {
    std::sort(grid.begin(), grid.end());
    return {{.line = line}, std::move(grid)};
  }

  Scene draw_scene(Random& random) const override {
    if (random.one_in(4)) {
      const Line line = any_line(random);
      return sorted(line, points_around(line, random, 32));
    }
    // A run of the kernels' own seeded points, in some unit.
    constexpr double largest = 1e200;
    const Points points = random.one_in(16) ? ramps(Domain::upper, random, 1100)
                                            : scattered(Domain::upper, random, 128, 128);
    const double unit = random.log_uniform(1e-6, 1e6);
    const Line line{random.one_in(2) ? 0 : unit * random.log_uniform(1, 1e7),
                    random.log_uniform(1e-30, 1e10), unit * std::sqrt(std::log(2.0)),
                    unit * std::min(points[0].y, largest)};
    Numbers grid;
    for (const Point point : points) {
      grid.push_back(line.center + unit * std::clamp(point.x, -largest, largest));
    }
    return sorted(line, grid);
  }

  Scene scene_near(Finding input, Random& random) const override {
    Numbers grid(64);
    for (double& point : grid) {
      point = input.line.center + nudged(input.point.x - input.line.center, random);
      point = std::isfinite(point) ? point : input.point.x;
    }
    return sorted(input.line, grid);
  }

  [[nodiscard]] Numbers spectrum(std::size_t subject, const Scene& scene) const override {
    const Accuracy accuracy = subject % 2 == 0 ? Accuracy::standard : Accuracy::precise;
    if (subject >= 2) {
      return sum_of(scene.grid, {&scene.input.line, 1},
                    {.method = SumMethod::direct, .accuracy = accuracy});
    }
    Numbers out(scene.grid.size());
    profile_batch(scene.grid, scene.input.line, out, accuracy);
    return out;
  }
};

// A sum's error is at most that of its worst line, so one line at a time is the hardest case.
class PanelHunt : public LineHunt {
public:
  [[nodiscard]] std::vector<Subject> subjects() const override {
    return {{"add_lines, automatic", 2e-6}};
  }

  [[nodiscard]] std::string describe(const Finding& finding) const override {
    return to_text(finding.line) + " at " + to_text(finding.point.x) + " on " +
           to_text(finding.grid);
  }

private:
  Scene draw_scene(Random& random) const override {
    const SeededGrid seeded = draw_grid(random);
    Numbers grid = seeded.points();
    const Line line = make_lines(random, grid, 1, 1)[0];
    return {{.line = line, .grid = seeded}, std::move(grid)};
  }

  Scene scene_near(Finding input, Random& random) const override {
    input.line.center = input.point.x + nudged(input.line.center - input.point.x, random);
    return {input, input.grid.points()};
  }

  [[nodiscard]] Numbers spectrum(std::size_t /*subject*/, const Scene& scene) const override {
    return sum_of(scene.grid, in_shares(scene.input.line));
  }
};

} // namespace

std::unique_ptr<Hunt> profile_hunt() { return std::make_unique<ProfileHunt>(); }
std::unique_ptr<Hunt> panel_hunt() { return std::make_unique<PanelHunt>(); }

} // namespace simdvoigt::test
