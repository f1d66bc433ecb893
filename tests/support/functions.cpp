#include "tests/support/functions.hpp"

#include <simdvoigt/faddeeva.hpp>
#include <simdvoigt/lines.hpp>
#include <simdvoigt/simdvoigt.h>

#include <bit>

namespace simdvoigt::test {
namespace {

using Complex = std::complex<double>;

template <class T = double> std::span<T> view(void* data, std::size_t count) {
  return {static_cast<T*>(data), count};
}

void call_batch(const Buffers& at, std::size_t n, double y, Accuracy accuracy) {
  voigt_batch(view(at.x, n), y, view(at.out[0], n), accuracy);
}

void call_single(const Buffers& at, std::size_t n, double y, Accuracy /*accuracy*/) {
  voigt_batch(view<float>(at.x, n), static_cast<float>(y), view<float>(at.out[0], n));
}

void call_y_array(const Buffers& at, std::size_t n, double /*y*/, Accuracy accuracy) {
  voigt_batch(view(at.x, n), view(at.y, n), view(at.out[0], n), accuracy);
}

void call_point(const Buffers& at, std::size_t n, double y, Accuracy accuracy) {
  for (std::size_t i = 0; i < n; ++i) {
    view(at.out[0], n)[i] = voigt(view(at.x, n)[i], y, accuracy);
  }
}

void call_gradient(const Buffers& at, std::size_t n, double y, Accuracy accuracy) {
  voigt_gradient_batch(view(at.x, n), y, view(at.out[0], n), view(at.out[1], n), view(at.out[2], n),
                       accuracy);
}

void call_faddeeva(const Buffers& at, std::size_t n, double y, Accuracy accuracy) {
  faddeeva_batch(view(at.x, n), y, view(at.out[0], n), view(at.out[1], n), accuracy);
}

void call_complex(const Buffers& at, std::size_t n, double /*y*/, Accuracy accuracy) {
  faddeeva_batch(view<Complex>(at.x, n), view<Complex>(at.out[0], n), accuracy);
}

void call_single_y_array(const Buffers& at, std::size_t n, double /*y*/, Accuracy /*accuracy*/) {
  voigt_batch(view<float>(at.x, n), view<float>(at.y, n), view<float>(at.out[0], n));
}

void call_gradient_y_array(const Buffers& at, std::size_t n, double /*y*/, Accuracy accuracy) {
  voigt_gradient_batch_varying_y(view(at.x, n), view(at.y, n), view(at.out[0], n),
                                 view(at.out[1], n), view(at.out[2], n), accuracy);
}

void call_faddeeva_y_array(const Buffers& at, std::size_t n, double /*y*/, Accuracy accuracy) {
  faddeeva_batch(view(at.x, n), view(at.y, n), view(at.out[0], n), view(at.out[1], n), accuracy);
}

void call_faddeeva_point(const Buffers& at, std::size_t n, double /*y*/, Accuracy accuracy) {
  for (std::size_t i = 0; i < n; ++i) {
    view<Complex>(at.out[0], n)[i] = faddeeva(view<Complex>(at.x, n)[i], accuracy);
  }
}

template <class T, T (*v)(T, T)>
void call_v(const Buffers& at, std::size_t n, double /*y*/, Accuracy /*accuracy*/) {
  for (std::size_t i = 0; i < n; ++i) {
    view<T>(at.out[0], n)[i] = v(view<T>(at.x, n)[i], view<T>(at.y, n)[i]);
  }
}

void call_profile(const Buffers& at, std::size_t n, double y, Accuracy accuracy) {
  profile_batch(view(at.x, n), {0, 3, 0.75, y}, view(at.out[0], n), accuracy);
}

std::vector<Function> make_functions(bool with_profile) {
  using enum Domain;
  using enum Element;
  std::vector<Function> list{
      {"voigt_batch, float", Accuracy::standard, single, real32, false, {re}, call_single},
      {"voigt_batch, float, y array",
       Accuracy::standard,
       single,
       real32,
       true,
       {re},
       call_single_y_array},
      {"simdvoigt_v_float",
       Accuracy::standard,
       single,
       real32,
       true,
       {re},
       call_v<float, simdvoigt_v_float>,
       false}};
  for (const Accuracy accuracy : {Accuracy::standard, Accuracy::precise}) {
    const auto add = [&](const char* name, Domain domain, Element element, bool y_per_point,
                         std::initializer_list<Part> parts, auto* call) {
      list.push_back({name, accuracy, domain, element, y_per_point, parts, call});
      list.back().name += domain == lower ? ", y < 0" : "";
      list.back().name += accuracy == Accuracy::precise ? ", precise" : "";
    };
    add("voigt_batch", upper, real64, false, {re}, call_batch);
    add("voigt_batch, y array", upper, real64, true, {re}, call_y_array);
    add("voigt", upper, real64, false, {re}, call_point);
    add("voigt_gradient_batch", upper, real64, false, {re, d_dx, d_dy}, call_gradient);
    add("voigt_gradient_batch_varying_y", upper, real64, true, {re, d_dx, d_dy},
        call_gradient_y_array);
    add("simdvoigt_v", upper, real64, true, {re},
        accuracy == Accuracy::precise ? call_v<double, simdvoigt_v_precise>
                                      : call_v<double, simdvoigt_v>);
    list.back().takes_accuracy = false;
    for (const Domain domain : {upper, lower}) {
      add("faddeeva_batch(x, y array)", domain, real64, true, {re, im}, call_faddeeva_y_array);
      add("faddeeva(z)", domain, complex128, true, {re, im}, call_faddeeva_point);
      add("faddeeva_batch(x, y)", domain, real64, false, {re, im}, call_faddeeva);
      add("faddeeva_batch(z)", domain, complex128, true, {re, im}, call_complex);
    }
    if (with_profile) {
      add("profile_batch", upper, real64, false, {re}, call_profile);
    }
  }
  return list;
}

void write_inputs(const Function& function, std::span<const Point> points, const Buffers& at) {
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (function.element == Element::real32) {
      static_cast<float*>(at.x)[i] = static_cast<float>(points[i].x);
      static_cast<float*>(at.y)[i] = static_cast<float>(points[i].y);
    } else if (function.element == Element::complex128) {
      static_cast<Complex*>(at.x)[i] = {points[i].x, points[i].y};
    } else {
      static_cast<double*>(at.x)[i] = points[i].x;
      static_cast<double*>(at.y)[i] = points[i].y;
    }
  }
}

Values read_outputs(const Function& function, const Buffers& at, std::size_t i) {
  if (function.element == Element::real32) {
    return {static_cast<float*>(at.out[0])[i]};
  }
  if (function.element == Element::complex128) {
    const Complex w = static_cast<Complex*>(at.out[0])[i];
    return {w.real(), w.imag()};
  }
  Values values{};
  for (std::size_t k = 0; k < function.parts.size(); ++k) {
    values[function.parts[k]] = static_cast<double*>(at.out[k])[i];
  }
  return values;
}

bool same_bits(double a, double b) {
  return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b) ||
         (std::isnan(a) && std::isnan(b));
}

} // namespace

double Function::bound(Part part) const {
  if (element == Element::real32) {
    return 5e-6;
  }
  if (part == d_dx || part == d_dy) {
    return accuracy == Accuracy::precise ? 1e-11 : 1e-5;
  }
  return accuracy == Accuracy::precise ? 1e-13 : 1e-6;
}

const std::vector<Function>& kernel_functions() {
  static const std::vector<Function> list = make_functions(false);
  return list;
}

const std::vector<Function>& all_functions() {
  static const std::vector<Function> list = make_functions(true);
  return list;
}

void evaluate(const Function& function, std::span<const Point> points, const Buffers& buffers,
              std::span<Values> values) {
  std::size_t start = 0;
  do {
    const double y = points.empty() ? 1 : points[start].y;
    std::size_t end = start;
    while (end < points.size() && (function.y_per_point || same_bits(points[end].y, y))) {
      ++end;
    }
    write_inputs(function, points.subspan(start, end - start), buffers);
    function.call(buffers, end - start, y, function.accuracy);
    for (std::size_t i = start; i < end; ++i) {
      values[i] = read_outputs(function, buffers, i - start);
    }
    start = end;
  } while (start < points.size());
}

std::vector<Values> evaluate(const Function& function, std::span<const Point> points) {
  const std::size_t count = points.size();
  std::vector<Values> values(count);
  // Complex numbers take the room of two arrays.
  std::vector<double> in(2 * count);
  std::vector<double> out(3 * count);
  evaluate(function, points,
           {in.data(), in.data() + count, {out.data(), out.data() + count, out.data() + 2 * count}},
           values);
  return values;
}

std::size_t differences(std::span<const double> a, std::span<const double> b) {
  std::size_t count = a.size() == b.size() ? 0 : 1;
  for (std::size_t i = 0; i < a.size() && i < b.size(); ++i) {
    count += same_bits(a[i], b[i]) ? 0 : 1;
  }
  return count;
}

std::size_t differences(std::span<const Values> a, std::span<const Values> b) {
  std::size_t count = a.size() == b.size() ? 0 : 1;
  for (std::size_t i = 0; i < a.size() && i < b.size(); ++i) {
    count += differences(a[i], b[i]);
  }
  return count;
}

} // namespace simdvoigt::test
