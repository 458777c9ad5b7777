// On an interval, a polynomial has as many roots as its Bernstein coefficients have changes of
// sign, or fewer by an even number. Intervals are split until each has none or one. A sign counts
// only if it is clear of the rounding, so the count is proved: see docs/accuracy.md.
#include "batch/isolation.hpp"

#include "arith/arrays.hpp"
#include "arith/scaling.hpp"
#include "iterate/real_polish.hpp"
#include "lanes/pack.hpp"
#include "solve/degree.hpp"

namespace sg::SG_ISA {
namespace {

using L = Pack<1>;
using Flags = MaskOf<L>;

// In units of n u S: 6 bounds the rounding in a Bernstein coefficient, and 8 is the contract's.
constexpr double sign_noise = 14;
// Roots that are nearer than this share of their size are left to the solver of all roots.
constexpr double narrowest_share = 1e-6;
// Intervals are not split at round numbers, where roots like to lie.
constexpr double off_round = 0.9873;
constexpr int most_levels = 48, most_steps = 40;

// A part of one side of the axis. The ends are its distances from zero, and `far` may be infinite.
struct Piece {
  double near, far;
  int row, side;
};

// A piece with one root.
struct Bracket : Piece {
  double guess, near_value;
};

// c(t) becomes c(t + by). A pass takes two rows of Horner's scheme, to halve the loads and stores.
SG_INLINE void shift(L* c, int n, const L& by) {
  int i = n - 1;
  if (n % 2 == 1) c[i] = mul_add(by, c[n], c[i]), --i;
  for (; i > 0; i -= 2) {
    L before = c[i - 1], own = c[i];
    for (int j = i; j < n; ++j) {
      const L next = c[j + 1], first = mul_add(by, next, own);
      c[j - 1] = mul_add(by, first, before);
      before = first;
      own = next;
    }
    c[n - 1] = mul_add(by, own, before);
  }
}

// The geometric mean, or else a step toward the end that is zero or infinite.
SG_INLINE L split_of(const L& near, const L& far, const L& step) {
  return select(near < L(smallest_normal), far / step,
                select(far < L(infinity), square_root(near) * square_root(far), near * step));
}

class Isolator {
 public:
  SG_INLINE Isolator(const RealChunk& chunk, const Indices& rows)
      : chunk_(chunk), listed_(rows), n_(chunk.degree) {
    double binomial = 1;
    for (int j = 0; 2 * j <= n_; binomial = binomial * (n_ - j) / (j + 1), ++j)
      inverse_binomials_[j] = inverse_binomials_[n_ - j] = 1 / binomial;
  }

  SG_INLINE bool run() {
    const int most_rows = lesser(capacity / most_pieces(), row_capacity);
    bool solved = true;
    for (first_ = 0; first_ < listed_.count; first_ += most_rows) {
      const int rows = lesser(most_rows, listed_.count - first_);
      counts_[now_] = 0;
      for (int row = 0; row < rows; ++row) start(row);
      for (int level = 0; counts_[now_] > 0; ++level) examine_level(rows, level == most_levels);
      if (bracket_count_ > 0) solve_brackets();
      for (int row = 0; row < rows; ++row) solved = finish(row) && solved;
    }
    return solved;
  }

 private:
  static constexpr int capacity = 576, row_capacity = 48;

  // For one row in one level. Each that is split has two roots near it, but for the rounding.
  SG_INLINE int most_pieces() const { return n_ + 4; }
  SG_INLINE int index_of(int row) const { return listed_.indices[first_ + row]; }
  SG_INLINE const double* poly_of(int row) const { return chunk_.polys + index_of(row) * (n_ + 1); }
  SG_INLINE double* roots_of(int row) const { return chunk_.roots + index_of(row) * n_; }

  SG_INLINE void start(int row) {
    const double* poly = poly_of(row);
    double size = 0;
    for (int k = 0; k <= n_; ++k) size += magnitude(poly[k]);
    root_counts_[row] = 0;
    has_failed_[row] = !(size < 1e100 && lesser(magnitude(poly[0]), magnitude(poly[n_])) > 1e-100);
    if (has_failed_[row]) return;
    const double unit = units_[row] =
        Units<double>({poly[0], 0}, {poly[n_], 0}, n_).root_unit() * off_round;
    const auto add = [&](double near, double far, int side) SG_INLINE_LAMBDA {
      near = greater(near, 0.0);
      if (far < near || far <= 0 || near == infinity) return;
      // Cauchy's bound: no root lies beyond.
      if (far * magnitude(poly[n_]) > 2 * size) far = infinity;
      if (2 * near < unit && 2 * unit < far) {
        pieces_[now_][counts_[now_]++] = {near, unit, row, side};
        near = unit;
      }
      pieces_[now_][counts_[now_]++] = {near, far, row, side};
    };
    add(chunk_.interval.low, chunk_.interval.high, 1);
    add(-chunk_.interval.high, -chunk_.interval.low, -1);
  }

  // All the pieces of a level come before any of the next. So whether a row has too many does not
  // depend on its neighbours.
  SG_INLINE void examine_level(int rows, bool is_last) {
    const Piece* pieces = pieces_[now_];
    const int count = counts_[now_];
    now_ = 1 - now_;
    counts_[now_] = 0;
    fill(room_, rows, is_last ? 0 : most_pieces());
    for (int first = 0; first < count; first += L::width)
      examine(pieces + first, lesser(L::width, count - first));
  }

  // Loads each lane's polynomial, and returns its ends and side.
  struct Ends {
    L near, far, side;
  };
  template <class Item>
  SG_INLINE Ends load(L* poly, int n, const Item* items, int count) const {
    const auto item = [&](int lane) -> const Item& { return items[lesser(lane, count - 1)]; };
    const double* rows[L::width];
    for (int lane = 0; lane < L::width; ++lane) rows[lane] = poly_of(item(lane).row);
    load_real_polys(poly, n, [&](int lane) { return rows[lane]; });
    const Complex<L> ends =
        gather<L>([&](int lane) { return reinterpret_cast<const Point*>(&item(lane).near); });
    return {ends.re, ends.im, lanes_of<L>([&](int lane) { return item(lane).side; })};
  }

  SG_OUTLINE void examine(const Piece* pieces, int count) {
    const int n = n_;
    if (!fits_lanes(n)) __builtin_unreachable();
    L c[max_lane_degree + 1], reversed[max_lane_degree + 1];
    const auto [near, far, side] = load(c, n, pieces, count);
    const Flags is_bounded = far < L(infinity);
    const L width = select(is_bounded, far - near, near),
            noise = real_term_sum(c, n, select(is_bounded, far, near)) *
                    (sign_noise * n * unit_roundoff),
            near_noise = real_term_sum(c, n, near) * (sign_noise * n * unit_roundoff);
    // With x = near + width t, the piece is 0 < t < 1, or t > 0. The first goes over to the second
    // by t -> 1 / (1 + t). In both, the coefficients then run from the far end to the near.
    if (any(L(0.0) < near)) shift(c, n, near * side);
    L power = 1.0;
    for (int j = 0; j <= n; ++j, power = power * (width * side)) reversed[n - j] = c[j] * power;
    if (any(is_bounded)) shift(reversed, n, select(is_bounded, L(1.0), L(0.0)));

    L last = reversed[0], least = magnitude(last), changes = 0.0;
    L place = 0.0, before = 0.0, after = 0.0;  // Of the last change of sign.
    for (int j = 1; j <= n; ++j) {
      const L own = reversed[j] * inverse_binomials_[j];
      const Flags is_change = own * last < L(0.0);
      changes = select(is_change, changes + 1.0, changes);
      place = select(is_change, L(j), place);
      before = select(is_change, last, before);
      after = select(is_change, own, after);
      least = lesser(magnitude(own), least);
      last = own;
    }
    const Flags in_range = noise < L(1e180), is_sure = in_range && noise < least,
                is_done = is_sure && changes < L(1.5),
                is_hopeless = !(near_noise < magnitude(last)) || width < near * narrowest_share ||
                              (is_bounded && in_range && !(noise < magnitude(reversed[0])));
    // Where the polygon of the coefficients crosses the axis.
    const L fall = (before - after) * n;
    const Spread<L> guess(select(is_bounded, mul_add(width, (n - place) / n - after / fall, near),
                                 near / ((place - 1.0) / n + before / fall))),
        near_value(last);
    const unsigned present = first_lanes(count), open = present & ~lane_bits(is_done),
                   hopeless = open & lane_bits(is_hopeless);
    for_each_lane(hopeless, [&](int lane) { has_failed_[pieces[lane].row] = true; });
    if (open != hopeless) split(pieces, count, open & ~hopeless, near, far);
    for_each_lane(present & ~open & lane_bits(L(0.5) < changes), [&](int lane) {
      brackets_[bracket_count_++] = {pieces[lane], guess[lane], near_value[lane]};
      if (bracket_count_ == L::width) solve_brackets();
    });
  }

  // A step toward zero or infinity squares the distance from the unit, so few reach any root.
  SG_INLINE void split(const Piece* pieces, int count, unsigned lanes, const L& near,
                       const L& far) {
    const L unit =
        lanes_of<L>([&](int lane) { return units_[pieces[lesser(lane, count - 1)].row]; });
    const Spread<L> middle(
        split_of(near, far, greater(greater(near / unit, unit / far), L(2 / off_round))));
    for_each_lane(lanes, [&](int lane) {
      const Piece& piece = pieces[lane];
      has_failed_[piece.row] |= (room_[piece.row] -= 2) < 0;
      if (has_failed_[piece.row]) return;
      pieces_[now_][counts_[now_]++] = {piece.near, middle[lane], piece.row, piece.side};
      pieces_[now_][counts_[now_]++] = {middle[lane], piece.far, piece.row, piece.side};
    });
  }

  // Halley's method, with a split wherever it would leave the bracket. A root that is done stands
  // still, which keeps its result independent of its neighbours.
  SG_OUTLINE void solve_brackets() {
    const int n = n_, count = bracket_count_;
    if (!fits_lanes(n)) __builtin_unreachable();
    L poly[max_lane_degree + 1];
    const Ends ends = load(poly, n, brackets_, count);
    const Complex<L> known = gather<L>([&](int lane) {
      return reinterpret_cast<const Point*>(&brackets_[lesser(lane, count - 1)].guess);
    });
    L distance = known.re, near = ends.near, far = ends.far;
    Flags open = all_lanes<L>();
    for (int step = 0; step < most_steps && any(open); ++step) {
      const L x = distance * ends.side;
      L p = poly[n], dp = 0.0, half_d2p = 0.0, term_sum = magnitude(p);
      for (int k = n - 1; k >= 0; --k) {
        half_d2p = mul_add(half_d2p, x, dp);
        dp = mul_add(dp, x, p);
        p = mul_add(p, x, poly[k]);
        term_sum = mul_add(term_sum, distance, magnitude(poly[k]));
      }
      const Flags is_short = L(0.0) < times_sign(p, known.im);
      near = select(is_short, distance, near);
      far = select(is_short, far, distance);
      const L newton = p / dp, halley = (x - p / neg_mul_add(newton, half_d2p, dp)) * ends.side;
      const Flags in_range = term_sum < L(1e200),
                  takes_last = in_range && is_last_step(newton, x, n),
                  rests = in_range && magnitude(p) < term_sum * (4 * n * unit_roundoff),
                  is_inside = near < halley && halley < far;
      L next = select(takes_last, (x - newton) * ends.side, select(rests, distance, halley));
      const Flags leaves = open && !(takes_last || rests || is_inside);
      if (any(leaves)) next = select(leaves, split_of(near, far, L(4.0)), next);
      distance = select(open, next, distance);
      open = open && !(takes_last || rests);
    }
    const unsigned found = lane_bits(!open && ends.near < distance && distance < ends.far);
    const Spread<L> roots(distance * ends.side);
    for (int lane = 0; lane < count; ++lane) {
      const int row = brackets_[lane].row;
      has_failed_[row] |= (found >> lane & 1U) == 0 || root_counts_[row] == n;
      if (!has_failed_[row]) roots_of(row)[root_counts_[row]++] = roots[lane];
    }
    bracket_count_ = 0;
  }

  // Returns whether the row is solved.
  SG_INLINE bool finish(int row) const {
    const int count = root_counts_[row];
    chunk_.root_counts[index_of(row)] = has_failed_[row] ? unsolved_count : count;
    double* roots = roots_of(row);
    for (int i = 1; i < count; ++i) {
      for (int j = i; j > 0; --j) {
        const double least = lesser(roots[j - 1], roots[j]);
        roots[j] = greater(roots[j - 1], roots[j]);
        roots[j - 1] = least;
      }
    }
    fill(roots + count, n_ - count, not_a_number);
    return !has_failed_[row];
  }

  const RealChunk chunk_;
  const Indices& listed_;
  int n_, first_ = 0, now_ = 0, counts_[2]{}, bracket_count_ = 0;
  double inverse_binomials_[max_lane_degree + 1];
  Piece pieces_[2][capacity];  // Those of this level, and of the next.
  Bracket brackets_[L::width];
  double units_[row_capacity];
  int root_counts_[row_capacity], room_[row_capacity];
  bool has_failed_[row_capacity];
};

}  // namespace

bool isolate_real_roots(const RealChunk& chunk, const Indices& rows) {
  return Isolator(chunk, rows).run();
}

}  // namespace sg::SG_ISA
