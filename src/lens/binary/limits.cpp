#include "lens/binary/limits.hpp"

#include "arith/range.hpp"

namespace sg::SG_ISA {
namespace {

// The two images of a lone mass at x.
void add_pair(Images& images, double x, double mass, const Point& source) {
  // Quarters cannot overflow.
  const Point quarter = source * 0.25 - Point{0.25 * x, 0};
  const double einstein_radius = square_root(mass), length = modulus(quarter),
               u = 4 * (length / einstein_radius);
  const Point direction =
      length > 0 ? Point{quarter.re / length, quarter.im / length} : Point{1, 0};
  const double root = modulus({u, 2}), outer = 0.5 * u + 0.5 * root;
  const Point inner_offset = direction * (einstein_radius / outer);
  const double minor = -1 / (square(outer) * u * root);
  add_image(images, source + inner_offset, 1 - minor);
  add_image(images, Point{x, 0} - inner_offset, minor);
  if (!is_finite(minor)) images.status = CMPLX_ON_CAUSTIC;
}

// The source as one mass sees it, after the other's nearly uniform deflection.
Point deflected(const Frame<double>& frame, const Point& source) {
  return {source.re - frame.other_mass / frame.other_x, source.im};
}

// The faint image beside a mass whose caustic is far from the source.
void add_faint(Images& images, const Frame<double>& frame, const Point& source) {
  const Point deflection = -frame.local(deflected(frame, source));
  const double inverse_shear = frame.mass / norm(deflection);
  const Point position = root_beside(frame.origin, frame.mass, deflection);
  const bool faint = inverse_shear < 1e-4;
  // Otherwise the source has hit a caustic that is too small for a double to resolve.
  if (!faint) images.status = CMPLX_ON_CAUSTIC;
  add_image(images, faint && is_finite(position) ? position : Point{frame.origin, 0},
            faint ? -square(inverse_shear) : -0.0);
}

}  // namespace

Images limiting_images(const Lens& lens, const Point& source) {
  Images images{};
  Frame<double> minor = lighter_frame<double>(lens), major = minor.other();
  if (lens.s < least_separation || is_single(lens)) {
    add_pair(images, 0, 1, source);
    // The third image is where the two deflections cancel.
    if (!is_single(lens))
      add_image(images, {minor.origin + major.origin, 0},
                -square(minor.mass * major.mass * square(lens.s)));
  } else if (is_extreme(lens)) {
    const auto einstein_radii = [&](const Frame<double>& frame) {
      return modulus(frame.local(source)) / square_root(frame.mass);
    };
    if (lens.s > greatest_separation && einstein_radii(minor) < einstein_radii(major))
      exchange(minor, major);
    add_pair(images, major.origin, major.mass, deflected(major, source));
    add_faint(images, minor, source);
  } else {
    add_image(images, source, 1);
    add_faint(images, major, source);
    add_faint(images, minor, source);
  }
  return images;
}

}  // namespace sg::SG_ISA
