// A plan's jvp and vjp in all five fields, beside its sum.
#include "bench/sums/jobs.hpp"
#include "bench/workloads.hpp"

namespace bench {
namespace {

constexpr int moving_fields[] = {SIMDVOIGT_CENTER, SIMDVOIGT_STRENGTH, SIMDVOIGT_DOPPLER_HWHM,
                                 SIMDVOIGT_LORENTZ_HWHM, SIMDVOIGT_MIXING};

// Of either sign, and not smooth.
std::shared_ptr<std::vector<double>> noise(std::size_t count) {
  auto values = std::make_shared<std::vector<double>>(count);
  std::mt19937_64 random(count);
  std::uniform_real_distribution<double> either_sign(-1, 1);
  for (double& value : *values) {
    value = either_sign(random);
  }
  return values;
}

Run jvp_run(const Library& library, const std::shared_ptr<PlannedJob>& job) {
  const std::size_t count = job->lines.size();
  return [=, &library, numbers = noise(std::size(moving_fields) * count),
          add_jvp = BENCH_FIND(library, simdvoigt_line_sum_add_jvp)] {
    simdvoigt_column steps[std::size(moving_fields)];
    for (std::size_t i = 0; i < std::size(steps); ++i) {
      steps[i] = simdvoigt_doubles(moving_fields[i], &(*numbers)[i * count], 1, 0);
    }
    require_ok(library,
               add_jvp(job->plan.get(), job->columns.data(), job->columns.size(), count, 1, steps,
                       std::size(steps), SIMDVOIGT_LAYERS_OUTERMOST, job->spectrum.data()));
  };
}

Run vjp_run(const Library& library, const std::shared_ptr<PlannedJob>& job) {
  const std::size_t count = job->lines.size();
  return [=, &library, weights = noise(job->size()),
          numbers = std::make_shared<std::vector<double>>(std::size(moving_fields) * count),
          vjp = BENCH_FIND(library, simdvoigt_line_sum_vjp)] {
    simdvoigt_gradient gradients[std::size(moving_fields)];
    for (std::size_t i = 0; i < std::size(gradients); ++i) {
      gradients[i] = {moving_fields[i], &(*numbers)[i * count]};
    }
    require_ok(library,
               vjp(job->plan.get(), job->columns.data(), job->columns.size(), count, 1,
                   weights->data(), SIMDVOIGT_LAYERS_OUTERMOST, gradients, std::size(gradients)));
  };
}

void add_directions(const std::string& row, const MakeJob& make) {
  add_job(row, "add", planned_sum(make));
  for (const auto& [column, run] : {std::pair{"jvp", &jvp_run}, {"vjp", &vjp_run}}) {
    add_job(row, column, [make, run = run](const Library& library) {
      const auto job = with_plan(library, make);
      return job ? run(library, job) : Run();
    });
  }
}

} // namespace

Report derivatives_suite(const std::string& data) {
  std::vector<std::string> rows;
  for (const auto& [name, count] : hot_list_sizes) {
    for (const double pressure : {1.0, 1e-3}) {
      rows.push_back(std::string("derivative_") + name + (pressure == 1 ? "_broad" : "_narrow"));
      add_directions(rows.back(), [=, count = count] {
        return Job{evenly_spaced(2000, 2200, 200'000), hot_list(count, pressure)};
      });
    }
  }
  if (!data.empty()) {
    for (const double cutoff : {0, 25}) {
      rows.emplace_back(cutoff > 0 ? "derivative_ch4_cut" : "derivative_ch4");
      add_directions(rows.back(), [=] { return methane_job(data, 0.001, 0.1, cutoff); });
    }
  }
  return [rows] {
    print_job_times("Derivatives of sums", rows, {"add", "jvp", "vjp"});
    print_ratios("Derivatives of sums, ratios of times", rows, {{"jvp", "add"}, {"vjp", "add"}});
  };
}

} // namespace bench
