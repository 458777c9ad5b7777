// The case files in tests/data.
#pragma once
#include <string>

#include "support/judge.hpp"
#include "support/lens_reference.hpp"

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

std::vector<PolyCase> poly_cases();
std::vector<LensCase> lens_cases();

}  // namespace support
