#include "support/disc_families.hpp"

#include "support/judge.hpp"

namespace support {
namespace {

double either_sign(Random& r) { return r.integer(0, 1) == 0 ? 1 : -1; }

template <class T>
const T& any_of(Random& r, const std::vector<T>& all) {
  return all[r.index(all.size())];
}

Binary ordinary(Random& r) { return {r.log_between(0.4, 2.5), r.log_between(1e-5, 1)}; }
Binary tiny_planet(Random& r) { return {r.log_between(0.4, 2.5), r.log_between(1e-9, 1e-5)}; }
Binary heavy_secondary(Random& r) { return {r.log_between(0.3, 3), r.log_between(1, 1e9)}; }
Binary whole_range(Random& r) { return {r.log_between(0.03, 30), r.log_between(1e-9, 1e9)}; }
Binary single(Random& r) {
  return r.integer(0, 1) == 0 ? Binary{0, ordinary(r).q} : Binary{ordinary(r).s, 0};
}

Binary close_or_wide(Random& r) {
  return {r.integer(0, 1) == 0 ? r.log_between(0.03, 0.4) : r.log_between(2.5, 30),
          r.log_between(1e-4, 1)};
}

// Where two caustics meet, or nearly.
Binary changing_topology(Random& r) {
  const double q = r.integer(0, 9) == 0 ? 1 : r.log_between(r.integer(0, 1) == 0 ? 1e-4 : 1e-9, 1);
  const double wide = std::sqrt(std::pow(1 + std::cbrt(q), 3) / (1 + q));
  const double s = r.integer(0, 1) == 0 ? wide : 1 / std::sqrt(wide);
  return {s * (1 + either_sign(r) * r.log_between(r.integer(0, 3) == 0 ? 1e-17 : 1e-6, 1e-1)), q};
}

PointMasses star_with(Random& r, int planets, double lightest, double heaviest) {
  PointMasses masses{{0, 1}};
  for (int k = 0; k < planets; ++k)
    masses.push_back({r.of_size(0.5, 2), r.log_between(lightest, heaviest)});
  return masses;
}

PointMasses two_planets(Random& r) { return star_with(r, 2, 1e-5, 1e-2); }
PointMasses three_planets(Random& r) { return star_with(r, 3, 1e-6, 1e-2); }
PointMasses four_planets(Random& r) { return star_with(r, 4, 1e-8, 1e-2); }
PointMasses two_tiny_planets(Random& r) { return star_with(r, 2, 1e-8, 1e-5); }
PointMasses three_stars(Random& r) { return star_with(r, 2, 0.1, 3); }
PointMasses many(Random& r) { return star_with(r, r.integer(5, 9), 1e-6, 1); }

PointMasses moon(Random& r) {
  PointMasses masses = star_with(r, 1, 1e-5, 1e-2);
  const PointMass planet = masses[1];
  masses.push_back({planet.place + r.of_size(0.03, 3) * std::sqrt(planet.mass),
                    planet.mass * r.log_between(1e-3, 0.3)});
  return masses;
}

PointMasses planet_in_binary(Random& r) {
  PointMasses masses = star_with(r, 1, 1e-7, 1e-2);
  masses.push_back({r.of_size(0.02, 20), r.log_between(0.1, 1)});
  return masses;
}

PointMasses in_line(Random& r) {
  PointMasses masses = star_with(r, r.integer(2, 3), 1e-6, 1);
  for (PointMass& one : masses) one.place = std::abs(one.place) * either_sign(r);
  return masses;
}

// Equal masses on a regular polygon, with or without one at its centre.
PointMasses symmetric(Random& r) {
  const int sides = r.integer(3, 4);
  const double radius = r.log_between(0.3, 2);
  PointMasses masses;
  for (int k = 0; k < sides; ++k)
    masses.push_back({std::polar(radius, 2 * M_PI * k / sides), 1.0 / sides});
  if (r.integer(0, 1) == 0) masses.push_back({0, r.log_between(1e-4, 1)});
  return masses;
}

PointMasses scattered(Random& r) {
  PointMasses masses;
  for (int k = r.integer(3, 4); k > 0; --k)
    masses.push_back({r.of_size(0.03, 30), r.log_between(1e-7, 10)});
  return masses;
}

// In a frame that is not the lens's own, with a close pair of stars that is not the heaviest.
PointMasses off_centre(Random& r) {
  const Complex centre = r.of_size(0.1, 30), pair = centre * r.between(0, 1) + r.of_size(0.01, 3);
  return {{centre, 2}, {pair, 1}, {pair + r.of_size(0.03, 0.3), r.log_between(1e-3, 1)}};
}

// Up to `most` masses, turned and moved, whose heaviest need not be 1.
PointMasses placed(Random& r, int least, int most) {
  PointMasses masses = star_with(r, r.integer(least, most) - 1, 1e-5, 1);
  const bool is_plain = r.integer(0, 1) == 0;
  const Complex shift = is_plain ? 0 : r.of_size(0.01, 3);
  const double unit = is_plain ? 1 : r.log_between(0.3, 3);
  for (PointMass& one : masses) one = {one.place * unit + shift, one.mass * unit * unit};
  return masses;
}

// The shear is drawn as a share of 1 - convergence.
Field field_of(Random& r, double least_shear, double most_shear) {
  const double convergence = r.integer(0, 1) * r.between(-0.3, 0.7);
  return {convergence, most_shear > 0 ? r.of_size(least_shear, most_shear) * (1 - convergence) : 0};
}

GeneralLens one_mass(Random& r) { return {placed(r, 1, 1), field_of(r, 0, 0)}; }
GeneralLens two_masses(Random& r) { return {placed(r, 2, 2), field_of(r, 0, 0)}; }
GeneralLens more_masses(Random& r) { return {placed(r, 3, 4), field_of(r, 0, 0)}; }
GeneralLens one_sheared(Random& r) { return {placed(r, 1, 1), field_of(r, 1e-3, 0.7)}; }
GeneralLens more_sheared(Random& r) { return {placed(r, 2, 3), field_of(r, 1e-3, 0.7)}; }
GeneralLens faint_shear(Random& r) { return {placed(r, 1, 2), field_of(r, 1e-17, 1e-3)}; }
GeneralLens strong_shear(Random& r) { return {placed(r, 1, 2), field_of(r, 1.1, 10)}; }

GeneralLens critical_shear(Random& r) {
  const double size = 1 + either_sign(r) * r.log_between(1.1e-3, 0.1);
  return {placed(r, 1, 2), field_of(r, size, size)};
}

}  // namespace

const std::array<Family<GeneralLens>, 8> general_families{{{"one_mass", one_mass},
                                                           {"two_masses", two_masses},
                                                           {"more_masses", more_masses},
                                                           {"one_sheared", one_sheared},
                                                           {"more_sheared", more_sheared},
                                                           {"faint_shear", faint_shear},
                                                           {"strong_shear", strong_shear},
                                                           {"critical_shear", critical_shear}}};

void draw_law(Random& r, Disc& disc) {
  disc.law = r.integer(0, 9) < 3 ? 0 : r.integer(1, law_count() - 1);
  disc.gamma = 0;
  const double first = r.integer(0, 7) == 0 ? r.between(-2, 1.5) : r.between(0.1, 0.7);
  disc.coefficients = {first, r.between(0, 0.5), 0, 0};
  if (disc.coefficient_count() > 2)
    disc.coefficients = {first, r.between(-0.6, 0), r.between(0.4, 0.9), r.between(-0.5, -0.2)};
}

Disc draw_near_one_lens(Random& r) {
  const double small = r.log_between(1e-9, 0.5), rho = r.log_between(1e-7, 1e3);
  const double distances[] = {0, small,     r.between(0, 1), 1 - small,
                              1, 1 + small, r.between(1, 4), r.log_between(3, 1e6)};
  Disc disc{r.of_size(1, 1) * (distances[r.index(8)] * rho), rho};
  draw_law(r, disc);
  return disc;
}

const std::array<Family<Binary>, 7> binary_families{{{"ordinary", ordinary},
                                                     {"tiny_planet", tiny_planet},
                                                     {"changing_topology", changing_topology},
                                                     {"close_or_wide", close_or_wide},
                                                     {"heavy_secondary", heavy_secondary},
                                                     {"whole_range", whole_range},
                                                     {"single", single}}};

const std::array<Family<PointMasses>, 12> multilens_families{
    {{"two_planets", two_planets},
     {"three_planets", three_planets},
     {"four_planets", four_planets},
     {"two_tiny_planets", two_tiny_planets},
     {"three_stars", three_stars},
     {"moon", moon},
     {"planet_in_binary", planet_in_binary},
     {"in_line", in_line},
     {"symmetric", symmetric},
     {"scattered", scattered},
     {"off_centre", off_centre},
     {"many", many}}};

ExtremeScene draw_extreme(Random& r) {
  ExtremeScene scene{{}, {}, 0, r.integer(0, 1) * r.between(0, 1)};
  const double range = std::pow(10, r.between(6, 20));
  for (int k = r.integer(2, 10); k > 0; --k)
    scene.masses.push_back({r.of_size(1 / range, 1e6), r.log_between(1 / range, range)});
  const PointMass near = any_of(r, scene.masses);
  const double unit = std::sqrt(near.mass);
  scene.rho = r.integer(0, 4) == 0 ? 0 : unit * r.log_between(1e-6, 100);
  for (int i = 0; i < 12; ++i)
    scene.sources.push_back((i % 2 == 0 ? near : any_of(r, scene.masses)).place +
                            r.of_size(1e-6, 3) * (scene.rho + unit));
  return scene;
}

Disc draw_disc(Random& r, const TrueLens& lens, const PointMasses& masses) {
  const TrueCaustics& caustics = lens.caustics();
  const TrueCaustics::Vertex fold = caustics.between(any_of(r, caustics.edges()), r.between(0, 1)),
                             cusp = caustics.cusps().empty() ? fold : any_of(r, caustics.cusps());
  const auto tangent_at = [](const TrueCaustics::Vertex& v) {
    return std::polar(1.0, -static_cast<double>(v.phase) / 2);
  };
  const int size = r.integer(0, 9);
  const double rho =
      size < 4   ? r.log_between(1e-4, 0.03)
      : size < 6 ? r.log_between(1e-7, 1e-4)
      : size < 7
          ? r.log_between(0.03, 1000)
          : std::clamp(static_cast<double>(abs(fold.tangent)) * r.log_between(0.03, 30), 1e-7, 1e3);
  const double grazing = rho * (1 + either_sign(r) *
                                        r.log_between(r.integer(0, 3) == 0 ? 1e-12 : 1e-4, 0.5)),
               sign = either_sign(r);
  const Complex on_fold = lens.global(fold.point), on_cusp = lens.global(cusp.point),
                anywhere = r.of_size(1, 1), on_mass = any_of(r, masses).place;
  switch (r.integer(0, 13)) {
    case 0:
    case 1:
      return {on_fold + r.in_square(rho), rho};
    case 2:
      return {on_cusp + anywhere * (rho * r.log_between(1e-3, 2)), rho};
    case 3:
    case 4:
      return {on_cusp + anywhere * grazing, rho};
    case 5:
      return {on_cusp + tangent_at(cusp) * (sign * grazing), rho};
    case 6:
    case 7:
      return {on_fold + tangent_at(fold) * Complex(0, sign * grazing), rho};
    case 8:  // On the ridge beyond a cusp, or beside it.
      return {
          on_cusp + tangent_at(cusp) *
                        Complex(sign * r.log_between(1, 1000), r.integer(0, 1) * r.between(-2, 2)) *
                        rho,
          rho};
    case 9:
      return {on_fold + anywhere * (rho * r.log_between(1, 100)), rho};
    case 10:
      return {on_mass + anywhere * (r.integer(0, 1) == 0 ? grazing : rho), rho};
    case 11:
      return {
          masses[0].place + anywhere * (r.integer(0, 9) == 0 ? 0 : rho * r.log_between(0.01, 30)),
          rho};
    case 12:
      return {on_cusp.real() + sign * rho * r.log_between(0.1, 1000), rho};
    default:
      return {anywhere * r.log_between(0.01, 100), rho};
  }
}

std::string describe(const PointMasses& masses, const Disc& disc) {
  Poly numbers{disc.centre, {disc.rho, disc.gamma}};
  for (const PointMass& one : masses) numbers.insert(numbers.end(), {one.place, one.mass});
  return describe(numbers);
}

}  // namespace support
