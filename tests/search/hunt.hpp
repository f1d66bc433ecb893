// A family of functions whose worst errors are sought on the same inputs.
#pragma once

#include "tests/support/errors.hpp"
#include "tests/support/spectra.hpp"

#include <simdvoigt/hartmann_tran.hpp>

#include <memory>
#include <optional>

namespace simdvoigt::test {

// One output of one function.
struct Subject {
  std::string name;
  double bound;
};

// An error and its input, of which each hunt uses the fields that it needs. It is plain data,
// since it passes between processes.
struct Finding {
  double error = 0;
  Point point{};
  Line line{};
  SeededGrid grid{};
  std::uint64_t seed = 0; // of a crowd
  HtLine ht_line{};
};

class Hunt {
public:
  Hunt() = default;
  Hunt(const Hunt&) = delete;
  Hunt& operator=(const Hunt&) = delete;
  virtual ~Hunt() = default;

  [[nodiscard]] virtual std::vector<Subject> subjects() const = 0;

  // Draws the next inputs and computes their true values, without calling the library. Returns
  // how many of them are seeded points, as opposed to steps along borders.
  virtual std::size_t draw(Random& random) = 0;

  // Each subject's worst error on those inputs.
  [[nodiscard]] virtual std::vector<Finding> measure_drawn() const = 0;

  // The worst error at some inputs near a finding's.
  virtual Finding measure_near(std::size_t subject, const Finding& start, Random& random) const = 0;

  // The finding's error against Arb, where Arb can take its input.
  [[nodiscard]] virtual std::optional<double> confirm(std::size_t /*subject*/,
                                                      const Finding& /*finding*/) const {
    return std::nullopt;
  }

  [[nodiscard]] virtual std::string describe(const Finding& finding) const = 0;
};

// A number near `value`, by anything from its last bit to a tenth.
inline double nudged(double value, Random& random) {
  const double share = random.sign();
  const double moved = value * (1 + share * random.log_uniform(1e-16, 0.1));
  return std::isfinite(moved) ? moved : value;
}

std::unique_ptr<Hunt> kernel_hunt(Domain domain);
std::unique_ptr<Hunt> profile_hunt();
std::unique_ptr<Hunt> gradient_hunt();
std::unique_ptr<Hunt> panel_hunt();
std::unique_ptr<Hunt> crowd_hunt();
std::unique_ptr<Hunt> gaussian_hunt();
std::unique_ptr<Hunt> plan_hunt();
std::unique_ptr<Hunt> ht_hunt();
std::unique_ptr<Hunt> ht_sum_hunt();

} // namespace simdvoigt::test
