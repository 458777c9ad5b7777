#include "support/true_lens.hpp"

namespace support {
namespace {

constexpr long double half_turn = 3.14159265358979323846264L;

// The brightness is 1 - sum of a_k b_k(mu).
struct Basis {
  double slope, mean;  // b_k'(mu), and the mean of b_k over the disc.
};
using Term = Basis (*)(double mu);

// 1 - mu^(Halves / 2)
template <int Halves>
Basis power(double mu) {
  const double e = 0.5 * Halves;
  return {-e * std::pow(mu, e - 1), e / (e + 2)};
}
Basis of_gamma(double /*mu*/) { return {-1.5, 0}; }
Basis quadratic(double mu) { return {-2 * (1 - mu), 1.0 / 6}; }
Basis logarithmic(double mu) { return {std::log(mu) + 1, -2.0 / 9}; }

// Gamma's, and then the header's laws in their order.
const std::vector<std::vector<Term>>& laws() {
  static const std::vector<std::vector<Term>> all{{of_gamma},
                                                  {},
                                                  {power<2>},
                                                  {power<2>, quadratic},
                                                  {power<2>, power<1>},
                                                  {power<2>, logarithmic},
                                                  {power<1>, power<2>, power<3>, power<4>}};
  return all;
}
const std::vector<Term>& terms_of(int law) { return laws().at(static_cast<size_t>(law) + 1); }
Basis basis_of(int law, size_t k, double mu) { return terms_of(law)[k](mu); }

}  // namespace

int law_count() { return static_cast<int>(laws().size()) - 1; }

size_t Disc::coefficient_count() const { return terms_of(law).size(); }

bool Disc::is_uniform() const {
  for (size_t k = 0; k < coefficient_count(); ++k)
    if (coefficient(k) != 0) return false;
  return true;
}

double Disc::flux() const {
  double sum = 1;
  for (size_t k = 0; k < coefficient_count(); ++k) sum -= coefficient(k) * basis_of(law, k, 1).mean;
  return sum;
}

TrueLens::Layout TrueLens::about_lightest(Layout layout) {
  const auto lightest =
      std::min_element(layout.masses.begin(), layout.masses.end()) - layout.masses.begin();
  layout.origin = layout.places[static_cast<size_t>(lightest)];
  for (QuadComplex& place : layout.places) place = place - layout.origin;
  return layout;
}

TrueLens::TrueLens(const Layout& layout)
    : layout_(layout),
      plain_(layout.places, layout.masses, layout.shear),
      long_(layout.places, layout.masses, layout.shear),
      quad_(layout.places, layout.masses, layout.shear),
      caustics_(long_),
      places_(layout.places.begin(), layout.places.end()),
      masses_(layout.masses.begin(), layout.masses.end()) {}

TrueLens::TrueLens(const PointMasses& masses, const Field& field)
    : TrueLens([&] {
        Layout layout;
        layout.focus = 1 - Quad(field.convergence);
        layout.shear = QuadComplex(field.shear) / QuadComplex(layout.focus);
        for (const PointMass& one : masses) {
          layout.places.emplace_back(one.place);
          layout.masses.push_back(one.mass / layout.focus);
        }
        return about_lightest(layout);
      }()) {}

TrueLens::TrueLens(double s, double q)
    : TrueLens([&] {
        const Quad first = 1 / (1 + Quad(q)), second = q * first;
        return s == 0 || q == 0 ? Layout{{QuadComplex()}, {1}}
                                : about_lightest({{-s * second, s * first}, {first, second}});
      }()) {}

TrueBrightness TrueLens::point(const Complex& source) {
  const QuadComplex y = local(source);
  const auto focus = static_cast<Long>(layout_.focus);
  const double stretch = stretch_of(static_cast<double>(abs(layout_.shear)));
  const auto brightness = [&](const auto& deflector) {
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
    return TrueBrightness{
        static_cast<int>(deflector.images().size()), static_cast<double>(total / (focus * focus)),
        static_cast<double>(1e-10L + 1e-13L * stretch * abs(slope) / (total * focus))};
  };
  // The second solve polishes the roots of the first.
  const auto solve = [&](auto& deflector, const auto& at) {
    return deflector.find_images(at) && deflector.find_images(at);
  };
  if (solve(long_, LongComplex(y)) && brightness(long_).magnification < 1e4)
    return brightness(long_);
  return solve(quad_, y) ? brightness(quad_) : TrueBrightness{0, NAN, infinity};
}

double TrueLens::rim_gap(const Disc& disc) const {
  const Long rho = disc.rho / static_cast<Long>(layout_.focus);
  double gap = infinity;
  for (const LongComplex& offset : caustics_.view(LongComplex(local(disc.centre)), rho).extremes)
    gap = std::min(gap, static_cast<double>(abs(abs(offset) / rho - 1)));
  return gap;
}

double TrueLens::shortest_arc(const Disc& disc) const {
  const LongComplex centre(local(disc.centre));
  const auto focus = static_cast<Long>(layout_.focus);
  const Long rho = disc.rho / focus;
  const std::vector<LongComplex> points = crossings(caustics_.view(centre, rho), centre, rho, 52);
  double shortest = infinity;
  for (size_t i = 0; i < points.size(); ++i)
    for (size_t k = 0; k < i; ++k)
      shortest = std::min(shortest, static_cast<double>(abs(points[i] - points[k]) * focus));
  return shortest;
}

std::vector<LongComplex> TrueLens::crossings(const TrueCaustics::View& view,
                                             const LongComplex& centre, Long radius,
                                             int steps) const {
  const auto is_inside = [&](const TrueCaustics::Vertex& v) {
    return norm(v.point - centre) < radius * radius;
  };
  std::vector<LongComplex> points;
  for (const TrueCaustics::Edge& edge : view.slopes)
    if (is_inside(edge.first) != is_inside(edge.second))
      points.push_back(caustics_.bisect(edge, is_inside, steps).point);
  return points;
}

void TrueLens::find_images(const LongComplex& y, bool in_double) {
  images_.clear();
  // A rim can pass closer to a single lens than any of these precisions can resolve.
  if (masses_.size() == 1 && norm(layout_.shear) == 0) {
    const Long t = norm(y) / masses_[0], stretch = sqrt(1 + 4 / t);
    const Long major = (1 + stretch) / 2, minor = -1 / (t * major);
    for (const Long factor : {major, minor}) {
      const LongComplex z = y * LongComplex(factor);
      images_.push_back({z, LongComplex(masses_[0]) / (z * z), factor * abs(factor) / stretch});
    }
    return;
  }
  const auto find = [&](auto& deflector, const LongComplex& at) {
    using Z = typename std::decay_t<decltype(deflector)>::Z;
    if (!deflector.find_images(Z(at))) return false;
    for (const auto& image : deflector.images()) {
      const Z shear = deflector.sums_at(image.z).shear;
      images_.push_back(
          {LongComplex(image.z), LongComplex(shear), static_cast<Long>(1 / (1 - norm(shear)))});
    }
    return true;
  };
  // A second try in the highest precision goes on from the first.
  bool found = (in_double && find(plain_, y)) || find(long_, y) || find(quad_, y) || find(quad_, y);
  // The sum is continuous, so a node that has hit a caustic may move by a few roundings.
  for (int step = 1; !found && step < 2000; step *= 4)
    found = find(quad_, y + LongComplex(0.6L, 0.8L) * LongComplex(0x1p-62L * step * (abs(y) + 10)));
  if (!found) images_.push_back({LongComplex(NAN), {}, NAN});
}

// The sums of parity times z, z^2 / 2 and each derivative of z. Here z is from the disc's centre,
// and the second fills two places.
void TrueLens::sum_images(std::vector<LongComplex>& sums, const Problem& problem,
                          const LongComplex& turn) const {
  std::fill(sums.begin(), sums.end(), LongComplex());
  const auto focus = static_cast<Long>(layout_.focus);
  for (const Image& image : images_) {
    const LongComplex z = image.z - problem.centre, parity(image.magnification > 0 ? 1 : -1);
    sums[light] = sums[light] + z * parity;
    if (sums.size() == 1) continue;
    sums[moment_x] = sums[moment_x] + z * z * parity * LongComplex(0.5L);
    const LongComplex absolute = image.z + LongComplex(layout_.origin);
    for (size_t j = first_variation; j < sums.size(); ++j) {
      // The change acts as this shift of the source.
      const Variation& by = problem.variations[j - first_variation];
      LongComplex shift = LongComplex(by.source) + turn * LongComplex(by.rho) +
                          absolute * LongComplex(by.field.convergence) +
                          conj(absolute) * LongComplex(by.field.shear);
      for (size_t k = 0; k < by.masses.size(); ++k) {
        if (by.masses[k].mass == 0 && by.masses[k].place == 0.0) continue;
        const LongComplex pole = inverse_of(image.z - places_[k]);
        shift =
            shift +
            conj(pole * (LongComplex(by.masses[k].mass) +
                         pole * LongComplex(by.masses[k].place) * LongComplex(masses_[k] * focus)));
      }
      sums[j] = sums[j] +
                (shift - conj(image.shear * shift)) * LongComplex(abs(image.magnification) / focus);
    }
  }
}

// Without the factor 1 / focus^2. A variation's rho is that of the whole star, and `share_of_rho`
// is this disc's.
Estimated TrueLens::uniform(const Problem& problem, Long radius, Long share_of_rho,
                            const Numbers& allowed) {
  const LongComplex& centre = problem.centre;
  const size_t count = allowed.size();
  const bool has_derivatives = count > first_variation;
  find_images(centre + LongComplex(0.6L * radius, 0.8L * radius), false);
  Long size = 0;
  for (const Image& image : images_) size += abs(image.magnification);
  const auto accuracy = static_cast<double>(allowed[light] / std::min(size, 1 + 2 / radius));

  // A derivative's error goes as the root of a cut's.
  const int steps = std::clamp((has_derivatives ? 2 : 1) * (4 - ilogb(accuracy)), 10, 52);
  std::vector<Long> cuts;
  for (const LongComplex& point : crossings(problem.view, centre, radius, steps))
    cuts.push_back(angle_of(point - centre));
  Long least_gap = 1;
  for (const LongComplex& offset : problem.view.extremes) {
    const Long gap = abs(abs(offset) / radius - 1), angle = angle_of(offset);
    least_gap = std::min(least_gap, gap);
    if (gap < 0.25 && std::none_of(cuts.begin(), cuts.end(),
                                   [&](Long cut) { return abs(cut - angle) < gap / 4; }))
      cuts.push_back(angle);
  }
  if (cuts.empty()) cuts = {0.1, 3};
  std::sort(cuts.begin(), cuts.end());
  cuts.push_back(cuts[0] + 2 * half_turn);

  // Where the rim grazes a caustic, a derivative depends on the sliver between them.
  const Long finest = radius * accuracy * (has_derivatives ? least_gap : 1);
  const bool in_double = finest > 1e-14 * (1 + abs(centre)) * (1 + abs(layout_.shear));
  std::vector<LongComplex> first(count), sums(count);
  sum_images(first, problem, {});
  const auto term = [&](Long angle, Long /*weight*/) {
    const LongComplex turn(std::polar(1.0, static_cast<double>(angle)));
    find_images(centre + turn * LongComplex(radius), in_double);
    sum_images(sums, problem, turn * LongComplex(share_of_rho));
    const LongComplex weight = conj(turn) * LongComplex(1 / (2 * half_turn * radius));
    Estimated at{Numbers(count), {}};
    // Taking a constant from the continuous sums changes no integral, and lessens the errors.
    for (size_t j = 0; j < count; ++j)
      at.values[j] = ((j < first_variation ? sums[j] - first[j] : sums[j]) * weight).re;
    if (count > 1) at.values[moment_y] = ((sums[moment_x] - first[moment_x]) * weight).im;
    for (size_t j = first_variation; j < count; ++j)
      at.values[j] -= at.values[light] * problem.variations[j - first_variation].rho *
                      share_of_rho / (radius * static_cast<Long>(layout_.focus));
    return at;
  };
  return integral(term, cuts, allowed, has_derivatives ? 100 : 300);
}

// With M for a uniform disc of radius x rho, and x^2 = 1 - mu^2, the darkened disc is
//   M(1) - sum of a_k R_k / flux,   R_k = the integral of x^2 b_k' (M(x) - M(1)) over mu.
Estimated TrueLens::darkened(const Problem& problem, const Disc& disc, const Numbers& allowed) {
  const size_t count = std::min(allowed.size(), first_variation + problem.variations.size());
  const Long rho = disc.rho / static_cast<Long>(layout_.focus);
  Numbers of_rims(allowed.begin(), allowed.begin() + static_cast<std::ptrdiff_t>(count));
  for (size_t j = count; j < allowed.size(); ++j)
    of_rims[light] = std::min(of_rims[light], allowed[j]);
  Estimated whole = uniform(problem, rho, 1, of_rims);
  if (disc.is_uniform() && count == allowed.size()) return whole;

  const double flux = disc.flux();
  if (disc.is_uniform()) of_rims = {*std::min_element(&allowed[count], &allowed.back() + 1)};
  const auto ring = [&](Long mu, Long weight) {
    const Long x = sqrt(std::max((1 - mu) * (1 + mu), Long(1e-8)));
    Numbers own = of_rims;
    for (Long& error : own) error /= std::max(x * x * sqrt(weight), Long(0.002));
    const Estimated inner = uniform(problem, x * rho, x, own);
    Estimated at{Numbers(allowed.size()), Numbers(allowed.size())};
    const auto put = [&](size_t to, size_t from, double slope) {
      at.values[to] = x * x * slope * (inner.values[from] - whole.values[from]);
      at.errors[to] = x * x * std::abs(slope) * inner.errors[from];
    };
    const auto basis = [&](size_t k) { return basis_of(disc.law, k, static_cast<double>(mu)); };
    double slope = 0;
    for (size_t k = 0; k < disc.coefficient_count(); ++k)
      slope -= disc.coefficient(k) * basis(k).slope / flux;
    for (size_t j = 0; j < own.size(); ++j) put(j, j, slope);
    for (size_t k = 0; count + k < allowed.size(); ++k)
      put(count + k, light, (slope * basis(k).mean - basis(k).slope) / flux);
    return at;
  };
  std::vector<Long> cuts{0, 1};
  const auto cut_at = [&](Long radius) {
    if (0 < radius && radius < rho) cuts.push_back(sqrt(1 - radius * radius / (rho * rho)));
  };
  for (const LongComplex& offset : problem.view.extremes) cut_at(abs(offset));
  // In a huge disc, a lens's light comes from a few Einstein radii, which halving alone can miss.
  if (rho > 40)
    for (const Long aside : {-4, 4}) cut_at(abs(problem.view.extremes.back()) + aside);
  std::sort(cuts.begin(), cuts.end());
  Estimated sum = integral(ring, cuts, allowed, count > first_variation ? 40 : 100);
  for (size_t j = 0; j < count; ++j) {
    sum.values[j] += whole.values[j];
    sum.errors[j] += whole.errors[j];
  }
  return sum;
}

Estimated TrueLens::outputs(const Disc& disc, const std::vector<Variation>& variations,
                            const Numbers& allowed) {
  const auto focus = static_cast<Long>(layout_.focus);
  const LongComplex centre(local(disc.centre));
  Numbers reduced = allowed;
  for (Long& error : reduced) error *= focus * focus;
  Estimated found =
      darkened({centre, caustics_.view(centre, disc.rho / focus), variations}, disc, reduced);
  for (size_t j = 0; j < allowed.size(); ++j) {
    found.values[j] /= focus * focus;
    found.errors[j] /= focus * focus;
  }
  if (allowed.size() == 1) return found;
  const LongComplex shift(local(disc.centre) + layout_.origin - QuadComplex(disc.centre));
  found.values[moment_x] += shift.re * found.values[light];
  found.values[moment_y] += shift.im * found.values[light];
  // The rim's radius and the factor 1 / focus^2 both change with the convergence.
  for (size_t j = 0; j < variations.size(); ++j)
    found.values[first_variation + j] +=
        found.values[light] * variations[j].field.convergence / focus;
  return found;
}

double TrueLens::magnification(const Disc& disc, double accuracy) {
  const Disc plain{disc.centre, disc.rho};
  Long size = outputs(plain, {}, {Long(infinity)}).values[light];
  size = std::min(size, outputs(plain, {}, {size * 0.01L}).values[light]);
  return static_cast<double>(outputs(disc, {}, {abs(size) * accuracy / 4}).values[light]);
}

}  // namespace support
