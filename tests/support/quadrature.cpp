#include "support/quadrature.hpp"

#include <array>
#include <utility>

namespace support {
namespace {

constexpr long double half_turn = 3.14159265358979323846264L;

// Gauss's rule of seven points, on [-1, 1].
struct Gauss {
  static constexpr int count = 7;
  std::array<Long, count> nodes{}, weights{};

  Gauss() {
    for (size_t i = 0; i < count; ++i) {
      Long x = std::cos(M_PI * (static_cast<double>(i) + 0.75) / (count + 0.5)), slope = 1;
      for (int step = 0; step < 8; ++step) {
        Long value = 1, before = 0;
        for (int k = 1; k <= count; ++k)
          before = std::exchange(value, ((2 * k - 1) * x * value - (k - 1) * before) / k);
        slope = count * (before - x * value) / (1 - x * x);
        x -= value / slope;
      }
      nodes[i] = -x;
      weights[i] = 2 / ((1 - x * x) * slope * slope);
    }
  }
};

void add_to(Numbers& sum, const Numbers& terms, Long weight = 1) {
  for (size_t j = 0; j < terms.size(); ++j) sum[j] += terms[j] * weight;
}

}  // namespace

// The part whose halves differ most from it is halved.
Estimated integral(const std::function<Estimated(Long, Long)>& f, const std::vector<Long>& cuts,
                   const Numbers& allowed, int most_halvings) {
  static const Gauss gauss;
  const Numbers zeros(allowed.size());
  struct Part {
    size_t cut;
    Long from, to;
    Estimated halves[2];
    Numbers differences;
    Long excess;
  };
  const auto rule = [&](size_t cut, Long from, Long to) {
    const Long length = cuts[cut + 1] - cuts[cut];
    Estimated sum{zeros, zeros};
    for (size_t i = 0; i < Gauss::count; ++i) {
      const auto angle =
          static_cast<double>(half_turn / 4 * (from + to + (to - from) * gauss.nodes[i]));
      const Long sine = std::sin(angle), weight = gauss.weights[i] * sine * std::cos(angle) *
                                                  length * (to - from) * half_turn / 2;
      const Estimated term = f(cuts[cut] + length * sine * sine, weight);
      add_to(sum.values, term.values, weight);
      add_to(sum.errors, term.errors, weight);
    }
    return sum;
  };
  std::vector<Part> parts;
  Long excess = 0;
  const auto add = [&](size_t cut, Long from, Long to, const Numbers& whole) {
    Part part{cut,   from, to, {rule(cut, from, (from + to) / 2), rule(cut, (from + to) / 2, to)},
              zeros, 0};
    for (size_t j = 0; j < whole.size(); ++j) {
      part.differences[j] = abs(part.halves[0].values[j] + part.halves[1].values[j] - whole[j]);
      part.excess = std::max(part.excess, part.differences[j] / allowed[j]);
    }
    excess += part.excess;
    parts.push_back(std::move(part));
  };
  for (size_t cut = 0; cut + 1 < cuts.size(); ++cut)
    if (cuts[cut + 1] - cuts[cut] > 1e-14L) add(cut, 0, 1, rule(cut, 0, 1).values);
  for (int halvings = 0; excess > 1 && halvings < most_halvings; ++halvings) {
    const auto worst =
        std::max_element(parts.begin(), parts.end(),
                         [](const Part& a, const Part& b) { return a.excess < b.excess; });
    const Part part = std::move(*worst);
    parts.erase(worst);
    excess -= part.excess;
    add(part.cut, part.from, (part.from + part.to) / 2, part.halves[0].values);
    add(part.cut, (part.from + part.to) / 2, part.to, part.halves[1].values);
  }
  Estimated sum{zeros, zeros};
  for (const Part& part : parts) {
    add_to(sum.errors, part.differences);
    for (const Estimated& half : part.halves) {
      add_to(sum.values, half.values);
      add_to(sum.errors, half.errors);
    }
  }
  return sum;
}

}  // namespace support
