#include "tests/support/arb.hpp"

#include <cmath>

#if __has_include(<flint/acb_hypgeom.h>) // FLINT 3 has absorbed Arb.
#include <flint/acb_hypgeom.h>
#else
#include <acb_hypgeom.h>
#endif

namespace simdvoigt::test {
namespace {

constexpr slong negligible_exponent = -1200;
constexpr slong largest_exponent = 8000;

struct Ball {
  Ball() { acb_init(z); }
  Ball(const Ball&) = delete;
  Ball& operator=(const Ball&) = delete;
  ~Ball() { acb_clear(z); }
  acb_t z;
};

bool is_negligible(const arb_t part) {
  return arf_cmpabs_2exp_si(arb_midref(part), negligible_exponent) < 0 &&
         mag_cmp_2exp_si(arb_radref(part), negligible_exponent) < 0;
}

bool is_settled(const arb_t part) {
  return arb_is_finite(part) != 0 && (is_negligible(part) || arb_rel_accuracy_bits(part) > 70);
}

Wide to_wide(const arb_t part) {
  if (is_negligible(part)) {
    return 0;
  }
  if (arf_cmpabs_2exp_si(arb_midref(part), largest_exponent) > 0) {
    return ldexp(Wide(arf_sgn(arb_midref(part))), largest_exponent);
  }
  const slong exponent = arf_abs_bound_lt_2exp_si(arb_midref(part));
  Ball scratch;
  arf_struct* const digits = arb_midref(acb_realref(scratch.z));
  arf_struct* const taken = arb_midref(acb_imagref(scratch.z));
  arf_mul_2exp_si(digits, arb_midref(part), -exponent);
  const double head = arf_get_d(digits, ARF_RND_NEAR);
  arf_set_d(taken, head);
  arf_sub(digits, digits, taken, ARF_PREC_EXACT, ARF_RND_NEAR);
  return ldexp(Wide{head} + arf_get_d(digits, ARF_RND_NEAR), static_cast<int>(exponent));
}

// w = exp(-z²)·erfc(-iz) and w′ = 2·(i/√π - zw).
void evaluate(acb_t w, acb_t slope, const acb_t z, slong bits) {
  Ball other;
  acb_div_onei(w, z);
  acb_hypgeom_erfc(w, w, bits);
  acb_sqr(other.z, z, bits);
  acb_neg(other.z, other.z);
  acb_exp(other.z, other.z, bits);
  acb_mul(w, w, other.z, bits);
  acb_const_pi(slope, bits);
  acb_rsqrt(slope, slope, bits);
  acb_mul_onei(slope, slope);
  acb_submul(slope, z, w, bits);
  acb_mul_2exp_si(slope, slope, 1);
}

} // namespace

Targets exact_from_arb(double x, double y) {
  Ball z;
  Ball w;
  Ball slope;
  acb_set_d_d(z.z, x, y);
  const arb_struct* const parts[] = {acb_realref(w.z), acb_imagref(w.z), acb_realref(slope.z),
                                     acb_imagref(slope.z)};
  const int wanted = y < 0 ? 2 : part_count;
  bool settled = false;
  for (slong bits = 192; !settled; bits *= 2) {
    evaluate(w.z, slope.z, z.z, bits);
    settled = true;
    for (int part = 0; part < wanted; ++part) {
      settled = settled && is_settled(parts[part]);
    }
  }
  Targets targets = exact(x, y);
  for (int part = 0; part < wanted; ++part) {
    targets[part].value = to_wide(parts[part]) * (part == d_dy ? -1 : 1);
  }
  return targets;
}

} // namespace simdvoigt::test
