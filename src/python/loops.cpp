#include "src/python/loops.hpp"

#include "src/python/ht_loop.hpp"
#include "src/python/profile_gradient.hpp"
#include "src/python/scipy_profile.hpp"
#include "src/python/scipy_wofz.hpp"
#include "src/shapes/higher_derivatives.hpp"

#include <simdvoigt/hartmann_tran.hpp>
#include <simdvoigt/lines.hpp>
#include <simdvoigt/simdvoigt.h>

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
// An exception would abort the process in NumPy's C frames. No loop passes the library a
// value or a span that it refuses, or else it catches the refusal.
template <auto run>
void quiet_loop(char** data, const std::ptrdiff_t* count, const std::ptrdiff_t* strides,
                void* /*unused*/) noexcept {
  constexpr int watched = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW;
  const int before = std::fetestexcept(watched);
  run(data, *count, strides);
  if (const int raised = std::fetestexcept(watched & ~before); raised != 0) {
    std::feclearexcept(raised);
  }
}

template <class Stored, class T, std::size_t parameters, std::size_t outputs, auto function>
void in_blocks(char** data, std::ptrdiff_t count, const std::ptrdiff_t* strides) {
  for_each_block<Stored, T, parameters, outputs>(data, count, strides, function);
}

template <class Stored, class T, std::size_t parameters, std::size_t outputs, auto function>
constexpr Loop loop = quiet_loop<in_blocks<Stored, T, parameters, outputs, function>>;

// The library refuses a negative scalar y, where a ufunc gives NaN.
template <class T> T scalar(Parameter<T> y) { return y[0] < 0 ? nan<T> : y[0]; }

// The float functions take no accuracy.
template <Accuracy... accuracy>
constexpr auto value = [](auto x, auto y, auto out) {
  if (y[0].is_scalar()) {
    voigt_batch(x, scalar(y[0]), out[0], accuracy...);
  } else {
    voigt_batch(x, y[0].values, out[0], accuracy...);
  }
};

template <Accuracy accuracy>
constexpr auto gradient = [](auto x, auto y, auto out) {
  if (y[0].is_scalar()) {
    voigt_gradient_batch(x, scalar(y[0]), out[0], out[1], out[2], accuracy);
  } else {
    voigt_gradient_batch_varying_y(x, y[0].values, out[0], out[1], out[2], accuracy);
  }
};

template <ProfileRules rules>
constexpr auto profile =
    [](auto x, auto widths, auto out) { scipy_profile(x, widths[0], widths[1], out[0], rules); };

template <ProfileRules rules> double profile_point(double x, double sigma, double gamma) noexcept {
  return scipy_profile(x, sigma, gamma, rules);
}

template <Accuracy accuracy>
constexpr auto gradient_of_profile =
    [](auto x, auto widths, auto out) { profile_gradient(x, widths[0], widths[1], out, accuracy); };

constexpr auto slopes = [](auto x, auto widths, auto out) {
  profile_slopes(x, widths[0], widths[1], out,
                 {.accuracy = Accuracy::precise, .times_width = true});
};

constexpr auto derivatives = [](auto x, auto others, auto out) {
  higher_derivatives(x, others[0].values, others[1].values, others[2][0], out);
};

constexpr auto special_faddeeva = [](auto z, auto /*none*/, auto w) { scipy_wofz(z, w[0]); };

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

template <class Function> const void* address(Function* function) {
  return reinterpret_cast<const void*>(function);
}

template <int inputs, auto function> Ufunc width_ufunc(const char* name) {
  return {name, inputs, 1, {{'d', loop<double, double, inputs - 1, 1, pointwise<function>>}}};
}

// float32 operands are widened for a function of doubles.
template <int inputs, int outputs, auto function>
Ufunc real_ufunc(const char* name, const void* point = nullptr) {
  return {name,
          inputs,
          outputs,
          {{'f', loop<float, double, inputs - 1, outputs, function>},
           {'d', loop<double, double, inputs - 1, outputs, function>, point}}};
}

template <auto function> Ufunc complex_ufunc(const char* name, const void* point) {
  return {name,
          1,
          1,
          {{'F', loop<std::complex<float>, Complex, 0, 1, function>},
           {'D', loop<Complex, Complex, 0, 1, function>, point}}};
}

template <ProfileRules rules> Ufunc profile_ufunc(const char* name) {
  return real_ufunc<3, 1, profile<rules>>(name, address(profile_point<rules>));
}

// SciPy lists its double loop first, so that only operands that are all single give a single
// result.
Ufunc double_first(Ufunc ufunc) {
  std::ranges::reverse(ufunc.variants);
  return ufunc;
}

std::vector<Ufunc> all_ufuncs() {
  using enum Accuracy;
  return {
      {"voigt",
       2,
       1,
       {{'f', loop<float, float, 1, 1, value<>>, address(simdvoigt_v_float)},
        {'d', loop<double, double, 1, 1, value<standard>>, address(simdvoigt_v)}}},
      real_ufunc<2, 3, gradient<standard>>("voigt_gradient"),
      profile_ufunc<ProfileRules{standard}>("voigt_profile"),
      real_ufunc<3, 4, gradient_of_profile<standard>>("voigt_profile_gradient"),
      complex_ufunc<faddeeva<standard>>("wofz", address(simdvoigt_w)),

      real_ufunc<2, 1, value<precise>>("precise.voigt", address(simdvoigt_v_precise)),
      real_ufunc<2, 3, gradient<precise>>("precise.voigt_gradient"),
      profile_ufunc<ProfileRules{precise}>("precise.voigt_profile"),
      real_ufunc<3, 4, gradient_of_profile<precise>>("precise.voigt_profile_gradient"),
      complex_ufunc<faddeeva<precise>>("precise.wofz", address(simdvoigt_w_precise)),

      double_first(profile_ufunc<scipy_rules>("special.voigt_profile")),
      double_first(complex_ufunc<special_faddeeva>("special.wofz", address(scipy_wofz_point))),

      real_ufunc<3, 3, slopes>("_derivatives.profile_slopes"),
      real_ufunc<4, 4, derivatives>("_derivatives.profile_derivatives"),

      {"ht_profile",
       6,
       1,
       {{.type = 'd', .loop = quiet_loop<ht_profile_loop>, .complex_operands = 2}}},
      width_ufunc<3, narrowing_correction>("narrowing_correction"),

      width_ufunc<2, fwhm_of_widths>("fwhm"),
      width_ufunc<1, hwhm_from_sigma>("hwhm_from_sigma"),
      width_ufunc<1, hwhm_from_fwhm>("hwhm_from_fwhm"),
      width_ufunc<2, hwhm_from_doppler_b>("hwhm_from_doppler_b"),
      width_ufunc<3, hwhm_from_temperature>("hwhm_from_temperature"),
  };
}

} // namespace

const Ufunc& find_ufunc(std::string_view name) {
  static const std::vector<Ufunc> ufuncs = all_ufuncs();
  const auto found = std::ranges::find(ufuncs, name, &Ufunc::name);
  if (found == ufuncs.end()) {
    throw std::invalid_argument("simdvoigt has no ufunc " + std::string(name));
  }
  return *found;
}

} // namespace simdvoigt::python
