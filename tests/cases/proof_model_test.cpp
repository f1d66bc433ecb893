// Holds this back end to the model that ./dev prove reasons about, bit for bit, on every route.
#include "tests/cases/doctest.hpp"
#include "tests/cases/proof_model_table.hpp"

#include <simdvoigt/isa.hpp>
#include <simdvoigt/voigt.hpp>

#include <algorithm>
#include <bit>
#include <cstring>
#include <numeric>
#include <span>
#include <vector>

namespace simdvoigt::test {
namespace {

struct ModelPoints {
  std::vector<double> x, y, values;
};

// As in proof/doubles.py.
std::uint32_t model_digest(std::span<const double> values) {
  std::uint64_t state = 0;
  for (const double value : values) {
    state = ((state ^ (state >> 32)) + std::bit_cast<std::uint64_t>(value) + 1) *
            std::uint64_t{0x9E3779B97F4A7C15};
  }
  return static_cast<std::uint32_t>(state >> 32);
}

bool bits_agree(const std::vector<double>& a, const std::vector<double>& b) {
  return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size() * sizeof(double)) == 0;
}

// A row's points, with the values that one call for its y gives. They are the model's.
ModelPoints checked_row(const ModelRow& row) {
  const auto* const isa = std::find(std::begin(model_isas), std::end(model_isas), active_isa());
  REQUIRE(isa != std::end(model_isas));
  ModelPoints points;
  for (std::uint64_t i = 0; i < row.count; ++i) {
    points.x.push_back(std::bit_cast<double>(row.first + i * row.step));
    points.y.push_back(row.y);
    points.values.push_back(0);
  }
  voigt_batch(points.x, row.y, points.values);
  INFO("y = ", row.y, ", x from ", points.x.front(), " to ", points.x.back());
  INFO("A changed table needs ./dev tables, and a changed kernel needs a changed proof/model.py.");
  CHECK(model_digest(points.values) == row.digests[isa - std::begin(model_isas)]);
  return points;
}

TEST_CASE("proof: one y has the model's bits, in short arrays and in runs") {
  // So many copies of a point fill the widest run's vector, wherever that starts.
  constexpr std::size_t copies = 96;
  for (const ModelRow& row : model_rows) {
    const ModelPoints points = checked_row(row);
    std::vector<double> x;
    std::vector<double> expected;
    for (std::size_t i = 0; i < points.x.size(); ++i) {
      x.insert(x.end(), copies, -points.x[i]);
      expected.insert(expected.end(), copies, points.values[i]);
    }
    std::vector<double> got(x.size());
    voigt_batch(x, row.y, got);
    INFO("y = ", row.y, ", x from ", points.x.front());
    CHECK(bits_agree(got, expected));
  }
}

TEST_CASE("proof: a y for each point has the model's bits, in any order and any pieces") {
  ModelPoints all;
  for (const ModelRow& row : model_rows) {
    const ModelPoints points = checked_row(row);
    all.x.insert(all.x.end(), points.x.begin(), points.x.end());
    all.y.insert(all.y.end(), points.y.begin(), points.y.end());
    all.values.insert(all.values.end(), points.values.begin(), points.values.end());
  }
  const std::size_t count = all.x.size();
  for (const std::size_t stride : std::initializer_list<std::size_t>{1, 47, 1009}) {
    REQUIRE(std::gcd(stride, count) == 1);
    ModelPoints mixed;
    for (std::size_t i = 0; i < count; ++i) {
      mixed.x.push_back(all.x[i * stride % count]);
      mixed.y.push_back(all.y[i * stride % count]);
      mixed.values.push_back(all.values[i * stride % count]);
    }
    for (const std::size_t piece : std::initializer_list<std::size_t>{1, 15, count}) {
      std::vector<double> got(count);
      for (std::size_t start = 0; start < count; start += piece) {
        const std::size_t size = std::min(piece, count - start);
        voigt_batch(std::span(mixed.x).subspan(start, size),
                    std::span(mixed.y).subspan(start, size), std::span(got).subspan(start, size));
      }
      INFO("stride ", stride, ", pieces of ", piece);
      CHECK(bits_agree(got, mixed.values));
    }
  }
}

} // namespace
} // namespace simdvoigt::test
