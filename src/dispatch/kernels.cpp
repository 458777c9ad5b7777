#include "dispatch/kernels.hpp"

#include "batch/batch.hpp"
#include "batch/path.hpp"
#include "lens/binary/images.hpp"
#include "solve/all_roots.hpp"
#include "solve/chebyshev/chebyshev.hpp"
#include "solve/closed.hpp"
#include "solve/distinct.hpp"
#include "solve/form/form.hpp"
#include "solve/quad/quad.hpp"
#include "solve/quintic.hpp"
#include "solve/sorted.hpp"

#define SG_QUOTE_TOKEN(name) #name
#define SG_QUOTE(name) SG_QUOTE_TOKEN(name)

namespace sg::SG_ISA {

#ifdef SG_SEARCH_ISA
constexpr const Kernels* for_searches = &SG_SEARCH_ISA::table;
#else
constexpr const Kernels* for_searches = &table;
#endif

const Kernels table{SG_QUOTE(SG_ISA),
                    for_searches,
                    solve_general,
                    solve_in_form,
                    solve_real_in_form,
                    solve_distinct,
                    solve_real,
                    solve_real_in_lanes,
                    solve_quad,
                    solve_chebyshev,
                    solve_quadratic,
                    solve_cubic,
                    solve_quintic,
                    solve_sorted,
                    find_single_root,
                    solve_chunk,
                    walk_chunk,
                    find_images,
                    magnify,
                    magnify_by_hexadecapole,
                    find_images_of_masses,
                    draw_outline};

}  // namespace sg::SG_ISA
