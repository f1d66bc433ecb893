// Lists on which a fast sum can lose its speed, each beside a neighbour that differs in one way.
#include "bench/sums/jobs.hpp"
#include "bench/workloads.hpp"

#include <algorithm>
#include <numbers>

namespace bench {
namespace {

// Sorted lines and an even grid on one band, in cm⁻¹.
struct Band {
  double doppler_hwhm = 0.008;
  double lorentz_hwhm = 0.05; // The lines' own lie within a fifth of it.
  double width = 200;
  std::size_t points = 200'000;
  simdvoigt_sum_options options{};
  bool binned = false;
  void (*rearrange)(Job&) = nullptr;
  bool shuffled = false;

  static constexpr double first = 2000;
  static constexpr double log_strengths = 14; // They are spread evenly from e⁻¹⁴ to 1.

  [[nodiscard]] Job job(std::size_t count) const {
    Job job{evenly_spaced(first, first + width, points), {}, options, binned};
    job.lines.reserve(count);
    std::mt19937_64 random(count);
    std::uniform_real_distribution<double> unit;
    for (std::size_t i = 0; i < count; ++i) {
      const double share = (static_cast<double>(i) + unit(random)) / static_cast<double>(count);
      const double center = first + width * share;
      job.lines.push_back({center, std::exp(-log_strengths * unit(random)),
                           doppler_hwhm * center / (first + width / 2),
                           lorentz_hwhm * (0.8 + 0.4 * unit(random))});
    }
    if (rearrange != nullptr) {
      rearrange(job);
    }
    if (shuffled) {
      std::shuffle(job.lines.begin(), job.lines.end(), random);
    }
    return job;
  }

  [[nodiscard]] MakeJob of(std::size_t count) const {
    return [band = *this, count] { return band.job(count); };
  }
};

double lorentz_hwhm_at(double y) { return y * Band{}.doppler_hwhm / std::sqrt(std::numbers::ln2); }

// Moves the points and the centres alike.
void stretch(Job& job, double (*place)(double)) {
  std::transform(job.grid.begin(), job.grid.end(), job.grid.begin(), place);
  for (simdvoigt::Line& line : job.lines) {
    line.center = place(line.center);
  }
}

void onto_two_windows(Job& job) {
  stretch(job, [](double at) { return at < Band::first + 100 ? at : at + 10'000; });
}

void onto_six_decades(Job& job) {
  stretch(job, [](double at) { return 0.01 * std::pow(1e6, (at - Band::first) / Band{}.width); });
}

// The grid is 1 cm⁻¹ in the middle of the lines.
void onto_laser_scan(Job& job) {
  const double middle = (job.grid.front() + job.grid.back()) / 2;
  job.grid = evenly_spaced(middle - 0.5, middle + 0.5, 1'000'000);
}

struct Cliff {
  const char* name;
  Band list, neighbour;
  double (*cutoff_of)(const simdvoigt::Line&) = nullptr;
};

std::vector<Cliff> all_cliffs() {
  const double damped = lorentz_hwhm_at(1e-5);
  const double median_peak =
      std::exp(-Band::log_strengths / 2) / (std::numbers::pi * Band{}.lorentz_hwhm);
  const auto cut_at_20 = [](const char* name, const Band& neighbour) {
    Cliff cliff{name, neighbour, neighbour};
    cliff.list.options.cutoff = 20;
    return cliff;
  };
  const auto shuffled_on = [](const char* name, void (*rearrange)(Job&)) {
    return Cliff{name, {.rearrange = rearrange, .shuffled = true}, {.rearrange = rearrange}};
  };
  Cliff threshold{"threshold"};
  threshold.list.options.threshold = median_peak;
  Cliff threads{"8_threads", threshold.list};
  threads.list.options.threads = 8;
  return {
      {"gauss", {.lorentz_hwhm = 0}, {.lorentz_hwhm = damped}},
      {"y1e-10", {.lorentz_hwhm = lorentz_hwhm_at(1e-10)}, {.lorentz_hwhm = damped}},
      {"gauss_bins", {.lorentz_hwhm = 0, .binned = true}, {.lorentz_hwhm = damped, .binned = true}},
      threshold,
      threads,
      cut_at_20("hot_cutoff", {.doppler_hwhm = 0.16}),
      cut_at_20("100_bar", {.lorentz_hwhm = 5}),
      cut_at_20("laser", {.width = 50, .rearrange = onto_laser_scan}),
      {"idle_halfwidths",
       {.options = {.cutoff = 25, .cutoff_halfwidths = 50}},
       {.options = {.cutoff = 25}}},
      {"halfwidths", {.options = {.cutoff_halfwidths = 400}}},
      {"own_cutoffs", {}, {}, [](const simdvoigt::Line& line) { return 400 * line.lorentz_hwhm; }},
      shuffled_on("two_windows", onto_two_windows),
      shuffled_on("six_decades", onto_six_decades),
  };
}

std::vector<std::string> add_cliffs() {
  std::vector<std::string> rows;
  for (const Cliff& cliff : all_cliffs()) {
    for (const auto& [size, count] :
         {std::pair{"1e5", 100'000U}, {"1e6", 1'000'000U}, {"1e7", 10'000'000U}}) {
      rows.push_back(std::string("cliff_") + cliff.name + '_' + size);
      add_job(rows.back(), "list",
              cliff.cutoff_of != nullptr
                  ? planned_sum(cliff.list.of(count), SIZE_MAX, cliff.cutoff_of)
                  : simple_sum(cliff.list.of(count)));
      add_job(rows.back(), "neighbour", simple_sum(cliff.neighbour.of(count)));
    }
  }
  return rows;
}

void add_speed_dependence(simdvoigt_ht_line& line) {
  line.gamma2 = 0.09 * line.lorentz_hwhm;
  line.delta2 = 0.007 * line.lorentz_hwhm;
  line.narrowing = 0.13 * line.lorentz_hwhm;
}

// Ten times the lines on ten times the points, on one band. The coarser step is 0.001.
std::vector<std::string> add_tenfolds() {
  std::vector<std::string> rows;
  const auto add = [&](const char* name, std::size_t count, double lorentz_hwhm,
                       const std::function<Bind(MakeJob)>& sum) {
    rows.push_back(std::string("tenfold_") + name);
    Band band{.lorentz_hwhm = lorentz_hwhm,
              .width = 0.002 * static_cast<double>(count),
              .points = 2 * count};
    add_job(rows.back(), "once", sum(band.of(count)));
    band.points *= 10;
    add_job(rows.back(), "tenfold", sum(band.of(10 * count)));
  };
  add("gauss_1e4", 10'000, 0, simple_sum);
  add("gauss_1e5", 100'000, 0, simple_sum);
  add("y1e-9_1e4", 10'000, lorentz_hwhm_at(1e-9), simple_sum);
  add("y1e-9_1e5", 100'000, lorentz_hwhm_at(1e-9), simple_sum);
  add("ht_1e4", 10'000, 5e-4,
      [](MakeJob make) { return ht_sum(std::move(make), add_speed_dependence); });
  return rows;
}

std::vector<std::string> add_methane(const std::string& data) {
  std::vector<std::string> rows;
  for (const char* step : {"0.001", "0.003", "0.01"}) {
    for (const char* atm : {"0.001", "0.1", "1"}) {
      rows.push_back(std::string("ch4_step") + step + '_' + atm + "atm");
      for (const double cutoff : {0, 25}) {
        add_job(rows.back(), cutoff > 0 ? "cutoff" : "no_cutoff", simple_sum([=] {
                  return methane_job(data, std::stod(step), std::stod(atm), cutoff);
                }));
      }
    }
  }
  return rows;
}

} // namespace

Report cliffs_suite(const std::string& data) {
  return [cliffs = add_cliffs(), tenfolds = add_tenfolds(),
          methane = data.empty() ? std::vector<std::string>() : add_methane(data)] {
    print_job_times("Lists and their neighbours", cliffs, {"list", "neighbour"});
    print_ratios("Lists and their neighbours, ratios of times", cliffs, {{"list", "neighbour"}});
    print_job_times("Ten times the lines and points", tenfolds, {"once", "tenfold"});
    print_ratios("Ten times the lines and points, ratios of times", tenfolds,
                 {{"tenfold", "once"}});
    print_job_times("The CH₄ list", methane, {"no_cutoff", "cutoff"});
  };
}

} // namespace bench
