#include "disc/fine.hpp"

#include "lens/equation.hpp"

namespace sg::SG_ISA {

void FineSums::add(const Masses& masses, const Point& centre, const Point& offset, const Point& z,
                   double magnification) {
  const auto fine = [](const Point& point) { return to_lanes<DoubleDouble>(point); };
  Complex<DoubleDouble> image = fine(z);
  for (int steps = 0; steps < 3; ++steps) {
    Complex<DoubleDouble> miss = fine(centre) + fine(offset) - image;
    Point shear{};
    for (int k = 0; k < masses.count; ++k) {
      const Complex<DoubleDouble> gap = image - fine(masses.place[k]);
      const Point inverse = reciprocal(rounded(gap));
      miss = scale_add(gap, DoubleDouble(masses.mass[k]) / norm(gap), miss);
      shear = scale_add(inverse * inverse, masses.mass[k], shear);
    }
    const Point residual = rounded(miss),
                step = step_times_jacobian(residual, residual, shear) * magnification;
    // A longer step is from a node on a caustic, or an image on a mass, and is no correction.
    if (!(norm(step) < 1e-10)) break;
    image = image + fine(step);
    if (norm(step) < 1e-24) break;
  }
  const Complex<DoubleDouble> from_centre = image - fine(centre);
  const Complex<DoubleDouble> term = magnification < 0 ? -from_centre : from_centre;
  w = w + term;
  squares = mul_add(term, from_centre * DoubleDouble(0.5), squares);
}

}  // namespace sg::SG_ISA
