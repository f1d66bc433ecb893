// Prints whether flush-to-zero is on, then a digest of the bits of each function's results. Every
// input is exact, so the host's own flags cannot change it.
#include <simdvoigt/faddeeva.hpp>
#include <simdvoigt/lines.hpp>
#include <simdvoigt/voigt.hpp>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <limits>
#include <stdexcept>
#include <string_view>
#include <vector>

namespace {

template <class T> void print(const char* name, const std::vector<T>& values) {
  const std::string_view bytes(reinterpret_cast<const char*>(values.data()),
                               values.size() * sizeof(T));
  std::printf("%s %zx\n", name, std::hash<std::string_view>()(bytes));
}

void print_functions(const std::vector<double>& x, double y, simdvoigt::Accuracy accuracy) {
  std::vector<double> a(x.size());
  std::vector<double> b(x.size());
  std::vector<double> c(x.size());
  simdvoigt::voigt_batch(x, y, a, accuracy);
  print("V", a);
  simdvoigt::voigt_gradient_batch(x, y, a, b, c, accuracy);
  print("dV/dx", b);
  print("dV/dy", c);
  simdvoigt::faddeeva_batch(x, -y, a, b, accuracy);
  print("Im w", b);
  const std::vector<simdvoigt::Line> lines(20, {1, 3, 0.0625, y});
  simdvoigt::add_lines(x, lines, a, {.accuracy = accuracy, .threads = 2});
  print("sum", a);
}

} // namespace

int main() {
  volatile double smallest = std::numeric_limits<double>::min();
  smallest = smallest / 2;
  std::printf("flush-to-zero %s\n", smallest == 0 ? "on" : "off");

  std::vector<double> x;
  for (int i = -2000; i <= 2000; ++i) {
    x.push_back(i / 128.0);
  }
  std::vector<float> single(x.size());
  for (int exponent = -30; exponent <= 3; exponent += 3) {
    const double y = std::ldexp(1.375, exponent);
    print_functions(x, y, simdvoigt::Accuracy::standard);
    print_functions(x, y, simdvoigt::Accuracy::precise);
    single.assign(x.begin(), x.end());
    simdvoigt::voigt_batch(single, static_cast<float>(y), single);
    print("float V", single);
  }

  // A library built for finite maths alone would let these through. The text is read at run time,
  // since this host's compiler may assume that there are no such numbers.
  for (const char* text : {"nan", "inf"}) {
    try {
      std::printf("%g\n", simdvoigt::hwhm_from_sigma(std::strtod(text, nullptr)));
    } catch (const std::domain_error& error) {
      std::puts(error.what());
    }
  }
}
