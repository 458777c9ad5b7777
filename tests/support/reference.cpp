#include "support/reference.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace support {
namespace {

// A polynomial seen from a point z. If powers of z could leave even the extended range, it is
// rescaled exactly so that z is near 1.
template <class R>
class View {
 public:
  explicit View(const std::vector<Extended<R>>& poly) : poly_(poly) {
    for (const auto& a : poly) moduli_.push_back(abs(a));
  }

  // The first `count` Taylor coefficients at z, in steps of unit().
  const std::vector<Extended<R>>& expand(Extended<R> z, size_t count) {
    const size_t degree = poly_.size() - 1;
    const Long radius = abs(z);
    const int exponent = radius > 0 ? ilogb(radius * 1.414L) : 0;
    const bool rescale = abs(exponent) * static_cast<long>(degree) > 3000;
    unit_ = rescale ? ldexp(Long(1), exponent) : 1;
    const long top = rescale ? top_exponent(exponent) : 0;
    if (rescale) z = z * Extended<R>(static_cast<R>(1 / unit_));
    taylor_.assign(count, {});
    term_sum_ = 0;
    for (size_t k = degree + 1; k-- > 0;) {
      for (size_t j = count - 1; j > 0; --j) taylor_[j] = taylor_[j] * z + taylor_[j - 1];
      const Long factor =
          rescale ? ldexp(Long(1), static_cast<int>(std::clamp(
                                       exponent * static_cast<long>(k) - top, -8000L, 8000L)))
                  : 1;
      taylor_[0] =
          taylor_[0] * z + (rescale ? poly_[k] * Extended<R>(static_cast<R>(factor)) : poly_[k]);
      term_sum_ = term_sum_ * radius / unit_ + moduli_[k] * factor;
    }
    return taylor_;
  }
  Long term_sum() const { return term_sum_; }
  Long unit() const { return unit_; }

 private:
  long top_exponent(long exponent) const {
    long top = std::numeric_limits<long>::min();
    for (size_t k = 0; k < poly_.size(); ++k)
      if (moduli_[k] > 0) top = std::max(top, ilogb(moduli_[k]) + exponent * static_cast<long>(k));
    return top;
  }

  std::vector<Extended<R>> poly_, taylor_;
  std::vector<Long> moduli_;
  Long term_sum_ = 0, unit_ = 1;
};

// Rings of points at the sizes that the coefficients imply.
std::vector<LongComplex> rings(const QuadPoly& poly, double turn) {
  std::vector<Long> height;
  for (const auto& a : poly) height.push_back(log(abs(a)));
  std::vector<LongComplex> points;
  for (size_t low = 0; low + 1 < poly.size();) {
    const auto slope = [&](size_t k) {
      return (height[k] - height[low]) / static_cast<Long>(k - low);
    };
    size_t high = low + 1;
    for (size_t k = high; k < poly.size(); ++k)
      if (slope(k) >= slope(high)) high = k;
    for (size_t k = low; k < high; ++k) {
      const double angle = turn + static_cast<double>(low) +
                           2 * M_PI * static_cast<double>(k) / static_cast<double>(high - low);
      points.push_back(LongComplex(std::polar(1.0, angle)) * LongComplex(exp(-slope(high))));
    }
    low = high;
  }
  return points;
}

// Returns whether every residual fell under `noise`.
template <class R>
bool aberth(std::vector<Extended<R>>& z, const QuadPoly& poly, Long noise) {
  View<R> view(extend<R>(poly));
  std::vector<bool> done(z.size());
  for (int sweep = 0; sweep < 2000; ++sweep) {
    for (size_t i = 0; i < z.size(); ++i) {
      if (done[i]) continue;
      const auto& at = view.expand(z[i], 2);
      done[i] = abs(at[0]) <= noise * static_cast<Long>(z.size()) * view.term_sum();
      if (done[i]) continue;
      LongComplex pull = LongComplex(at[1]) / (LongComplex(at[0]) * LongComplex(view.unit()));
      for (size_t j = 0; j < z.size(); ++j)
        if (j != i) pull = pull - LongComplex(1) / LongComplex(z[i] - z[j]);
      z[i] = z[i] - Extended<R>(LongComplex(1) / pull);
    }
    if (std::find(done.begin(), done.end(), false) == done.end()) return true;
  }
  return false;
}

}  // namespace

// A multiple root can capture a point too many. That shows in the sum of the roots, so the search
// is repeated until the sum is right, or else the best is kept.
QuadPoly quad_roots(const QuadPoly& poly) {
  QuadPoly best;
  Long least_error = INFINITY;
  for (int attempt = 0; poly.size() > 1 && attempt < 30 && least_error > 1e-3L; ++attempt) {
    std::vector<LongComplex> rough = rings(poly, 0.7 + 0.37 * attempt);
    aberth(rough, poly, 0x1p-60L);
    QuadPoly roots = extend<Quad>(rough);
    if (!aberth(roots, poly, 4 * epsilon_of<Quad>))
      throw std::runtime_error("the reference solver did not converge");
    QuadComplex excess = poly[poly.size() - 2] / poly.back();
    Long largest = 0;
    for (const QuadComplex& z : roots) {
      excess = excess + z;
      largest = std::max(largest, abs(z));
    }
    if (abs(excess) / largest >= least_error) continue;
    least_error = abs(excess) / largest;
    best = roots;
  }
  return best;
}

std::vector<TrueRoot> true_roots(const Poly& poly, double roundoff) {
  const auto is_set = [](const Complex& a) { return a != 0.0; };
  const auto first = std::find_if(poly.begin(), poly.end(), is_set);
  const QuadPoly proper(first, std::find_if(poly.rbegin(), poly.rend(), is_set).base());
  std::vector<TrueRoot> roots(static_cast<size_t>(first - poly.begin()), {{}, 0});
  View<Long> view(extend<Long>(proper));
  for (const QuadComplex& z : quad_roots(proper)) {
    const auto& taylor = view.expand(LongComplex(z), proper.size());
    const Long change = 8.0L * degree_of(poly) * roundoff * view.term_sum();
    Long distance = change / abs(taylor[1]), power = distance;
    for (size_t k = 2; k < taylor.size(); ++k) {
      power *= distance;
      if (abs(taylor[k]) * power <= change) continue;
      power = change / abs(taylor[k]);
      distance = exp(log(power) / static_cast<Long>(k));
    }
    roots.push_back({z, 2 * distance * view.unit()});
  }
  return roots;
}

Long derivative_error(const Poly& poly, const Complex& z, int order) {
  std::vector<LongComplex> derivative = extend<Long>(poly);
  for (; order > 0; --order) {
    derivative.erase(derivative.begin());
    for (size_t k = 0; k < derivative.size(); ++k)
      derivative[k] = derivative[k] * LongComplex(k + 1);
  }
  View<Long> view(derivative);
  const Long value = abs(view.expand(z, 1)[0]);
  return value / view.term_sum();
}

std::vector<Residual> residuals(const Poly& poly, const Roots& points) {
  View<Long> view(extend<Long>(poly));
  const Long n = degree_of(poly), noise = 4 * n * 0x1p-64L;
  std::vector<Residual> result;
  result.reserve(points.size());
  for (const Complex& z : points) {
    const auto& at = view.expand(z, 2);
    const Long value = abs(at[0]), size = abs(LongComplex(z)) / view.unit();
    const Long slope = std::max(abs(at[1]) - n * noise * view.term_sum() / size, Long(0));
    result.push_back({value == 0 ? 0 : value / view.term_sum(),
                      n * (value + noise * view.term_sum()) / slope * view.unit()});
  }
  return result;
}

}  // namespace support
