// The stages that a batch's polynomials fall through, each with a polynomial in each lane.
#pragma once
#include "lanes/pack.hpp"

namespace sg::SG_ISA {

// A polynomial with no root at zero or infinity.
struct Row {
  const Point* poly;
  Point* roots;
};

// As many rows as a stage takes at once. Those beyond `count` repeat the last. Their degree fits
// the lanes.
struct Rows {
  const Row* rows;
  int count, degree;
  bool accurate;
};

// The rows that a stage has not solved, as bits. Its estimates are worth refining in the `close`.
struct Unsolved {
  unsigned close, lost;
};

// A search is one long chain, so it runs on several registers at once. The other stages have a
// chain for each root, and one register is enough.
constexpr int single_registers = 2, double_registers = native::width == 8 ? 2 : 4;
using SingleLanes = RoughPack<single_registers>;
using DoubleLanes = Pack<double_registers>;

// A cold stage gives a real polynomial exact conjugates.

// Each searches, divides and polishes: the first in single precision, and the second in double,
// from the estimates that are in the rows.
Unsolved search_in_single(const Rows& rows);
Unsolved search_in_double(const Rows& rows);

// For one pack. A row that fails keeps its starts.
Unsolved polish_starts(const Rows& rows);
// For one pack. If `warm`, the roots keep the places of their starts, and a row that fails keeps
// those. Otherwise it takes only a sweep or two, and a row that is `close` can go on from there.
Unsolved refine_rows(const Rows& rows, bool warm);

// Sweeps that are worth a whole pack's time, before a row goes on alone.
constexpr int sweeps_in_lanes = 12;

// Refines the roots of the `wanted` lanes in place, and returns those that are certified.
MaskOf<Pack<1>> refine_lanes(Complex<Pack<1>>* roots, const Complex<Pack<1>>* poly, int degree,
                             const MaskOf<Pack<1>>& wanted, int sweeps, bool accurate);

}  // namespace sg::SG_ISA
