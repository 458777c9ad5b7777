#include "lens/binary/images.hpp"

#include "lens/binary/careful.hpp"
#include "lens/binary/guesses.hpp"
#include "lens/binary/limits.hpp"
#include "lens/binary/polynomial.hpp"
#include "solve/all_roots.hpp"

namespace sg::SG_ISA {

Images find_images(const Lens& lens, const Point& source, Origin origin, const Aim& aim) {
  if (!(lens.s >= 0 && lens.s < infinity)) return {{}, {}, 0, CMPLX_ERROR_ARGUMENT};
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
    return careful_images(lens, source, origin);

  Images images{};
  for (int i = 0; roots.is_true(i); ++i)
    add_image(images, origin == Origin::frame ? roots.z(i) : frame.global(roots.z(i)),
              roots.found(i).magnification);
  return images;
}

}  // namespace sg::SG_ISA
