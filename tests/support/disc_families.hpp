// Seeded draws of lenses, and of discs in the hard places of their caustics.
#pragma once
#include "support/families.hpp"
#include "support/true_lens.hpp"

namespace support {

struct Binary {
  double s, q;

  PointMasses masses() const {
    return {{-s * q / (1 + q), 1 / (1 + q)}, {s / (1 + q), q / (1 + q)}};
  }
};

template <class Lens>
struct Family {
  const char* name;
  Lens (*draw)(Random& random);
};

extern const std::array<Family<Binary>, 7> binary_families;
extern const std::array<Family<PointMasses>, 12> multilens_families;

struct GeneralLens {
  PointMasses masses;
  Field field;
};
extern const std::array<Family<GeneralLens>, 8> general_families;

// Gives the disc one of the header's laws. Most have the coefficients of real stars, and some are
// brighter at the limb or negative there.
void draw_law(Random& random, Disc& disc);

// With a law. A lens at the origin is on its centre, on its rim, just off either, or far away.
Disc draw_near_one_lens(Random& random);

// A lens far outside the promised ranges, with a dozen sources near its masses.
struct ExtremeScene {
  PointMasses masses;
  Roots sources;
  double rho, gamma;
};
ExtremeScene draw_extreme(Random& random);

// Most are on a caustic or graze one. rho is from 1e-7 to 1,000, and gamma is 0.
Disc draw_disc(Random& random, const TrueLens& lens, const PointMasses& masses);

std::string describe(const PointMasses& masses, const Disc& disc);

}  // namespace support
