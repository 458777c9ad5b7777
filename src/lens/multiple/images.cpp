#include "lens/multiple/images.hpp"

#include "lens/binary/images.hpp"
#include "lens/multiple/in_lanes.hpp"
#include "lens/multiple/layout.hpp"

namespace sg::SG_ISA {

int find_images_of_masses(Point* images, double* magnifications, int& count, const Masses& masses,
                          const Point& source) {
  const Layout layout(masses);
  const auto add = [&](const Point& z, double magnification) {
    images[count] = layout.to_user(z);
    magnifications[count++] = magnification;
  };
  count = 0;
  if (layout.is_binary()) {
    const Images found =
        find_images(layout.lens(), layout.to_solver(source), Origin::centre_of_mass, point_aim);
    for (int i = 0; i < found.count; ++i) add(found.positions[i], found.magnifications[i]);
    return found.status;
  }
  MultipleInLanes solver(layout.masses());
  if (!solver.has_memory()) return CMPLX_ERROR_NO_MEMORY;
  solver.solve(to_lanes<Lanes>(layout.to_solver(source)), point_aim, false);
  solver.for_each_image([&](const Complex<Lanes>& z, const Lanes& magnification, auto /*from*/) {
    if (count < solver.image_count(0)) add(lane_of(z, 0), lane_of(magnification, 0));
  });
  return solver.status(0);
}

}  // namespace sg::SG_ISA
