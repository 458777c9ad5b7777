#include "support/cases.hpp"

#include <fstream>
#include <sstream>
#include <stdexcept>

namespace support {
namespace {

template <class Case, class Read>
std::vector<Case> read_cases(const std::string& file, size_t expected, Read read) {
  std::ifstream input(SG_DATA_DIR "/" + file);
  std::vector<Case> cases;
  for (std::string line; std::getline(input, line);) {
    if (line.empty() || line[0] == '#') continue;
    std::istringstream fields(line);
    cases.emplace_back();
    fields >> cases.back().name;
    read(cases.back(), fields);
    if (!fields) throw std::runtime_error(file + " has a short line");
  }
  if (cases.size() != expected) throw std::runtime_error(file + " is missing or incomplete");
  return cases;
}

Complex read_complex(std::istream& fields) {
  double re = 0, im = 0;
  fields >> re >> im;
  return {re, im};
}

PointMasses read_masses(std::istream& fields) {
  size_t count = 0;
  fields >> count;
  PointMasses masses(count);
  for (PointMass& one : masses) {
    one.place = read_complex(fields);
    fields >> one.mass;
  }
  return masses;
}

}  // namespace

std::vector<ModelCase> model_cases() {
  return read_cases<ModelCase>("models.txt", 170, [](ModelCase& c, std::istream& fields) {
    fields >> c.magnification;
    c.centroid = read_complex(fields);
    c.disc.centre = read_complex(fields);
    fields >> c.disc.rho >> c.disc.law;
    for (double& coefficient : c.disc.coefficients) fields >> coefficient;
    fields >> c.field.convergence;
    c.field.shear = read_complex(fields);
    c.masses = read_masses(fields);
  });
}

std::vector<PolyCase> poly_cases() {
  return read_cases<PolyCase>("polynomials.txt", 159, [](PolyCase& c, std::istream& fields) {
    size_t degree = 0;
    fields >> degree;
    while (c.poly.size() <= degree) c.poly.push_back(read_complex(fields));
    c.truth.resize(degree);
    for (TrueRoot& root : c.truth) {
      root.z = read_complex(fields);
      double tolerance = 0;
      fields >> tolerance;
      root.tolerance = tolerance;
    }
  });
}

std::vector<DiscCase> disc_cases() {
  return read_cases<DiscCase>("discs.txt", 392, [](DiscCase& c, std::istream& fields) {
    fields >> c.scene.s >> c.scene.q;
    c.scene.source = read_complex(fields);
    fields >> c.truth.rho >> c.truth.uniform >> c.truth.darkened;
    c.centroid = read_complex(fields);
  });
}

std::vector<MultilensCase> multilens_cases() {
  return read_cases<MultilensCase>(
      "multilenses.txt", 122, [](MultilensCase& c, std::istream& fields) {
        c.source = read_complex(fields);
        fields >> c.truth.rho >> c.point.image_count >> c.point.magnification >>
            c.point.tolerance >> c.truth.uniform >> c.truth.darkened;
        c.masses = read_masses(fields);
      });
}

std::vector<LensCase> lens_cases() {
  return read_cases<LensCase>("lenses.txt", 802, [](LensCase& c, std::istream& fields) {
    fields >> c.scene.s >> c.scene.q;
    c.scene.source = read_complex(fields);
    fields >> c.truth.image_count >> c.truth.magnification >> c.truth.tolerance;
  });
}

}  // namespace support
