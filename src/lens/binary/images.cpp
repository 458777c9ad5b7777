#include "lens/binary/images.hpp"

#include "lens/binary/guesses.hpp"
#include "lens/binary/limits.hpp"
#include "lens/binary/polynomial.hpp"
#include "lens/careful.hpp"
#include "solve/all_roots.hpp"

namespace sg::SG_ISA {

namespace {

// From the roots that have failed in plain precision.
SG_OUTLINE Images careful_images(const Lens& lens, BinaryRoots<double>& rough, const Point& source,
                                 Origin origin, const Aim& aim) {
  using Fine = Complex<DoubleDouble>;
  // The mass that is nearer to the source is the origin, so that their small gap keeps its digits.
  const Frame<DoubleDouble> lighter = lighter_frame<DoubleDouble>(lens);
  const Point y = rough.frame.local(source);
  const double offset =
      norm(y) <= norm(y - Point{rough.frame.other_x, 0}) ? 0 : rough.frame.other_x;
  const Frame<DoubleDouble> frame = offset == 0 ? lighter : lighter.other();
  const Masses masses{
      2, {frame.mass.high, frame.other_mass.high}, {{}, {frame.other_x.high, 0}}, 0, {},
      0, {frame.mass.low, frame.other_mass.low}};
  Root<double> slots[5];
  for (int i = 0; i < 5; ++i) {
    const Point& home = masses.place[nearest_mass(masses, {-offset, 0}, rough.z(i))];
    slots[i] = {home, rough.z(i) - (home + Point{offset, 0}), {}};
  }
  MultipleRoots<double> roots{rough, masses, slots};
  Work work;
  Images images{};
  images.is_careful = true;
  images.status = solve_carefully(roots, frame.local(to_lanes<DoubleDouble>(source)), aim, work);
  for (int i = 0; images.status >= 0 && roots.is_true(i); ++i) {
    const Fine z = to_lanes<DoubleDouble>(slots[i].home) + to_lanes<DoubleDouble>(slots[i].z);
    add_image(images,
              rounded(origin == Origin::frame ? Fine{z.re + offset, z.im} : frame.global(z)),
              roots.found(i).magnification);
  }
  return images;
}

}  // namespace

Images find_images(const Lens& lens, const Point& source, Origin origin, const Aim& aim) {
  if (!has_separation(lens)) return {{}, {}, 0, CMPLX_ERROR_ARGUMENT};
  if (!is_finite(source)) return {{}, {}, 0, CMPLX_ERROR_NOT_FINITE};
  const Frame<double> frame = lighter_frame<double>(lens);
  if (is_extreme(lens) || larger_part(source) > farthest_source) {
    Images images = limiting_images(lens, source);
    for (int i = 0; i < images.count && origin == Origin::frame; ++i)
      images.positions[i] = (is_extreme(lens) ? frame.other() : frame).local(images.positions[i]);
    return images;
  }

  const Point y = frame.local(source);
  // Cleared as a whole, it would take a string instruction, which is slow to start.
  BinaryRoots<double> roots;
  static_cast<RootSet<double>&>(roots) = {};
  roots.frame = frame;
  fill(roots.points, 5, Point{});
  for (Found<double>& found : roots.results) found = {};
  if (is_far(frame, y)) {
    guess_far(roots, true, y);
  } else {
    Point poly[6];
    lens_quintic(poly, frame, source);
    solve_cold(roots.points, poly, 5);
    classify(roots, y);
  }
  if (!certify(roots, y, aim) || (is_for_points(aim) && !roots.are_precise(y)))
    return careful_images(lens, roots, source, origin, aim);

  Images images{};
  for (int i = 0; roots.is_true(i); ++i)
    add_image(images, origin == Origin::frame ? roots.z(i) : frame.global(roots.z(i)),
              roots.found(i).magnification);
  return images;
}

}  // namespace sg::SG_ISA
