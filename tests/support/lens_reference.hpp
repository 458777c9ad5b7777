// True magnifications, in quadruple precision.
#pragma once
#include <string>

#include "support/extended.hpp"

namespace support {

struct Scene {
  double s, q;
  Complex source;
};

struct TrueBrightness {
  int image_count;
  double magnification;
  // Relative: 1e-11, plus the effect of moving the source by 64 u max(1, s, |source|).
  double tolerance;
};

TrueBrightness true_brightness(const Scene& scene);

// The hexadecapole series from thirteen true magnifications.
struct TrueSeries {
  double magnification;
  bool crosses_caustic;
};

TrueSeries true_hexadecapole(const Scene& scene, double rho, double gamma);

// The source whose image is z.
Complex source_of(double s, double q, const Complex& z);

// The four points of the caustic where the shear has this phase.
Roots caustic_points(double s, double q, double phase);

// An empty string, or what is wrong.
std::string judge_brightness(const TrueBrightness& truth, double magnification, int image_count);

std::string describe(const Scene& scene);

}  // namespace support
