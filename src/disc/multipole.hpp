// A disc that no caustic touches, from the images of its centre alone.
#pragma once
#include "disc/darkening.hpp"
#include "disc/outputs.hpp"
#include "lens/model.hpp"

namespace sg::SG_ISA {

struct Multipole {
  PerOutput<Complex<Lanes>> values;
  PerOutput<Lanes> errors;  // For a uniform disc, and only if no caustic touches it.
  Lanes point;              // The centre's magnification.
};

// For the lens's last solve, of the sources y. It sets only the wanted outputs. With rho = 0 it is
// exact, and sets no errors.
void sum_multipole(Multipole& sums, const LensModel& lens, const Complex<Lanes>& y, double rho,
                   const Darkening& law, Outputs wanted);

}  // namespace sg::SG_ISA
