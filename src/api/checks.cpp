#include "src/api/checks.hpp"

#include <stdexcept>

namespace simdvoigt {

std::string Check::message(const std::string& text) const {
  return std::string("simdvoigt::") + function_ + ": " + text;
}

void Check::invalid(const std::string& name, double value, const std::string& complaint) const {
  throw std::invalid_argument(message(name + " = " + to_text(value) + " " + complaint));
}

void Check::invalid(const std::string& complaint) const {
  throw std::invalid_argument(message(complaint));
}

void Check::out_of_domain(const std::string& name, double value,
                          const std::string& complaint) const {
  throw std::domain_error(message(name + " = " + to_text(value) + " " + complaint));
}

void Check::refuse_sizes(const char* a_name, std::size_t a, const char* b_name,
                         std::size_t b) const {
  throw std::invalid_argument(message(std::string(b_name) + " has size " + std::to_string(b) +
                                      ", but " + a_name + " has size " + std::to_string(a)));
}

void Check::refuse_overlap(const char* a_name, const char* b_name, std::ptrdiff_t offset) const {
  throw std::invalid_argument(message(std::string(b_name) + " overlaps " + a_name +
                                      ", at an offset of " + std::to_string(offset) + " bytes"));
}

void Check::refuse_number(const char* name, double value) const {
  out_of_domain(name, value, std::isfinite(value) ? "is negative" : "is not finite");
}

} // namespace simdvoigt
