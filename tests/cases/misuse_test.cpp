// The batch functions refuse bad arguments by name, before they write anything.
#include "tests/cases/checks.hpp"

namespace simdvoigt::test {
namespace {

// Arrays of eight that lie apart in one block, which must stay as it was.
template <class T> class Untouched {
public:
  Untouched() = default;
  Untouched(const Untouched&) = delete;
  Untouched& operator=(const Untouched&) = delete;
  ~Untouched() { CHECK(std::count(block_.begin(), block_.end(), T{7}) == std::ssize(block_)); }

  std::span<T> operator()(int which, int shift = 0, std::size_t size = 8) {
    return {block_.data() + std::ptrdiff_t{24 * which + 8 + shift}, size};
  }

private:
  std::vector<T> block_ = std::vector<T>(100, T{7});
};

using Invalid = std::invalid_argument;

TEST_CASE("misuse: spans of unequal size") {
  Untouched<double> a;
  Untouched<float> f;
  Untouched<std::complex<double>> c;
  for (const std::size_t size : {0, 7, 9}) {
    const std::string odd = "size " + std::to_string(size);
    check_refusal<Invalid>([&] { voigt_batch(a(0), 1, a(1, 0, size)); }, {"out", odd, "size 8"});
    check_refusal<Invalid>([&] { voigt_batch(a(0), 1, a(0, 0, size)); }, {"out", odd});
    check_refusal<Invalid>([&] { voigt_batch(f(0), 1, f(1, 0, size)); }, {"out", odd});
    check_refusal<Invalid>([&] { voigt_batch(a(0, 0, size), a(1), a(2)); }, {"x has " + odd});
    check_refusal<Invalid>([&] { voigt_batch(a(0), a(1, 0, size), a(2)); }, {"y has " + odd});
    check_refusal<Invalid>([&] { voigt_gradient_batch(a(0), 1, a(1, 0, size), a(2), a(3)); },
                           {"out has " + odd});
    check_refusal<Invalid>([&] { voigt_gradient_batch(a(0), 1, a(1), a(2, 0, size), a(3)); },
                           {"d_dx has " + odd});
    check_refusal<Invalid>([&] { voigt_gradient_batch(a(0), 1, a(1), a(2), a(3, 0, size)); },
                           {"d_dy has " + odd});
    check_refusal<Invalid>([&] { faddeeva_batch(a(0), 1, a(1, 0, size), a(2)); },
                           {"re has " + odd});
    check_refusal<Invalid>([&] { faddeeva_batch(a(0), 1, a(1), a(2, 0, size)); },
                           {"im has " + odd});
    check_refusal<Invalid>([&] { faddeeva_batch(c(0), c(1, 0, size)); }, {"w has " + odd});
    check_refusal<Invalid>(
        [&] {
          profile_batch(a(0), {0, 1, 1, 1}, a(1, 0, size));
        },
        {"grid", "out has " + odd});
  }
}

TEST_CASE("misuse: an output in partial overlap with an input") {
  Untouched<double> a;
  Untouched<float> f;
  Untouched<std::complex<double>> c;
  for (const int shift : {-7, -1, 1, 7}) {
    const std::span over = a(0, shift);
    check_refusal<Invalid>([&] { voigt_batch(a(0), 1, over); }, {"out overlaps x"});
    check_refusal<Invalid>([&] { voigt_batch(f(0), 1, f(0, shift)); }, {"out overlaps x"});
    check_refusal<Invalid>([&] { voigt_batch(a(0), a(1), over); }, {"out overlaps x"});
    check_refusal<Invalid>([&] { voigt_batch(a(1), a(0), over); }, {"out overlaps y"});
    check_refusal<Invalid>([&] { voigt_gradient_batch(a(0), 1, over, a(2), a(3)); },
                           {"out overlaps x"});
    check_refusal<Invalid>([&] { voigt_gradient_batch(a(0), 1, a(1), over, a(3)); },
                           {"d_dx overlaps x"});
    check_refusal<Invalid>([&] { voigt_gradient_batch(a(0), 1, a(1), a(2), over); },
                           {"d_dy overlaps x"});
    check_refusal<Invalid>([&] { faddeeva_batch(a(0), 1, over, a(2)); }, {"re overlaps x"});
    check_refusal<Invalid>([&] { faddeeva_batch(a(0), 1, a(1), over); }, {"im overlaps x"});
    check_refusal<Invalid>([&] { faddeeva_batch(c(0), c(0, shift)); }, {"w overlaps z"});
    check_refusal<Invalid>([&] { profile_batch(a(0), {0, 1, 1, 1}, over); }, {"out overlaps grid"});
  }
}

TEST_CASE("misuse: two outputs in any overlap") {
  Untouched<double> a;
  for (const int shift : {-7, 0, 7}) {
    const std::span over = a(1, shift);
    check_refusal<Invalid>([&] { faddeeva_batch(a(0), 1, a(1), over); }, {"im overlaps re"});
    check_refusal<Invalid>([&] { voigt_gradient_batch(a(0), 1, a(1), over, a(3)); },
                           {"d_dx overlaps out"});
    check_refusal<Invalid>([&] { voigt_gradient_batch(a(0), 1, a(1), a(2), over); },
                           {"d_dy overlaps out"});
    check_refusal<Invalid>([&] { voigt_gradient_batch(a(0), 1, a(2), a(1), over); },
                           {"d_dy overlaps d_dx"});
  }
}

TEST_CASE("misuse: the arrays of the functions with a y for each point") {
  Untouched<double> a;
  Untouched<float> f;
  const auto gradient = [](auto... arrays) {
    return [=] { voigt_gradient_batch_varying_y(arrays...); };
  };
  const auto w = [](auto... arrays) { return [=] { faddeeva_batch(arrays...); }; };
  check_refusal<Invalid>(gradient(a(0), a(0, 0, 7), a(1), a(2), a(3)),
                         {"voigt_gradient_batch_varying_y", "y has size 7"});
  check_refusal<Invalid>(gradient(a(0), a(0), a(1), a(2), a(3, 0, 9)), {"d_dy has size 9"});
  check_refusal<Invalid>(gradient(a(0), a(2, 1), a(1), a(2), a(3)), {"d_dx overlaps y"});
  check_refusal<Invalid>(gradient(a(0), a(0), a(1), a(2), a(2)), {"d_dy overlaps d_dx"});
  check_refusal<Invalid>(w(a(0), a(1, 0, 7), a(2), a(3)), {"y has size 7"});
  check_refusal<Invalid>(w(a(0), a(1), a(0, -1), a(3)), {"re overlaps x"});
  check_refusal<Invalid>(w(a(0), a(1), a(2), a(1, 1)), {"im overlaps y"});
  check_refusal<Invalid>(w(a(0), a(1), a(2), a(2)), {"im overlaps re"});
  check_refusal<Invalid>([&] { voigt_batch(f(0), f(1, 0, 7), f(2)); }, {"y has size 7"});
  check_refusal<Invalid>([&] { voigt_batch(f(0), f(1), f(1, 1)); }, {"out overlaps y"});
}

TEST_CASE("misuse: braces still choose a scalar y") {
  const float x[] = {1};
  float v[1];
  voigt_batch(x, {}, v);
  CHECK(relative_error(v[0], std::exp(-1.0L)) <= 5e-6);
  double w[2] = {1};
  faddeeva_batch({w, 1}, {}, {w, 1}, {w + 1, 1});
  CHECK(relative_error(w[0], std::exp(-1.0L)) <= 1e-6);
}

TEST_CASE("misuse: arrays that only touch are not in overlap") {
  Numbers block{1, 1, 1};
  voigt_batch(std::span(block).subspan(1, 1), 0.5, std::span(block).first(1));
  voigt_batch(std::span(block).subspan(1, 1), 0.5, std::span(block).last(1));
  CHECK(block == Numbers{voigt(1, 0.5), 1, voigt(1, 0.5)});
}

TEST_CASE("misuse: a negative scalar y") {
  using Error = std::domain_error;
  Untouched<double> a;
  Untouched<float> f;
  for (const double y : {-0.25, -5e-324, -infinity}) {
    const std::string named = "y = " + to_text(y);
    check_refusal<Error>([&] { voigt_batch(a(0), y, a(1)); }, {"voigt_batch", named});
    check_refusal<Error>([&] { voigt_batch(a(0, 0, 0), y, a(1, 0, 0)); }, {named});
    check_refusal<Error>([&] { return voigt(1, y); }, {named});
    check_refusal<Error>([&] { voigt_gradient_batch(a(0), y, a(1), a(2), a(3)); }, {named});
  }
  check_refusal<Error>([&] { voigt_batch(f(0), -0.25F, f(1)); }, {"y = -0.25"});
}

TEST_CASE("misuse: a message has the shortest text of its number") {
  const std::pair<double, const char*> texts[] = {
      {-0.1, "y = -0.1 "},
      {-1200, "y = -1200 "},
      {-1e5, "y = -1e+05 "},
      {-0.001, "y = -0.001 "},
      {-1e-4, "y = -1e-04 "},
      {-1.0 / 3, "y = -0.3333333333333333 "},
      {-5e-324, "y = -5e-324 "},
      {-std::numeric_limits<double>::max(), "y = -1.7976931348623157e+308 "},
      {-infinity, "y = -inf "}};
  for (const auto& text : texts) {
    check_refusal<std::domain_error>([&] { return voigt(1, text.first); }, {text.second});
  }
}

TEST_CASE("misuse: an accuracy outside the enumeration") {
  Untouched<double> a;
  for (const Function& function : all_functions()) {
    if (function.element != Element::real32 && function.takes_accuracy) {
      const Buffers buffers{a(0).data(), a(0).data(), {a(1).data(), a(2).data(), a(3).data()}};
      check_refusal<Invalid>([&] { function.call(buffers, 4, 1, static_cast<Accuracy>(2)); },
                             {"accuracy = 2"});
    }
  }
}

} // namespace
} // namespace simdvoigt::test
