// The images and critical points of any point masses, by Aberth's method in a chosen precision. It
// shares no code with the library.
#pragma once
#include <limits>

#include "support/extended.hpp"

namespace support {

struct PointMass {
  Complex place;
  double mass;
};
using PointMasses = std::vector<PointMass>;

struct Field {
  double convergence = 0;
  Complex shear;
};

template <class R>
Extended<R> inverse_of(const Extended<R>& z) {
  const R scale = 1 / norm(z);
  return {z.re * scale, -z.im * scale};
}

// Moves the roots until every step is under `precision` times the way to the nearest other root.
// log_slope(z) is p' / p.
template <class R, class LogSlope>
void aberth(std::vector<Extended<R>>& roots, LogSlope log_slope, double precision,
            int sweeps = 300) {
  std::vector<char> done(roots.size());
  for (int sweep = 0; sweep < sweeps && std::count(done.begin(), done.end(), 0) > 0; ++sweep) {
    for (size_t i = 0; i < roots.size(); ++i) {
      if (done[i] != 0) continue;
      Extended<R> sum = log_slope(roots[i]);
      R crowding = 0;
      for (size_t j = 0; j < roots.size(); ++j) {
        if (j == i) continue;
        const Extended<R> term = inverse_of(roots[i] - roots[j]);
        sum = sum - term;
        crowding += norm(term);
      }
      const Extended<R> step = inverse_of(sum);
      if (is_finite(step.rounded())) roots[i] = roots[i] - step;
      done[i] = norm(step) * crowding > precision * precision ? 0 : 1;
    }
  }
}

template <class R>
class Deflector {
 public:
  using Z = Extended<R>;

  struct Image {
    Z z;
    R magnification;
  };

  // The shear is centred on the origin.
  Deflector(const std::vector<QuadComplex>& places, const std::vector<Quad>& masses,
            const QuadComplex& shear)
      : places_(places.begin(), places.end()),
        masses_(masses.begin(), masses.end()),
        shear_(shear) {}

  // The sums of m / (z - x)^n for n = 1, 2 and 3, and of 1 / (z - x).
  struct Sums {
    Z pull, shear, third, poles;
    R closeness = 0;
  };

  Sums sums_at(const Z& z) const {
    Sums sums{conj(shear_) * z, Z() - conj(shear_), {}, {}};
    for (size_t k = 0; k < places_.size(); ++k) {
      const Z r = inverse_of(z - places_[k]), pull{r.re * masses_[k], r.im * masses_[k]},
              shear = pull * r;
      sums = {sums.pull + pull, sums.shear + shear, sums.third + shear * r, sums.poles + r,
              sums.closeness + norm(r)};
    }
    return sums;
  }

  Z source_of(const Z& z) const { return z - conj(sums_at(z).pull); }

  // Moves these points to where the shear is `turn`. If there are none, it starts afresh.
  void find_critical(std::vector<Z>& points, const Z& turn) const {
    for (size_t k = points.size(); k < 2 * places_.size(); ++k)
      points.push_back(places_[k / 2] + Z(std::polar(std::sqrt(static_cast<double>(masses_[k / 2])),
                                                     0.3 + 2.9 * static_cast<double>(k))));
    aberth(
        points,
        [&](const Z& z) {
          const Sums at = sums_at(z);
          return Z(2) * (at.poles - at.third / (at.shear - turn));
        },
        1e-6);
  }

  // It starts from the last source's roots. Returns whether this precision has shown the images.
  bool find_images(const Z& y) {
    const bool is_warm = !roots_.empty();
    if (is_warm && refine(y, 25)) return true;
    if (is_warm && is_too_coarse_) return false;
    roots_ = {y + Z(Complex(0.37, 0.83))};
    for (size_t j = 0; j < places_.size(); ++j) {
      for (const Z& partner : places_) {
        Z rest = conj(partner - y) + Z(std::polar(1e-3, static_cast<double>(roots_.size())));
        for (size_t k = 0; k < places_.size(); ++k)
          if (k != j) rest = rest - Z(masses_[k]) / (places_[j] - places_[k]);
        roots_.push_back(places_[j] + Z(masses_[j]) / rest);
      }
    }
    for (size_t j = 0; j < places_.size() && is_sheared(); ++j) {
      const Z way = places_[j] - y + Z(Complex(1e-3, 2e-3));
      roots_.push_back(conj(way / shear_));
      roots_.push_back(places_[j] + Z(masses_[j]) * shear_ / way);
    }
    return refine(y, std::is_same_v<R, double> ? 60 : 300);
  }

  const std::vector<Image>& images() const { return images_; }

 private:
  bool is_sheared() const { return norm(shear_) > 0; }

  bool refine(const Z& y, int sweeps) {
    const auto log_slope = [&](const Z& z) {
      const Sums own = sums_at(z), partner = sums_at(y + conj(own.pull));
      return (Z(1) - conj(partner.shear) * own.shear) / (z - y - conj(partner.pull)) +
             Z(static_cast<R>(places_.size() + (is_sheared() ? 1 : 0))) * own.poles -
             own.shear * conj(partner.poles);
    };
    aberth(roots_, log_slope, 0.3 * std::pow(epsilon_of<R>, 0.25), sweeps);
    images_.clear();
    is_too_coarse_ = false;
    int parity = static_cast<int>(places_.size()) + (norm(shear_) > 1 ? 1 : -1);
    for (const Z& z : roots_) {
      R nearest = std::numeric_limits<double>::max();
      for (const Z& other : roots_)
        if (&other != &z) nearest = std::min(nearest, norm(other - z));
      const Sums at = sums_at(z);
      const Z miss = y + conj(at.pull) - z;
      const R magnification = 1 / (1 - norm(at.shear));
      const Z step = (miss - conj(at.shear * miss)) * Z(magnification);
      // Newton's step on the lens equation itself is tiny only at a true image.
      const R size = norm(step) * (1 / nearest + at.closeness);
      if (size < 1e-8) {
        // Beside a critical curve, so small an error can still change the parity.
        is_too_coarse_ = !(norm(step) * norm(at.third) * magnification * magnification < 1e-5);
        if (is_too_coarse_) return false;
        images_.push_back({z + step, magnification});
        parity += magnification > 0 ? 1 : -1;
      } else if (!(size > 1e-5)) {
        return false;
      }
    }
    return parity == 0 && images_.size() > places_.size();
  }

  std::vector<Z> places_;
  std::vector<R> masses_;
  Z shear_;
  std::vector<Z> roots_;
  std::vector<Image> images_;
  bool is_too_coarse_ = false;
};

}  // namespace support
