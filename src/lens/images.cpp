#include "lens/images.hpp"

#include "lens/careful.hpp"
#include "lens/limits.hpp"
#include "lens/polynomial.hpp"
#include "lens/solutions.hpp"
#include "solve/all_roots.hpp"

namespace sg::SG_ISA {

Images find_images(const Lens& lens, const Point& source) {
  if (!is_finite(source)) return {{}, {}, 0, CMPLX_ERROR_NOT_FINITE};
  if (is_extreme(lens) || larger_part(source) > farthest_source)
    return limiting_images(lens, source);

  const Frame<double> frame = lighter_frame<double>(lens);
  const Point y = frame.local(source);
  Solutions<double> solutions{};
  if (Solutions<double>::is_far(frame, y)) {
    solutions.guess_far(true, frame, y);
  } else {
    Point poly[6];
    lens_quintic(poly, frame, source);
    solve_all_roots(solutions.z, nullptr, poly, 5, 0);
    solutions.classify(frame, y);
  }
  if (!solutions.settle(frame, y)) return careful_images(lens, source);

  Images images{};
  for (int i = 0; i < (solutions.five ? 5 : 3); ++i)
    add_image(images, frame.global(solutions.z[i]), solutions.magnifications[i]);
  return images;
}

}  // namespace sg::SG_ISA
