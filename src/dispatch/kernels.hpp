// One table of kernels for each instruction set, and the choice between them.
#pragma once
#include "batch/chunk.hpp"
#include "batch/real_lanes.hpp"
#include "iterate/single_root.hpp"
#include "lens/caustics/outline.hpp"
#include "scene/scene.hpp"
#include "solve/quad/binary128.hpp"

namespace sg {

struct Kernels {
  const char* name;
  // A search at low degree is mostly scalar work, which 512-bit registers slow down.
  const Kernels* for_searches;
  int (*solve_general)(Point* roots, const Point* poly, int degree, bool warm);
  int (*solve_in_form)(Point* roots, double* radii, const Point* poly, int degree, unsigned flags);
  int (*solve_real_in_form)(Point* roots, double* radii, const double* poly, int degree,
                            unsigned flags);
  int (*solve_distinct)(Point* roots, int* multiplicities, int& count, const Point* poly,
                        int degree, double tolerance);
  int (*solve_real)(double* roots, int& count, const double* poly, int degree,
                    const Interval& interval);
  bool (*solve_real_in_lanes)(const RealChunk& chunk);
  int (*solve_quad)(QuadPoint* roots, const QuadPoint* poly, int degree, unsigned flags);
  int (*solve_chebyshev)(Point* roots, const Point* series, int degree, unsigned flags);
  int (*solve_quadratic)(Point* roots, const Point* poly);
  int (*solve_cubic)(Point* roots, const Point* poly);
  int (*solve_quintic)(Point* roots, bool& reordered, const Point* poly, bool polish_only);
  int (*solve_sorted)(Point* roots, const Point* poly, int degree, double real_tolerance,
                      double precision);
  int (*find_single_root)(Point& root, int& evaluations, const Point* poly, int degree,
                          Method method);
  int (*solve_chunk)(const Chunk& chunk);
  Walk (*walk_chunk)(const Chunk& chunk);
  Images (*find_images)(const Lens& lens, const Point& source, Origin origin, const Aim& aim);
  SourceKernel magnify, magnify_by_hexadecapole;
  int (*find_images_of_masses)(Point* images, double* magnifications, int& count,
                               const Masses& masses, const Point& source);
  int (*draw_outline)(const Outline& outline, int& curve_count, const Masses& masses);
};

// Only those that the build has made are defined.
namespace baseline {
extern const Kernels table;
}
namespace avx2 {
extern const Kernels table;
}
namespace avx512 {
extern const Kernels table;
}
namespace neon {
extern const Kernels table;
}

}  // namespace sg
