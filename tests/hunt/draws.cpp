#include "hunt/draws.hpp"

#include <cmplx_roots_sg.h>

#include "support/far_edge.hpp"

namespace hunt {
namespace {

constexpr double most_tolerance = 0.1;

// The manual promises any positive flux. The climb would run toward zero, where the reference
// loses its own digits.
constexpr double least_flux = 0.05;

// Equal masses on a regular polygon of any order, mostly round a central one.
PointMasses polygon(Random& r) {
  PointMasses masses;
  if (!r.one_in(4)) masses.push_back({0, 1});
  const int sides = r.integer(2, CMPLX_MAX_LENSES - static_cast<int>(masses.size()));
  const Complex corner = r.of_size(0.05, 5);
  const double mass = r.log_between(1e-4, 1);
  for (int k = 0; k < sides; ++k)
    masses.push_back({corner * std::polar(1.0, 2 * M_PI * k / sides), mass});
  return masses;
}

PointMasses any_with_room(Random& r) {
  PointMasses masses = multilens_families[r.index(multilens_families.size())].draw(r);
  masses.resize(std::min<size_t>(masses.size(), CMPLX_MAX_LENSES - 1));
  return masses;
}

// A fit that drives a mass to zero, or two together, comes to these.
PointMasses negligible_mass(Random& r) {
  PointMasses masses = any_with_room(r);
  masses.push_back({r.of_size(0.3, 3), r.log_between(1e-15, 1e-9)});
  return masses;
}

PointMasses close_pair(Random& r) {
  PointMasses masses = any_with_room(r);
  const PointMass other = masses[r.index(masses.size())];
  masses.push_back({other.place + r.of_size(1e-5, 1e-2) * std::sqrt(other.mass),
                    other.mass * r.log_between(1e-2, 1)});
  return masses;
}

PointMasses one_lens(Random& /*random*/) { return {{0, 1}}; }

const std::array<Family<PointMasses>, 3> own_families{
    {{"polygon", polygon}, {"negligible_mass", negligible_mass}, {"close_pair", close_pair}}};

bool has_equal_masses(const PointMasses& masses) {
  return masses.size() > 1 && masses.back().mass == masses[masses.size() - 2].mass;
}

// The rim nearly touches a fold, from either side, where a derivative feels the least gap.
Complex grazing_centre(Random& r, const TrueLens& lens, double rho) {
  const auto& edges = lens.caustics().edges();
  const TrueCaustics::Vertex fold =
      lens.caustics().between(edges[r.index(edges.size())], r.between(0, 1));
  const double gap = r.log_between(1e-9, 1e-2) * (r.one_in(2) ? 1 : -1);
  return lens.global(fold.point) +
         std::polar(rho * (1 + gap),
                    (r.one_in(2) ? M_PI : -M_PI) / 2 - static_cast<double>(fold.phase) / 2);
}

Disc draw_place(Random& r, const TrueLens& lens, const DiscCall& call) {
  if (call.is_one_plain_lens()) return draw_near_one_lens(r);
  Disc disc = draw_disc(r, lens, call.lens.masses);
  // A few radii from a caustic, the multipole hands over to the rim's integral.
  if (r.one_in(4)) disc.centre += r.of_size(1, 6) * disc.rho;
  // A little beyond a cusp, the rim loses its cut.
  const auto& cusps = lens.caustics().cusps();
  if (!cusps.empty() && r.one_in(6))
    disc.centre = lens.global(cusps[r.index(cusps.size())].point) + r.of_size(1.3, 2.5) * disc.rho;
  if (call.has_gradient && r.one_in(3)) disc.centre = grazing_centre(r, lens, disc.rho);
  // If the lens has a centre of symmetry, this is it.
  if (r.one_in(has_equal_masses(call.lens.masses) ? 2 : 8))
    disc = {centre_of_mass(call.lens.masses), r.log_between(1e-5, 10)};
  return disc;
}

void draw_darkening(Random& r, DiscCall& call) {
  Disc& disc = call.disc;
  const bool is_plain = call.lens.field.convergence == 0 && call.lens.field.shear == 0.0 &&
                        !call.has_centroid && !call.has_gradient;
  if (call.binary || (is_plain && r.one_in(3))) {
    // With a dark limb, the rim has no weight, and so cannot hide an error of the rings.
    disc = {disc.centre, disc.rho, std::clamp(r.between(-1, 2), 0.0, 1.0)};
    return;
  }
  do {
    draw_law(r, disc);
    if (r.one_in(3))
      for (double& coefficient : disc.coefficients) coefficient = r.between(-2, 2);
  } while (disc.flux() < least_flux);
}

bool is_within(double value, double least, double most) { return least <= value && value <= most; }

bool is_promised(const DiscCall& call) {
  const Field& field = call.lens.field;
  const bool is_binary = call.binary && call.binary->s > 0 && call.binary->q > 0;
  return is_within(call.disc.rho, 1e-7, 1e3) && is_within(call.disc.gamma, 0, 1) &&
         call.disc.flux() >= least_flux &&
         is_within(call.tolerance, least_tolerance(call), most_tolerance) &&
         (!is_binary ||
          (is_within(call.binary->s, 0.03, 30) && is_within(call.binary->q, 1e-9, 1e9))) &&
         std::abs(std::abs(field.shear) / (1 - field.convergence) - 1) > 1.001e-3;
}

// A fault can lie in a band of any width, so a step's size is even in its logarithm. Most are long.
double draw_step(Random& r) {
  const double size = r.log_between(r.one_in(3) ? 1e-8 : 1e-3, 1);
  return r.one_in(2) ? size : -size;
}

// A position moves by that share of the disc's radius, or the caustic would leave the disc behind.
void vary_lens(Random& r, DiscCall& call, double step) {
  const double length = step * std::min(call.disc.rho, 0.1);
  if (call.binary) {
    const bool by_separation = r.one_in(2);
    (by_separation ? call.binary->s : call.binary->q) *= std::exp(by_separation ? length : step);
    call.lens.masses = call.binary->masses();
    return;
  }
  PointMass& one = call.lens.masses[r.index(call.lens.masses.size())];
  const int part = r.integer(0, call.lens.field.shear == 0.0 ? 1 : 2);
  if (part == 0) one.mass *= std::exp(step);
  if (part == 1) one.place += r.of_size(1, 1) * length;
  if (part == 2) call.lens.field.shear *= std::exp(r.of_size(1, 1) * step);
}

void vary_darkening(Random& r, Disc& disc, double step) {
  if (disc.law < 0) disc.gamma = std::clamp(disc.gamma + step, 0.0, 1.0);
  if (disc.law > 0) disc.coefficients[r.index(disc.coefficient_count())] += step;
}

}  // namespace

Complex centre_of_mass(const PointMasses& masses) {
  Complex moment;
  double total = 0;
  for (const PointMass& one : masses) {
    moment += one.mass * one.place;
    total += one.mass;
  }
  return moment / total;
}

std::vector<Ground> all_grounds() {
  std::vector<Ground> grounds;
  // Derivatives are far slower, and asking for them can hide a fault in the magnification.
  const auto add_both = [&](const std::string& name, const std::function<DiscCall(Random&)>& draw,
                            bool is_far = false) {
    for (const bool has_gradient : {false, true})
      grounds.push_back({(has_gradient ? "derivatives " : "values ") + name,
                         [=](Random& r) {
                           DiscCall call = draw(r);
                           call.has_gradient = has_gradient;
                           return call;
                         },
                         is_far});
  };
  const auto add = [&](const std::string& kind, const auto& families) {
    for (const auto& family : families)
      add_both(kind + family.name, [&family](Random& r) { return call_for(family.draw(r)); });
    add_both(
        kind + "far",
        [&families](Random& r) { return call_for(families[r.index(families.size())].draw(r)); },
        true);
  };
  add_both("one lens", [](Random& r) { return call_for(one_lens(r)); });
  add("binary ", binary_families);
  add("multiple ", multilens_families);
  add("special ", own_families);
  add("model ", general_families);
  return grounds;
}

DiscCall draw_call(Random& r, const TrueLens& lens, DiscCall call, bool is_far) {
  call.disc = draw_place(r, lens, call);
  if (is_far) call.disc = draw_far_disc(r, call.lens, call.disc.rho);
  call.has_centroid = r.one_in(5);
  draw_darkening(r, call);
  call.tolerance = r.log_between(r.one_in(8) ? least_tolerance(call) : 1e-4, most_tolerance);
  draw_track(r, call);
  return call;
}

DiscCall varied(Random& r, const DiscCall& call) {
  for (;;) {
    DiscCall next = call;
    const double step = draw_step(r);
    const int part = r.integer(0, 7);
    if (part <= 2) next.disc.centre += r.of_size(1, 1) * (step * call.disc.rho);
    if (part == 3) next.disc.rho *= std::exp(step);
    if (part == 4) next.tolerance *= std::exp(r.between(-1, 1));
    if (part == 5) vary_darkening(r, next.disc, step);
    if (part >= 6 && !call.is_one_plain_lens()) vary_lens(r, next, step);
    if (is_promised(next)) return next;
  }
}

double least_tolerance(const DiscCall& call) { return call.is_one_plain_lens() ? 1e-10 : 1e-8; }

}  // namespace hunt
