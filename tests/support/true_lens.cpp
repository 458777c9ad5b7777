#include "support/true_lens.hpp"

#include <array>
#include <functional>
#include <sstream>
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

// The integral of f between consecutive cuts, with a sine that crowds the nodes toward each cut.
// The part whose halves differ most from it is halved, until the differences are small beside the
// sum.
Long integral(const std::function<LongComplex(Long)>& f, const std::vector<Long>& cuts,
              double accuracy) {
  static const Gauss gauss;
  struct Part {
    size_t cut;
    Long from, to;
    LongComplex halves[2];
    Long error;
  };
  const auto rule = [&](size_t cut, Long from, Long to) {
    const Long length = cuts[cut + 1] - cuts[cut];
    LongComplex sum;
    for (size_t i = 0; i < Gauss::count; ++i) {
      const auto angle =
          static_cast<double>(half_turn / 4 * (from + to + (to - from) * gauss.nodes[i]));
      const Long sine = std::sin(angle);
      sum = sum + f(cuts[cut] + length * sine * sine) *
                      LongComplex(gauss.weights[i] * sine * std::cos(angle));
    }
    return sum * LongComplex(length * (to - from) * half_turn / 2);
  };
  std::vector<Part> parts;
  const auto add = [&](size_t cut, Long from, Long to, const LongComplex& whole) {
    const LongComplex first = rule(cut, from, (from + to) / 2),
                      second = rule(cut, (from + to) / 2, to);
    parts.push_back({cut, from, to, {first, second}, abs(first + second - whole)});
  };
  for (size_t cut = 0; cut + 1 < cuts.size(); ++cut)
    if (cuts[cut + 1] - cuts[cut] > 1e-3L * accuracy) add(cut, 0, 1, rule(cut, 0, 1));
  for (;;) {
    Long sum = 0, error = 0;
    for (const Part& part : parts) {
      sum += part.halves[0].re + part.halves[1].re;
      error += part.error;
    }
    if (!(error > accuracy * abs(sum)) || parts.size() > 3000) return sum;
    const auto worst = std::max_element(
        parts.begin(), parts.end(), [](const Part& a, const Part& b) { return a.error < b.error; });
    const Part part = *worst;
    parts.erase(worst);
    add(part.cut, part.from, (part.from + part.to) / 2, part.halves[0]);
    add(part.cut, (part.from + part.to) / 2, part.to, part.halves[1]);
  }
}

template <class R>
bool sum_images(Deflector<R>& deflector, const LongComplex& y, LongComplex& sum) {
  if (!deflector.find_images(Extended<R>(y))) return false;
  for (const auto& image : deflector.images())
    sum = image.magnification > 0 ? sum + LongComplex(image.z) : sum - LongComplex(image.z);
  return true;
}

}  // namespace

TrueLens::Layout TrueLens::about_lightest(Layout layout) {
  const auto lightest =
      std::min_element(layout.masses.begin(), layout.masses.end()) - layout.masses.begin();
  layout.origin = layout.places[static_cast<size_t>(lightest)];
  for (QuadComplex& place : layout.places) place = place - layout.origin;
  return layout;
}

TrueLens::TrueLens(const Layout& layout)
    : origin_(layout.origin),
      single_mass_(layout.masses.size() == 1 ? static_cast<double>(layout.masses[0]) : 0),
      plain_(layout.places, layout.masses),
      long_(layout.places, layout.masses),
      quad_(layout.places, layout.masses),
      caustics_(long_) {}

TrueLens::TrueLens(const PointMasses& masses)
    : TrueLens([&] {
        Layout layout;
        for (const PointMass& one : masses) {
          layout.places.emplace_back(one.place);
          layout.masses.push_back(one.mass);
        }
        return about_lightest(layout);
      }()) {}

TrueLens::TrueLens(double s, double q)
    : TrueLens([&] {
        const Quad first = 1 / (1 + Quad(q)), second = q * first;
        return s == 0 || q == 0 ? Layout{{QuadComplex()}, {1}, {}}
                                : about_lightest({{-s * second, s * first}, {first, second}, {}});
      }()) {}

TrueBrightness TrueLens::point(const Complex& source) {
  const QuadComplex y = QuadComplex(source) - origin_;
  const auto brightness = [](const auto& deflector) {
    Long total = 0;
    LongComplex slope;
    for (const auto& image : deflector.images()) {
      const auto at = deflector.sums_at(image.z);
      const auto m = static_cast<Long>(1 / (1 - norm(at.shear)));
      const LongComplex shear(at.shear),
          rate = conj(shear) * LongComplex(at.third) * LongComplex(4 * m * m * abs(m));
      total += abs(m);
      slope = slope + rate - shear * conj(rate);
    }
    return TrueBrightness{static_cast<int>(deflector.images().size()), static_cast<double>(total),
                          static_cast<double>(1e-10L + 1e-13L * abs(slope) / total)};
  };
  // The second solve polishes the roots of the first.
  const auto solve = [&](auto& deflector, const auto& at) {
    return deflector.find_images(at) && deflector.find_images(at);
  };
  if (solve(long_, LongComplex(y)) && brightness(long_).magnification < 1e4)
    return brightness(long_);
  return solve(quad_, y) ? brightness(quad_) : TrueBrightness{0, NAN, infinity};
}

LongComplex TrueLens::signed_sum(const LongComplex& y, bool in_double) {
  // A rim can pass closer to a single lens than any of these precisions can resolve.
  if (single_mass_ > 0) return y * LongComplex(sqrt(1 + 4 * single_mass_ / norm(y)));
  LongComplex sum;
  // A second try in the highest precision goes on from the first.
  bool found = (in_double && sum_images(plain_, y, sum)) || sum_images(long_, y, sum) ||
               sum_images(quad_, y, sum) || sum_images(quad_, y, sum);
  // The sum is continuous, so a node that has hit a caustic may move by a few roundings.
  for (int step = 1; !found && step < 100; step *= 4)
    found =
        sum_images(quad_, y + LongComplex(0.6L, 0.8L) * LongComplex(0x1p-62L * step * abs(y)), sum);
  return found ? sum : LongComplex(NAN);
}

Long TrueLens::uniform(const LongComplex& centre, Long radius, const TrueCaustics::View& view,
                       double accuracy) {
  std::vector<Long> cuts;
  const auto cut_at = [&](const LongComplex& offset) { cuts.push_back(angle_of(offset)); };
  const auto is_inside = [&](const TrueCaustics::Vertex& v) {
    return norm(v.point - centre) < radius * radius;
  };
  for (const TrueCaustics::Edge& edge : view.slopes)
    if (is_inside(edge.first) != is_inside(edge.second))
      cut_at(caustics_.bisect(edge, is_inside, 2 - ilogb(accuracy)).point - centre);
  for (const LongComplex& offset : view.extremes) {
    const Long gap = abs(abs(offset) / radius - 1), angle = angle_of(offset);
    if (gap < 0.25 && std::none_of(cuts.begin(), cuts.end(),
                                   [&](Long cut) { return abs(cut - angle) < gap / 4; }))
      cuts.push_back(angle);
  }
  if (cuts.empty()) cuts = {0.1, 3};
  std::sort(cuts.begin(), cuts.end());
  cuts.push_back(cuts[0] + 2 * half_turn);
  const bool in_double = radius * accuracy > 1e-14 * (1 + abs(centre));
  const LongComplex first =
      signed_sum(centre + LongComplex(0.6L * radius, 0.8L * radius), in_double);
  const auto term = [&](Long angle) {
    const LongComplex turn(std::polar(1.0, static_cast<double>(angle)));
    return (signed_sum(centre + turn * LongComplex(radius), in_double) - first) * conj(turn);
  };
  return integral(term, cuts, accuracy) / (2 * half_turn * radius);
}

double TrueLens::magnification(const Disc& disc, double accuracy) {
  const LongComplex centre(QuadComplex(disc.centre) - origin_);
  const TrueCaustics::View view = caustics_.view(centre, disc.rho);
  const Long rim = uniform(centre, disc.rho, view, accuracy);
  if (disc.gamma == 0) return static_cast<double>(rim);
  // With the radius as rho sin(t), the darkened disc is the mean of uniform ones by 1.5 sin(t)^3.
  std::vector<Long> cuts{0, half_turn / 2};
  for (const LongComplex& offset : view.extremes)
    if (abs(offset) < disc.rho)
      cuts.push_back(std::asin(static_cast<double>(abs(offset) / disc.rho)));
  std::sort(cuts.begin(), cuts.end());
  const auto ring = [&](Long t) {
    const Long x = std::sin(static_cast<double>(t));
    return LongComplex(x < 1e-5
                           ? 0
                           : 1.5L * x * x * x *
                                 uniform(centre, x * disc.rho, view,
                                         std::min(1e-3, accuracy / static_cast<double>(x * x))));
  };
  return static_cast<double>((1 - disc.gamma) * rim + disc.gamma * integral(ring, cuts, accuracy));
}

std::string TrueLens::judge(const Disc& disc, double found, double tolerance, double shift) {
  // A result that is not well inside its tolerance gets a much closer look.
  double truth = magnification(disc, std::min(tolerance / 20, disc.gamma > 0 ? 1e-4 : 1e-6));
  if (abs(found / truth - 1) < 0.5 * tolerance) return "";
  const double accuracy = std::clamp(tolerance * 1e-3, 2e-11, 1e-7);
  truth = magnification(disc, accuracy);
  const auto change = [&](const Complex& by) {
    return magnification({disc.centre + by, disc.rho, disc.gamma}, accuracy) - truth;
  };
  const double error = abs(found - truth);
  if (error <= tolerance * truth ||
      error <= tolerance * truth + std::hypot(change(shift), change({0, shift})))
    return "";
  std::ostringstream text;
  text << "an error of " << error / truth << " for " << tolerance << " at " << truth;
  return text.str();
}

}  // namespace support
