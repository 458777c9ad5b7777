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

// The rest are for one pack.

// It takes only a sweep or two. Returns the rows that are to go on from there, as bits.
unsigned refine_rows(const Rows& rows);

// A row that fails keeps its starts.
Unsolved polish_starts(const Rows& rows);

// Puts the rows' roots in the places of `starts`, which has those of each row back to back.
void place_rows(const Rows& rows, const Point* starts);

}  // namespace sg::SG_ISA
