// The numbers that describe a lens, and how the sums S_n of equation.hpp change with each.
#pragma once
#include "lanes/pack.hpp"
#include "lens/sources.hpp"

namespace sg::SG_ISA {

using Lanes = Pack<1>;

// A lens's own parameters are the two parts of the shear, and then the x, y and mass of each.
constexpr int shear_parameter = 0;
constexpr int place_parameter(int k) { return 2 + 3 * k; }
constexpr int mass_parameter(int k) { return place_parameter(k) + 2; }
constexpr int most_parameters = place_parameter(max_masses);

struct Parameter {
  double size;   // A change that would be large for this lens. None counts as under min(rho, 1).
  double scale;  // Turns a derivative by this parameter into the caller's.
  int partner;   // The other part of the same vector, or itself.
};

// A binary may have s and the mass fraction q / (1 + q) as its parameters instead.
struct BinaryRates {
  Lanes moment_by_s;  // The first mass times its place's derivative. The second's is the opposite.
  Lanes moment_by_q[2];  // The same for each mass.
  Lanes mass_by_q;       // The first mass's own derivative. The second's is the opposite.
};

struct Parameters {
  int count;
  Parameter each[most_parameters];
  const BinaryRates* binary = nullptr;

  // Here each mass is 1. A shear moves the caustics by about its own size, so any change that a
  // disc can see is large.
  static SG_INLINE Parameters of_masses(int mass_count) {
    Parameters all;
    all.count = place_parameter(mass_count);
    all.set_vector(shear_parameter, 0);
    for (int k = 0; k < mass_count; ++k) {
      all.set_vector(place_parameter(k), 1);
      all.each[mass_parameter(k)] = {1, 1, mass_parameter(k)};
    }
    return all;
  }

  SG_INLINE void set_vector(int first, double size) {
    each[first] = {size, 1, first + 1};
    each[first + 1] = {size, 1, first};
  }
};

// For one mass, S_n changes by dm / (z - x)^n + n m dx / (z - x)^(n + 1). These are the factors on
// dm and on m dx, for n from 1 to Varied.
template <int Varied>
struct MassChanges {
  Complex<Lanes> by_mass[Varied], by_moment[Varied];

  SG_INLINE explicit MassChanges(const Complex<Lanes>& inverse) {
    Complex<Lanes> power = inverse;
    SG_UNROLL
    for (int n = 0; n < Varied; ++n) {
      by_mass[n] = power;
      power = power * inverse;
      by_moment[n] = n == 0 ? power : power * (n + 1.0);
    }
  }
};

// Calls visit(p, changes) for each parameter, with the derivatives of S_1 to S_Varied by it at the
// point z. inverses[k] is 1 / (z - x_k), and mass(k) is that mass.
template <int Varied, class Mass, class Visit>
SG_INLINE void for_each_change(const Parameters& parameters, const Complex<Lanes>& z,
                               const Complex<Lanes>* inverses, Mass mass, Visit visit) {
  Complex<Lanes> changes[Varied];
  const auto visit_with = [&](int p, auto change) SG_INLINE_LAMBDA {
    SG_UNROLL
    for (int n = 0; n < Varied; ++n) changes[n] = change(n);
    visit(p, changes);
  };
  if (const BinaryRates* rates = parameters.binary) {
    const MassChanges<Varied> a(inverses[0]), b(inverses[1]);
    visit_with(0, [&](int n) { return (a.by_moment[n] - b.by_moment[n]) * rates->moment_by_s; });
    visit_with(1, [&](int n) {
      return scale_add(a.by_moment[n], rates->moment_by_q[0],
                       scale_add(b.by_moment[n], rates->moment_by_q[1],
                                 (a.by_mass[n] - b.by_mass[n]) * rates->mass_by_q));
    });
    return;
  }
  // A shear g adds conj(g) z to S_1.
  const Complex<Lanes> zero = from_real(Lanes(0.0));
  visit_with(shear_parameter, [&](int n) {
    return n == 0 ? z : n == 1 ? from_real(Lanes(-1.0)) : zero;
  });
  visit_with(shear_parameter + 1, [&](int n) {
    return n == 0 ? Complex<Lanes>{z.im, -z.re} : n == 1 ? Complex<Lanes>{0.0, 1.0} : zero;
  });
  for (int k = 0; place_parameter(k) < parameters.count; ++k) {
    const MassChanges<Varied> own(inverses[k]);
    visit_with(place_parameter(k), [&](int n) { return own.by_moment[n] * mass(k); });
    visit_with(place_parameter(k) + 1, [&](int n) {
      return Complex<Lanes>{-own.by_moment[n].im, own.by_moment[n].re} * mass(k);
    });
    visit_with(mass_parameter(k), [&](int n) { return own.by_mass[n]; });
  }
}

}  // namespace sg::SG_ISA
