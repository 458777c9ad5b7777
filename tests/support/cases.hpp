// The case files in tests/data.
#pragma once
#include <string>

#include "support/judge.hpp"
#include "support/lens_reference.hpp"
#include "support/true_lens.hpp"

namespace support {

struct PolyCase {
  std::string name;
  Poly poly;
  Truth truth;
};

struct LensCase {
  std::string name;
  Scene scene;
  TrueBrightness truth;
};

struct DiscTruth {
  double rho, uniform, darkened;

  double at(double gamma) const { return uniform + gamma * (darkened - uniform); }
};

struct DiscCase {
  std::string name;
  Scene scene;
  DiscTruth truth;
  Complex centroid;
};

struct MultilensCase {
  std::string name;
  Complex source;
  PointMasses masses;
  TrueBrightness point;
  DiscTruth truth;
};

struct ModelCase {
  std::string name;
  double magnification;
  Complex centroid;
  Disc disc;
  Field field;
  PointMasses masses;
};

std::vector<ModelCase> model_cases();
std::vector<DiscCase> disc_cases();
std::vector<MultilensCase> multilens_cases();
std::vector<PolyCase> poly_cases();
std::vector<LensCase> lens_cases();

}  // namespace support
