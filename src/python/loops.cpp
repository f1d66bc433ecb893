#include "src/python/loops.hpp"

#include "src/python/scipy_profile.hpp"

#include <simdvoigt/faddeeva.hpp>
#include <simdvoigt/lines.hpp>

#include <cfenv>
#include <limits>
#include <stdexcept>
#include <string>
#include <tuple>

namespace simdvoigt::python {
namespace {

template <class T> constexpr T nan = std::numeric_limits<T>::quiet_NaN();

// NumPy turns floating-point flags into warnings. As in scipy.special, the result tells all, so the
// flags that a NaN or an overflow raises are dropped. Those of NumPy's own casts stay.
//
// An exception would abort the process in NumPy's C frames. No `function` passes the library a
// value or a span that it refuses, or else it catches the refusal.
template <class Stored, class T, std::size_t parameters, std::size_t outputs, auto function>
void loop(char** data, const std::ptrdiff_t* count, const std::ptrdiff_t* strides,
          void* /*unused*/) noexcept {
  constexpr int watched = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW;
  const int before = std::fetestexcept(watched);
  for_each_block<Stored, T, parameters, outputs>(data, *count, strides, function);
  if (const int raised = std::fetestexcept(watched & ~before); raised != 0) {
    std::feclearexcept(raised);
  }
}

// Calls function(x, y, outputs...) for each run of equal y. A negative y gives NaN.
template <class T, class... Out>
void at_each_y(auto function, std::span<const T> x, Parameter<T> y, Out... outputs) {
  for (std::size_t begin = 0, end = 0; begin < x.size(); begin = end) {
    end = end_of_run(begin, x.size(), y);
    function(x.subspan(begin, end - begin), y[begin] < 0 ? nan<T> : y[begin],
             outputs.subspan(begin, end - begin)...);
  }
}

constexpr auto voigt_in_float = [](auto x, auto y, auto out) {
  at_each_y([](auto... arguments) { voigt_batch(arguments...); }, x, y[0], out[0]);
};

template <Accuracy accuracy>
constexpr auto voigt_in_double = [](auto x, auto y, auto out) {
  if (y[0].is_scalar()) {
    at_each_y([](auto... arguments) { voigt_batch(arguments..., accuracy); }, x, y[0], out[0]);
  } else {
    voigt_batch(x, y[0].values, out[0], accuracy);
  }
};

template <Accuracy accuracy>
constexpr auto gradient = [](auto x, auto y, auto out) {
  at_each_y([](auto... arguments) { voigt_gradient_batch(arguments..., accuracy); }, x, y[0],
            out[0], out[1], out[2]);
};

template <Accuracy accuracy>
constexpr auto profile =
    [](auto x, auto widths, auto out) { scipy_profile(x, widths[0], widths[1], out[0], accuracy); };

template <Accuracy accuracy>
constexpr auto faddeeva = [](auto z, auto /*none*/, auto w) { faddeeva_batch(z, w[0], accuracy); };

// Applies a function of numbers to each point. What it refuses gives NaN, even if there is no
// memory for the message.
template <auto function>
constexpr auto pointwise = [](auto first, auto others, auto out) {
  for (std::size_t i = 0; i < first.size(); ++i) {
    try {
      out[0][i] =
          std::apply([&](auto... other) { return function(first[i], other[i]...); }, others);
    } catch (const std::exception&) {
      out[0][i] = nan<double>;
    }
  }
};

double fwhm_of_widths(double doppler_hwhm, double lorentz_hwhm) {
  return doppler_hwhm == 0 && lorentz_hwhm == 0 ? 0 : fwhm({0, 1, doppler_hwhm, lorentz_hwhm});
}

template <int inputs, auto function> Ufunc width_ufunc(std::string_view name) {
  return {name, inputs, 1, "d", {loop<double, double, inputs - 1, 1, pointwise<function>>}};
}

// float32 operands are widened for a function of doubles.
template <int inputs, int outputs, auto function> Ufunc real_ufunc(std::string_view name) {
  return {name,
          inputs,
          outputs,
          "fd",
          {loop<float, double, inputs - 1, outputs, function>,
           loop<double, double, inputs - 1, outputs, function>}};
}

template <Accuracy accuracy> std::vector<Ufunc> all_ufuncs() {
  using Complex = std::complex<double>;
  Ufunc voigt = real_ufunc<2, 1, voigt_in_double<accuracy>>("voigt");
  if (accuracy == Accuracy::standard) {
    voigt.loops.front() = loop<float, float, 1, 1, voigt_in_float>;
  }
  return {
      voigt,
      real_ufunc<2, 3, gradient<accuracy>>("voigt_gradient"),
      real_ufunc<3, 1, profile<accuracy>>("voigt_profile"),
      {"wofz",
       1,
       1,
       "FD",
       {loop<std::complex<float>, Complex, 0, 1, faddeeva<accuracy>>,
        loop<Complex, Complex, 0, 1, faddeeva<accuracy>>}},
      width_ufunc<2, fwhm_of_widths>("fwhm"),
      width_ufunc<1, hwhm_from_sigma>("hwhm_from_sigma"),
      width_ufunc<1, hwhm_from_fwhm>("hwhm_from_fwhm"),
      width_ufunc<2, hwhm_from_doppler_b>("hwhm_from_doppler_b"),
      width_ufunc<3, hwhm_from_temperature>("hwhm_from_temperature"),
  };
}

} // namespace

const Ufunc& find_ufunc(std::string_view name, Accuracy accuracy) {
  static const std::vector<Ufunc> standard = all_ufuncs<Accuracy::standard>();
  static const std::vector<Ufunc> precise = all_ufuncs<Accuracy::precise>();
  for (const Ufunc& ufunc : accuracy == Accuracy::precise ? precise : standard) {
    if (ufunc.name == name) {
      return ufunc;
    }
  }
  throw std::invalid_argument("simdvoigt has no ufunc " + std::string(name));
}

} // namespace simdvoigt::python
