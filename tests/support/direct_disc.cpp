#include "support/direct_disc.hpp"

namespace support {

Light shoot_rays(const PointMasses& masses, const Disc& disc) {
  constexpr int side = 1500;
  constexpr double step = 5.0 / side;
  double total = 0;
  Complex moment;
  for (int row = 0; row < side; ++row) {
    // Each row is shifted, so that the errors at an image's edge do not line up.
    const double shift = std::fmod(row * 0.6180339887, 1.0);
    for (int column = 0; column < side; ++column) {
      const Complex z(-2.5 + step * (column + shift), -2.5 + step * (row + 0.5));
      Complex miss = z - disc.centre;
      for (const PointMass& one : masses)
        miss -= (z - one.place) * (one.mass / std::norm(z - one.place));
      const double depth = 1 - std::norm(miss) / (disc.rho * disc.rho);
      if (!(depth > 0)) continue;
      const double brightness = 1 - disc.gamma * (1 - 1.5 * std::sqrt(depth));
      total += brightness;
      moment += brightness * z;
    }
  }
  return {total * step * step / (M_PI * disc.rho * disc.rho), moment / total};
}

double single_lens_disc(double distance, double rho) {
  const double sum = distance + rho, gap = distance - rho, widened = 1 + rho * rho;
  if (gap == 0) return 2 / M_PI * (1 / rho + widened * std::atan(rho) / (rho * rho));
  const double n = 4 * distance * rho / (sum * sum), root = std::sqrt(4 + gap * gap),
               k2 = 4 * n / (root * root);
  // The three complete elliptic integrals have periodic integrands, which suit the midpoint rule.
  constexpr int nodes = 4000;
  double total = 0;
  for (int i = 0; i < nodes; ++i) {
    const double sine2 = std::pow(std::sin(M_PI_2 * (i + 0.5) / nodes), 2),
                 delta = std::sqrt(1 - k2 * sine2);
    total += sum * root * delta - gap * (8 + sum * gap) / (root * delta) +
             4 * gap * gap * widened / (sum * root * delta * (1 - n * sine2));
  }
  return total / (4 * nodes * rho * rho);
}

}  // namespace support
