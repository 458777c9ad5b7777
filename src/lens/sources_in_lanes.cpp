#include "lens/sources_in_lanes.hpp"

#include "iterate/polish.hpp"
#include "lens/images.hpp"
#include "lens/polynomial.hpp"
#include "solve/estimate.hpp"

namespace sg::SG_ISA {

Brightness brightness_alone(const Lens& lens, const Point& source) {
  const Images images = find_images(lens, source);
  return {total_magnification(images), images.count, images.status};
}

void SourcesInLanes::solve_cold(const Complex<Lanes>& sources) {
  const Complex<Lanes> y = frame_.local(sources);
  const MaskOf<Lanes> far = Solutions<Lanes>::is_far(frame_, y);
  if (!all(far)) {
    Complex<Lanes> poly[6];
    lens_quintic(poly, frame_, sources);
    estimate_roots<5, Ending::cubic>(solutions_.z, poly);
    for (Complex<Lanes>& z : solutions_.z)
      z = unchecked_polish(horner<2>(poly, 5, z), z, infinity).z;
    solutions_.classify(frame_, y);
  }
  if (any(far)) solutions_.guess_far(far, frame_, y);
  solved_ = solutions_.settle(frame_, y);
}

}  // namespace sg::SG_ISA
