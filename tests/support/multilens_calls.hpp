// The calls for any number of lenses, with their arrays.
#pragma once
#include <cmplx_roots_sg.hpp>

#include "support/true_lens.hpp"

namespace support {

struct MassArrays {
  Roots positions;
  std::vector<double> masses;
  int count;

  explicit MassArrays(const PointMasses& all) : count(static_cast<int>(all.size())) {
    for (const PointMass& one : all) {
      positions.push_back(one.place);
      masses.push_back(one.mass);
    }
  }
};

inline cmplx_roots_sg::Lenses lenses_of(const PointMasses& masses, const Field& field = {}) {
  const MassArrays arrays(masses);
  return {arrays.positions, arrays.masses, field.convergence, field.shear};
}

inline cmplx_roots_sg::Star star_of(const Disc& disc) {
  return {disc.rho, disc.law, disc.coefficients};
}

struct ImagesRun {
  Roots images;
  std::vector<double> magnifications;
  int count = -1, status;

  ImagesRun(const MassArrays& lens, const Complex& source)
      : images(lens.masses.size() * lens.masses.size() + 1),
        magnifications(images.size()),
        status(cmplx_multilens_images(images.data(), magnifications.data(), &count, &source,
                                      lens.positions.data(), lens.masses.data(), lens.count)) {}

  double total() const {
    double sum = 0;
    for (const double magnification : magnifications) sum += std::abs(magnification);
    return sum;
  }
};

}  // namespace support
