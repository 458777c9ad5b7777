#include "lens/binary/careful.hpp"

#include "arith/double_double.hpp"
#include "arith/range.hpp"
#include "iterate/aberth.hpp"
#include "lens/binary/polynomial.hpp"
#include "solve/all_roots.hpp"

namespace sg::SG_ISA {
namespace {

using Fine = Complex<DoubleDouble>;

// Estimated: some hundred times a DoubleDouble's rounding.
constexpr double fine_noise = 1e-29;
// Derived: at this magnification the source is within the noise of a fold.
constexpr double greatest_magnification = 1e18;
// Derived: the cube root of the noise, which is how well a cusp's triple image is known.
constexpr double greatest_uncertainty = 1e-9;

double size_of(const Fine& z) { return modulus(rounded(z)); }

// The quintic's roots, but for those too far out to be images. Returns their number.
int quintic_roots(Fine* roots, const Frame<DoubleDouble>& frame, const Fine& source) {
  Fine poly[6];
  Point rough_poly[6], rough_roots[5];
  lens_quintic(poly, frame, source);
  for (int k = 0; k <= 5; ++k) rough_poly[k] = rounded(poly[k]);
  solve_cold(rough_roots, rough_poly, 5);
  int count = 0;
  for (const Point& z : rough_roots) {
    // The nudge parts a double root, and lets a conjugate pair become two real roots.
    const Point nudged = mul_add(z, polar(1e-13, 1 + count), z);
    if (modulus(z) < 1e30) roots[count++] = to_lanes<DoubleDouble>(nudged);
  }
  const auto terms = [&](int i) {
    const Taylor<DoubleDouble> at = horner<1>(poly, 5, roots[i]);
    double term_sum = 0;
    for (int k = 5; k >= 0; --k) term_sum = term_sum * size_of(roots[i]) + size_of(poly[k]);
    // A root whose residual is only noise takes no step, and so stops.
    const bool is_noise = size_of(at.p) <= 0.1 * fine_noise * term_sum;
    return AberthTerms<double>{is_noise ? Point{} : rounded(at.p), rounded(at.dp), {}, 0};
  };
  iterate_aberth<double, 5>(
      count, 0, 80, 5 * 80, terms, [&](int i, int j) { return rounded(roots[i] - roots[j]); },
      [&](int i, const Point& step) { roots[i] = roots[i] - to_lanes<DoubleDouble>(step); });
  return count;
}

struct FineImage {
  int frame;
  Fine z;
  double magnification, uncertainty;
};

class Collector {
 public:
  Collector(const Lens& lens, const Point& source)
      : frames_{lighter_frame<DoubleDouble>(lens), lighter_frame<DoubleDouble>(lens).other()},
        source_(to_lanes<DoubleDouble>(source)) {}

  // Each quintic resolves the roots beside its own centre, so both are tried.
  void try_roots_about(int frame) {
    Fine roots[5];
    const int count = quintic_roots(roots, frames_[frame], source_);
    for (int i = 0; i < count; ++i) {
      const Fine from_other = in_other_frame(frame, roots[i]);
      FineImage image = size_of(from_other) < size_of(roots[i])
                            ? FineImage{1 - frame, from_other, 0, 0}
                            : FineImage{frame, roots[i], 0, 0};
      if (converge(image) && is_new(image) && count_ < 5) found_[count_++] = image;
    }
  }

  Images images(Origin origin) const {
    Images images{};
    images.is_careful = true;
    int parity = 0;
    for (int i = 0; i < count_; ++i) {
      const FineImage& image = found_[i];
      const Fine z = origin == Origin::centre_of_mass ? frames_[image.frame].global(image.z)
                     : image.frame == 0               ? image.z
                                                      : in_other_frame(1, image.z);
      add_image(images, rounded(z), image.magnification);
      parity += __builtin_signbit(image.magnification) != 0 ? -1 : 1;
      if (!(magnitude(image.magnification) < greatest_magnification))
        images.status = CMPLX_ON_CAUSTIC;
    }
    // Off a caustic, the images of negative parity outnumber the others by one.
    if (count_ < 3 || parity != -1) images.status = CMPLX_ON_CAUSTIC;
    if (count_ == 0) images.status = CMPLX_ERROR_NO_CONVERGENCE;
    return images;
  }

 private:
  Fine in_other_frame(int frame, const Fine& z) const {
    return {z.re - frames_[frame].other_x, z.im};
  }

  // A true image's residual falls to its own rounding error. A false root's cannot.
  bool converge(FineImage& image) const {
    const Frame<DoubleDouble>& frame = frames_[image.frame];
    const Fine y = frame.local(source_);
    for (int steps = 0; steps < 10; ++steps) {
      // A false root may wander onto the other mass, where this frame has no digits left.
      if (size_of(image.z) > 2 * size_of(in_other_frame(image.frame, image.z))) return false;
      const Field<2, DoubleDouble> field = field_at<2>(frame, y, image.z);
      const double gain = 1 + field.shear_bound.high;
      const Fine residual = field.mapped(y) - image.z;
      const DoubleDouble inverse = inverse_jacobian(field[2]);
      const double noise =
          fine_noise * (square_root(field.term_norms.high) + gain * size_of(image.z));
      if (size_of(residual) <= noise && is_finite(noise)) {
        image.magnification = select(is_nan(inverse.high), infinity, inverse.high);
        // On a critical curve the first-order estimate has no bound, and a cusp's cube root holds.
        image.uncertainty = lesser(noise * gain * magnitude(image.magnification),
                                   greatest_uncertainty * size_of(image.z));
        return true;
      }
      image.z = image.z + step_times_jacobian(residual, residual, field[2]) * inverse;
    }
    return false;
  }

  bool is_new(const FineImage& image) const {
    for (int i = 0; i < count_; ++i) {
      const FineImage& old = found_[i];
      const Fine z = old.frame == image.frame ? image.z : in_other_frame(image.frame, image.z);
      if (size_of(z - old.z) <= 4 * (image.uncertainty + old.uncertainty)) return false;
    }
    return true;
  }

  Frame<DoubleDouble> frames_[2];
  Fine source_;
  FineImage found_[5]{};
  int count_ = 0;
};

}  // namespace

Images careful_images(const Lens& lens, const Point& source, Origin origin) {
  Collector collector(lens, source);
  collector.try_roots_about(0);
  collector.try_roots_about(1);
  return collector.images(origin);
}

}  // namespace sg::SG_ISA
