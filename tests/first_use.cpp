// The library's first use in a process: from a static initialiser, from several threads at once,
// and with each kind of SIMDVOIGT_ISA. The choice is made once, so each trial is a child process.
#include "tests/support/processor.hpp"

#include <simdvoigt/faddeeva.hpp>
#include <simdvoigt/isa.hpp>
#include <simdvoigt/lines.hpp>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <thread>

#ifndef _WIN32
#include <sys/wait.h>
#include <unistd.h>
#endif

namespace {

using namespace simdvoigt;

bool is_near(double got, double value) { return std::fabs(got / value - 1) <= 1e-6; }

bool computes() {
  const double x[] = {1};
  const float single_x[] = {1};
  const std::complex<double> z[] = {{1, -1}};
  const Line lines[] = {{0, 1, hwhm_from_sigma(2), 0.5}};
  double sum[] = {0};
  float single[1];
  std::complex<double> w[1];
  add_lines(x, lines, sum);
  voigt_batch(single_x, 0.5F, single);
  faddeeva_batch(z, w, Accuracy::precise);
  return is_near(voigt(1, 0.5), 0.3549003328675779) && is_near(sum[0], 0.1491062285208676) &&
         std::fabs(single[0] / 0.3549003328675779 - 1) <= 5e-6 &&
         is_near(w[0].real(), -1.137037878351197);
}

bool computes_in_threads() {
  std::atomic<int> waiting = 4;
  std::atomic<int> right = 0;
  std::thread threads[4];
  for (std::thread& thread : threads) {
    thread = std::thread([&] {
      for (--waiting; waiting > 0;) {
        std::this_thread::yield();
      }
      right += computes() ? 1 : 0;
    });
  }
  for (std::thread& thread : threads) {
    thread.join();
  }
  return right == 4;
}

[[noreturn]] void be_the_child() {
  const bool right = computes_in_threads() && computes();
  std::fputs(right ? active_isa().data() : "wrong values", stderr);
  std::fflush(stderr);
  std::_Exit(0);
}

// What a child writes to standard error: any warnings, and then the name of its back end.
#ifdef _WIN32
// Windows cannot fork, so the program runs again, with a mark in its environment.
std::string output_with(const char* setting) {
  if (std::getenv("FIRST_USE_CHILD") != nullptr) {
    be_the_child();
  }
  _putenv_s("FIRST_USE_CHILD", "1");
  _putenv_s("SIMDVOIGT_ISA", setting == nullptr ? "" : setting);
  std::FILE* const child = _popen(('"' + std::string(_pgmptr) + "\" 2>&1").c_str(), "r");
  _putenv_s("FIRST_USE_CHILD", "");
  _putenv_s("SIMDVOIGT_ISA", "");
  std::string text;
  for (int letter = 0; child != nullptr && (letter = std::fgetc(child)) != EOF;) {
    text += static_cast<char>(letter);
  }
  return child != nullptr && _pclose(child) == 0 ? text : text + " and failed";
}
#else
std::string output_with(const char* setting) {
  int ends[2];
  if (pipe(ends) != 0) {
    return "no pipe";
  }
  std::fflush(stdout); // Or the child would print it again.
  const pid_t child = fork();
  if (child == 0) {
    dup2(ends[1], STDERR_FILENO);
    setting == nullptr ? unsetenv("SIMDVOIGT_ISA") : setenv("SIMDVOIGT_ISA", setting, 1);
    be_the_child();
  }
  close(ends[1]);
  std::string text;
  for (char letter = 0; read(ends[0], &letter, 1) == 1;) {
    text += letter;
  }
  close(ends[0]);
  int status = -1;
  waitpid(child, &status, 0);
  return status == 0 ? text : text + " and failed";
}
#endif

bool dispatches(const char* setting) {
  const std::string name = setting == nullptr ? "" : setting;
  const std::string expected(test::can_run(name) ? name : test::best_isa());
  const std::string output = output_with(setting);
  const std::size_t break_at = output.find('\n');
  const bool warns_once = break_at != std::string::npos && output.find(name) < break_at &&
                          output.substr(break_at + 1) == expected;
  const bool right = name.empty() || name == expected ? output == expected : warns_once;
  std::printf("%s: SIMDVOIGT_ISA=%s gives %s\n", right ? "ok" : "FAILED", name.c_str(),
              output.c_str());
  return right;
}

struct Trials {
  bool passed = dispatches(nullptr);
  Trials() {
    for (const char* setting : {"", "scalar", "sse2", "avx2", "avx512", "neon", "avx", "mmx"}) {
      passed = dispatches(setting) && passed;
    }
    passed = computes() && passed;
  }
};

// The earliest priority that a program may have: before the library's own initialisers.
[[gnu::init_priority(101)]] const Trials trials;

} // namespace

int main() { return trials.passed ? EXIT_SUCCESS : EXIT_FAILURE; }
