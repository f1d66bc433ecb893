// A list of Hartmann–Tran lines that is read where it lies.
#pragma once

#include "src/sum/columns.hpp"

#include <simdvoigt/hartmann_tran.hpp>

namespace simdvoigt {

struct HtColumns {
  LineColumns voigt;
  Column gamma2, delta2, narrowing, narrowing_shift, mixing;

  HtLine operator[](std::size_t i) const {
    const Line line = voigt[i];
    return {line.center, line.strength, line.doppler_hwhm,  line.lorentz_hwhm, gamma2[i],
            delta2[i],   narrowing[i],  narrowing_shift[i], mixing[i]};
  }
};

} // namespace simdvoigt
