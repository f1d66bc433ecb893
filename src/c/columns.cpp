#include "src/c/columns.hpp"

#include <bitset>
#include <iterator>

namespace simdvoigt {
namespace {

struct TaggedField {
  const char* name;
  Column LineTable::*column;
  Column LineSteps::*step = nullptr;
  std::span<double> LineGradients::*gradient = nullptr;
};

// In the order of their tags, which start at 1 so that a column of zeros is refused.
constexpr TaggedField tagged_fields[] = {
    {"center", &LineTable::center, &LineSteps::center, &LineGradients::center},
    {"strength", &LineTable::strength, &LineSteps::strength, &LineGradients::strength},
    {"doppler_hwhm", &LineTable::doppler_hwhm, &LineSteps::doppler_hwhm,
     &LineGradients::doppler_hwhm},
    {"lorentz_hwhm", &LineTable::lorentz_hwhm, &LineSteps::lorentz_hwhm,
     &LineGradients::lorentz_hwhm},
    {"mixing", &LineTable::mixing, &LineSteps::mixing, &LineGradients::mixing},
    {"gamma2", &LineTable::gamma2},
    {"delta2", &LineTable::delta2},
    {"narrowing", &LineTable::narrowing},
    {"narrowing_shift", &LineTable::narrowing_shift},
    {"cutoff", &LineTable::cutoff},
    {"threshold", &LineTable::threshold},
};
static_assert(std::size(tagged_fields) == SIMDVOIGT_THRESHOLD);

// An element of a list, as messages name it: "columns[2] (strength)".
struct ListEntry {
  Call call;
  const char* list;
  std::size_t index;
  const TaggedField* field = nullptr;

  [[noreturn]] void refuse(const std::string& complaint) const {
    const std::string name = std::string(list) + '[' + std::to_string(index) + ']';
    call.refuse((field != nullptr ? name + " (" + field->name + ')' : name).c_str(), complaint);
  }

  void need_derivative() const {
    if (field->step == nullptr) {
      refuse("is a field that has no derivative");
    }
  }
};

// Calls take(element, entry) for each element, once its field is known to be new.
template <class Tagged, class Take>
void for_each_tagged(Call call, const char* list, const Tagged* data, std::size_t count,
                     Take take) {
  std::bitset<std::size(tagged_fields)> seen;
  ListEntry entry{call, list, 0};
  for (const Tagged& element : call.array(list, data, count)) {
    const std::size_t place = static_cast<std::size_t>(element.field) - 1;
    if (place >= seen.size()) {
      entry.refuse("has the unknown field " + std::to_string(element.field));
    }
    entry.field = &tagged_fields[place];
    if (seen[place]) {
      entry.refuse("repeats a field");
    }
    seen[place] = true;
    take(element, entry);
    entry = {call, list, entry.index + 1};
  }
}

// Whether an array could hold this many elements at this stride, with room for a second stride.
bool is_possible_stride(std::ptrdiff_t stride, std::size_t count) {
  constexpr std::size_t most = PTRDIFF_MAX / sizeof(double) / 2;
  const auto bits = static_cast<std::size_t>(stride);
  return count <= 1 || (stride < 0 ? 0 - bits : bits) <= most / (count - 1);
}

Column column_from_c(const simdvoigt_column& given, const ListEntry& entry,
                     const LineTable& table) {
  if (given.type == SIMDVOIGT_NUMBER) {
    return given.number;
  }
  if (given.type != SIMDVOIGT_DOUBLES && given.type != SIMDVOIGT_FLOATS) {
    entry.refuse("has the unknown type " + std::to_string(given.type));
  }
  if (given.data == nullptr && table.lines > 0 && table.layers > 0) {
    entry.refuse("is null");
  }
  if (!is_possible_stride(given.line_stride, table.lines)) {
    entry.refuse("cannot have a line_stride of " + std::to_string(given.line_stride));
  }
  if (!is_possible_stride(given.layer_stride, table.layers)) {
    entry.refuse("cannot have a layer_stride of " + std::to_string(given.layer_stride));
  }
  const auto of = [&](const auto* data) {
    return Column::strided(data, given.line_stride, given.layer_stride);
  };
  return given.type == SIMDVOIGT_DOUBLES ? of(static_cast<const double*>(given.data))
                                         : of(static_cast<const float*>(given.data));
}

} // namespace

LineTable table_from_c(Call call, const simdvoigt_column* columns, std::size_t count,
                       std::size_t lines, std::size_t layers) {
  LineTable table{.lines = lines, .layers = layers};
  for_each_tagged(call, "columns", columns, count,
                  [&](const simdvoigt_column& column, const ListEntry& entry) {
                    table.*entry.field->column = column_from_c(column, entry, table);
                  });
  return table;
}

LineSteps steps_from_c(Call call, const simdvoigt_column* steps, std::size_t count,
                       const LineTable& table) {
  LineSteps all;
  for_each_tagged(call, "steps", steps, count,
                  [&](const simdvoigt_column& step, const ListEntry& entry) {
                    entry.need_derivative();
                    all.*entry.field->step = column_from_c(step, entry, table);
                  });
  return all;
}

LineGradients gradients_from_c(Call call, const simdvoigt_gradient* gradients, std::size_t count,
                               const LineTable& table) {
  const std::size_t size = table.lines * table.layers;
  LineGradients all;
  for_each_tagged(call, "gradients", gradients, count,
                  [&](const simdvoigt_gradient& gradient, const ListEntry& entry) {
                    entry.need_derivative();
                    if (gradient.data == nullptr && size > 0) {
                      entry.refuse("is null");
                    }
                    all.*entry.field->gradient = {gradient.data, size};
                  });
  return all;
}

} // namespace simdvoigt
