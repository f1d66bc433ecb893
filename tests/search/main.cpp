// Searches for each function's worst error on each back end, and fails if one exceeds its bound.
//
//   search [POINTS [WORD]]
//
// POINTS is the number of seeded points for each function, 1e8 by default. With a WORD, such as
// add_lines, only the hunts for a function whose name holds it are run.
//
// A process keeps the back end that it first uses. So this one never calls the library: it draws
// inputs and computes their true values once, and forks a child for each back end to try them.
#include "tests/search/hunt.hpp"
#include "tests/support/processor.hpp"

#include <simdvoigt/isa.hpp>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

namespace simdvoigt::test {
namespace {

constexpr std::size_t most_subjects = 48;
constexpr int climbing_steps = 150;

// The worst findings so far for one subject on one back end, each from another draw.
struct Record {
  std::array<Finding, 8> leaders;
  std::optional<double> confirmed;

  void offer(const Finding& finding) {
    if (finding.error > leaders.back().error) {
      leaders.back() = finding;
      sort();
    }
  }
  void sort() {
    std::sort(leaders.begin(), leaders.end(),
              [](const Finding& a, const Finding& b) { return a.error > b.error; });
  }
};
using Records = std::array<Record, most_subjects>;
using Board = std::array<Records, std::size(isa_names)>;

Board& shared_board() {
  void* const memory =
      mmap(nullptr, sizeof(Board), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) {
    throw std::bad_alloc();
  }
  return *new (memory) Board{};
}

void on_each_back_end(Board& board, const auto& task) {
  for (std::size_t isa = 0; isa < board.size(); ++isa) {
    if (!can_run(isa_names[isa])) {
      continue;
    }
    const pid_t child = fork();
    if (child == 0) {
      setenv("SIMDVOIGT_ISA", isa_names[isa], 1);
      task(board[isa]);
      _exit(active_isa() == isa_names[isa] ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    int status = -1;
    if (child < 0 || waitpid(child, &status, 0) != child || status != 0) {
      throw std::runtime_error(std::string("the process for ") + isa_names[isa] + " failed");
    }
  }
}

void climb(const Hunt& hunt, std::size_t subject, Record& record) {
  Random random(subject);
  for (Finding& leader : record.leaders) {
    for (int step = 0; step < climbing_steps && leader.error > 0; ++step) {
      const Finding next = hunt.measure_near(subject, leader, random);
      leader = next.error > leader.error ? next : leader;
    }
  }
  record.sort();
  record.confirmed = hunt.confirm(subject, record.leaders[0]);
}

// Prints a row for each subject and back end. Returns whether all kept their bounds.
bool report(const Hunt& hunt, const Board& board) {
  bool kept = true;
  const std::vector<Subject> subjects = hunt.subjects();
  for (std::size_t subject = 0; subject < subjects.size(); ++subject) {
    const auto& [name, bound] = subjects[subject];
    for (std::size_t isa = 0; isa < board.size(); ++isa) {
      if (!can_run(isa_names[isa])) {
        continue;
      }
      const Record& record = board[isa][subject];
      const Finding& worst = record.leaders[0];
      const bool within = std::max(worst.error, record.confirmed.value_or(0)) <= bound;
      kept = kept && within;
      std::printf("%-44s | %-6s | %.0e | %.3e | ", name.c_str(), isa_names[isa], bound,
                  worst.error);
      record.confirmed ? std::printf("%.3e", *record.confirmed) : std::printf("%9s", "-");
      std::printf(" | %s%s\n", hunt.describe(worst).c_str(), within ? "" : " | OVER THE BOUND");
    }
  }
  std::fflush(stdout);
  return kept;
}

bool search(Hunt& hunt, double points, Board& board) {
  board = {};
  const std::size_t subjects = hunt.subjects().size();
  Random random(2024);
  for (double drawn = 0; drawn < points;) {
    drawn += static_cast<double>(hunt.draw(random));
    on_each_back_end(board, [&](Records& records) {
      const std::vector<Finding> findings = hunt.measure_drawn();
      for (std::size_t subject = 0; subject < subjects; ++subject) {
        records.at(subject).offer(findings[subject]);
      }
    });
  }
  on_each_back_end(board, [&](Records& records) {
    for (std::size_t subject = 0; subject < subjects; ++subject) {
      climb(hunt, subject, records[subject]);
    }
  });
  return report(hunt, board);
}

bool search_all(double points, const std::string& word) {
  std::printf("%-44s | %-6s | bound | %-9s | by Arb    | input\n", "function", "ISA", "worst");
  std::fflush(stdout);
  Board& board = shared_board();
  bool kept = true;
  bool found = false;
  const auto run = [&](const std::unique_ptr<Hunt>& hunt) {
    const std::vector<Subject> subjects = hunt->subjects();
    if (std::any_of(subjects.begin(), subjects.end(), [&](const Subject& subject) {
          return subject.name.find(word) != std::string::npos;
        })) {
      found = true;
      kept = search(*hunt, points, board) && kept;
    }
  };
  for (const Domain domain : domains) {
    run(kernel_hunt(domain));
  }
  run(profile_hunt());
  run(gradient_hunt());
  run(panel_hunt());
  run(crowd_hunt());
  run(gaussian_hunt());
  run(plan_hunt());
  run(ht_hunt());
  run(ht_sum_hunt());
  if (!found) {
    throw std::runtime_error("no function's name holds " + word);
  }
  return kept;
}

} // namespace
} // namespace simdvoigt::test

int main(int argc, char** argv) {
  char* rest = nullptr;
  const double points = argc > 1 ? std::strtod(argv[1], &rest) : 1e8;
  if (argc > 3 || !(points >= 1 && std::isfinite(points)) || (rest != nullptr && *rest != '\0')) {
    std::fputs(
        "usage: search [POINTS [WORD]]\nPOINTS is the count for each function; 1e8 by default.\n"
        "WORD selects the functions whose names hold it.\n",
        stderr);
    return EXIT_FAILURE;
  }
  try {
    return simdvoigt::test::search_all(points, argc > 2 ? argv[2] : "") ? EXIT_SUCCESS
                                                                        : EXIT_FAILURE;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "search: %s\n", error.what());
    return EXIT_FAILURE;
  }
}
