#pragma once
#include <cmplx_roots_sg.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <cstring>

#include "support/cases.hpp"
#include "support/families.hpp"
#include "support/solvers.hpp"

// A test that spends its time on the tests' own arithmetic, on a high degree or on long arrays
// starts with one of these. SG_SKIP_SLOW=1 skips the first kind, and 2 skips both.
#define SLOW_TEST() \
  if (support::skipped_level() >= 1) GTEST_SKIP() << "it is slow"
#define SLOW_IF_EMULATED() \
  if (support::skipped_level() >= 2) GTEST_SKIP() << "it is slow under an emulator"

namespace support {

inline long skipped_level() {
  const char* level = std::getenv("SG_SKIP_SLOW");
  return level != nullptr ? std::strtol(level, nullptr, 10) : 0;
}

constexpr Complex canary{-777, 777}, not_a_number{NAN, NAN};

// The example of the legacy orderings.
inline Roots example_roots() { return {1, {0, 2}, -3, {4, 1}, {5, 1}}; }

inline testing::AssertionResult are_near(const Roots& found, const Roots& expected,
                                         double tolerance = 1e-13) {
  bool near = found.size() == expected.size();
  for (size_t i = 0; near && i < found.size(); ++i)
    near = std::abs(found[i] - expected[i]) <= tolerance;
  return near ? testing::AssertionSuccess()
              : testing::AssertionFailure() << describe(found) << " is not" << describe(expected);
}

inline bool all_nan(const Roots& roots) { return std::all_of(roots.begin(), roots.end(), is_nan); }

template <class T>
bool same_bits(const std::vector<T>& a, const std::vector<T>& b) {
  return a.size() == b.size() &&
         (a.empty() || std::memcmp(a.data(), b.data(), a.size() * sizeof(T)) == 0);
}

// Row i of rows that are stored back to back.
inline Poly row(const Poly& rows, size_t i, int length) {
  const auto first = rows.begin() + static_cast<std::ptrdiff_t>(i) * length;
  return {first, first + length};
}

inline void append(Poly& rows, const Poly& more) {
  rows.insert(rows.end(), more.begin(), more.end());
}

// A track of sources with this one in its middle.
constexpr size_t track_middle = 5;
inline Roots track_through(const Complex& source, double rho) {
  Roots sources;
  for (int i = -5; i <= 5; ++i) sources.push_back(source + Complex(0.7, 0.4) * (rho * i));
  return sources;
}

// One call of cmplx_roots_batch, with a check that it writes nothing beyond its arrays.
struct BatchRun {
  Poly polys;
  int degree;
  size_t count;
  Roots roots;
  std::vector<int> statuses;
  int status;

  BatchRun(Poly all, int n, unsigned flags = 0, int threads = 1, Roots starts = {})
      : polys(std::move(all)),
        degree(n),
        count(polys.size() / static_cast<size_t>(n + 1)),
        roots(std::move(starts)),
        statuses(count + 1, 99) {
    roots.resize(polys.size() - count);
    roots.push_back(canary);
    status = cmplx_roots_batch(roots.data(), statuses.data(), polys.data(), degree, count, flags,
                               threads);
    EXPECT_EQ(roots.back(), canary);
    EXPECT_EQ(statuses.back(), 99);
    roots.pop_back();
    statuses.pop_back();
  }

  Roots operator[](size_t i) const { return row(roots, i, degree); }
  std::string fault() const {
    for (size_t i = 0; i < count; ++i) {
      const std::string found = judge(row(polys, i, degree + 1), (*this)[i], statuses[i]);
      if (!found.empty()) return found + " in polynomial " + std::to_string(i);
    }
    return "";
  }
};

}  // namespace support
