#pragma once

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <string>

namespace simdvoigt {

// The shortest text that reads back as `value`. macOS has std::to_chars for doubles only from 13.3.
inline std::string to_text(double value) {
  if (!std::isfinite(value)) {
    return std::string(std::signbit(value) ? "-" : "") + (std::isnan(value) ? "nan" : "inf");
  }
  const auto printed = [value](const char* format, int decimals) {
    char text[std::numeric_limits<double>::max_exponent10 + 40];
    std::snprintf(text, sizeof text, format, decimals, value);
    return std::string(text);
  };
  // Near the largest double, a shorter text could overflow as it is read.
  constexpr int most = std::numeric_limits<double>::max_digits10 - 1;
  int decimals = std::fabs(value) < 1.5e308 ? 0 : most;
  while (decimals < most && std::strtod(printed("%.*e", decimals).c_str(), nullptr) != value) {
    ++decimals;
  }
  std::string text = printed("%.*e", decimals);
  const int exponent = std::atoi(&text[text.find('e') + 1]);
  if (std::string fixed = printed("%.*f", std::max(decimals - exponent, 0));
      fixed.size() <= text.size()) {
    text = std::move(fixed);
  }
  std::replace(text.begin(), text.end(), ',', '.'); // The host's locale may have a decimal comma.
  return text;
}

} // namespace simdvoigt
