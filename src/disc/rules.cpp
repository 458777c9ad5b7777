// The compiler works out these tables, so they use no library function.
#include "disc/rules.hpp"

#include "disc/tuning.hpp"

namespace sg {
namespace {

// Of 2 pi times a fraction of a turn, by Taylor's series.
constexpr double cosine(double turns) {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): lround is not constexpr, and turns >= 0.
  const double x = 6.283185307179586 * (turns - static_cast<int>(turns + 0.5));
  double sum = 1;
  for (int k = 30; k > 0; k -= 2) sum = 1 - sum * x * x / (k * (k - 1));
  return sum;
}
constexpr double sine(double turns) { return cosine(turns + 0.75); }

// 0, 1/2, 1/4, 3/4, 1/8, 3/8 and so on.
constexpr double nested_fraction(int i) {
  int half = 1;
  while (2 * half <= i) half *= 2;
  return i == 0 ? 0 : (i - half + 0.5) / half;
}

// For the coefficient that is this far below the two highest, of a series of these terms and this
// degree. The highest can vanish by chance, so the next ones count as if they fell at the steepest
// rate. Aliasing leaves of a slowly falling spectrum only its slope, so a long series counts for
// more.
constexpr double tail_weight(int below, int terms, int degree) {
  double fall = steepest_fall;
  for (int power = 1; power < terms; power *= 2) {
    const double square = fall;
    for (int step = 0; step < 30; ++step) fall = 0.5 * (fall + square / fall);
  }
  double weight = degree > 16 ? degree / 16.0 : 1;
  for (; below > 0; --below) weight /= fall;
  return weight;
}

// f sin(phi) is a sum of b_k sin(k phi). If f is even about phi = pi / 2, every k is odd.
constexpr Rule fejer(int n, Shape shape) {
  Rule rule{{0.5}, {}};
  const int stride = shape == even ? 2 : 1;
  for (int i = 1; i < n; ++i) {
    // This phi is from the end at 1.
    const double turns = 0.5 * (1 - nested_fraction(i)) / stride, scale = 2 * sine(turns) / n;
    rule.nodes[i] = shape == even ? cosine(turns) : cosine(0.5 * turns) * cosine(0.5 * turns);
    double* weights = rule.weights[i];
    for (int k = stride * n - 1, place = first_tail; k > 0; k -= stride, ++place) {
      const double b = scale * sine(k * turns);
      const bool is_odd = k % 2 == 1;
      weights[mean] += is_odd ? b / k : 0;
      weights[first_end] += shape == even ? 0 : is_odd ? k * b : -k * b;
      weights[first_end + 1] += k * b;
      if (place < first_end) weights[place] = b * tail_weight(place - 2, n, stride * n);
    }
  }
  return rule;
}

constexpr Rule trapezoid(int n) {
  Rule rule{};
  for (int i = 0; i < n; ++i) {
    const double t = rule.nodes[i] = nested_fraction(i);
    rule.weights[i][mean] = 1.0 / n;
    for (int k = first_tail; k < functional_count && k < n; ++k) {
      const int frequency = n / 2 - k / 2;
      rule.weights[i][k] =
          (k % 2 == 1 ? cosine : sine)(frequency * t) * tail_weight(k / 2 - 1, n / 2, n / 2) / n;
    }
  }
  return rule;
}

}  // namespace

constexpr Rule rules[3][6] = {{fejer(2, general), fejer(4, general), fejer(8, general),
                               fejer(16, general), fejer(32, general), fejer(64, general)},
                              {fejer(2, even), fejer(4, even), fejer(8, even), fejer(16, even),
                               fejer(32, even), fejer(64, even)},
                              {{}, {}, {}, trapezoid(16), trapezoid(32), trapezoid(64)}};

}  // namespace sg
