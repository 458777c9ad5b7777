#include "lens/caustics/outline.hpp"

#include "arith/arrays.hpp"
#include "lens/caustics/zeros.hpp"

namespace sg::SG_ISA {
namespace {

struct Piece {
  Arc arc;
  bool ends_at_cusp;
  double share;  // Of the curve's points.
};

// One closed curve, cut at its cusps.
class Curve {
 public:
  // Clears the bits of the branches that it takes.
  Curve(const Caustics& caustics, int first_branch, unsigned& branches) : caustics_(caustics) {
    Growing<Arc> arcs;
    for (int b = first_branch; (branches >> b & 1U) != 0; b = caustics.branch_after(b)) {
      caustics.arcs_of_branch(arcs, b);
      branches &= ~(1U << b);
    }
    has_memory_ = arcs.has_memory();
    // A caustic that is lost in rounding, such as a single lens's point, has no cusps to tell.
    bool resolved = false;
    for (const Arc& arc : arcs)
      resolved = resolved || magnitude(arc.from.speed) > 16 * Caustics::noise(arc.from);
    const auto take = [&](const Knot<double>& a, const Knot<double>& b, bool cusp) {
      pieces_.push({{a, b}, cusp, 0});
      cusp_count_ += cusp ? 1 : 0;
    };
    for (const Arc& arc : arcs) {
      if (resolved)
        split_at_zeros(
            caustics, arc.from, arc.to, speed_at, 0, [](auto&&...) { return true; }, take);
      else
        take(arc.from, arc.to, false);
    }
    share_out(resolved);
  }

  int draw(const Outline& outline, std::ptrdiff_t first) const {
    if (!has_memory_ || !pieces_.has_memory()) return CMPLX_ERROR_NO_MEMORY;
    if (!is_shared_out()) return CMPLX_ERROR_NO_CONVERGENCE;
    const int steps = outline.points - 1;
    if (steps < cusp_count_) return CMPLX_ERROR_ARRAY_SIZE;
    const auto write = [&](int i, const Knot<double>& knot, bool cusp) {
      outline.caustics[first + i] = knot.point;
      if (outline.critical_curves != nullptr)
        outline.critical_curves[first + i] = knot.home + knot.z;
      if (outline.cusps != nullptr) outline.cusps[first + i] = cusp ? 1 : 0;
    };
    // It starts at a cusp. Each fold gets its share of the points, and at least its own end.
    int start = 0;
    while (cusp_count_ > 0 && !piece(start + pieces_.size() - 1).ends_at_cusp) ++start;
    const int folds = greater(cusp_count_, 1), stop = start + pieces_.size();
    double done = 0;
    for (int fold = 1, written = 0, i = start; fold <= folds; ++fold) {
      int end = i;
      double share = piece(end).share;
      while (!piece(end).ends_at_cusp && end + 1 < stop) share += piece(++end).share;
      done += share;
      const int count = fold + static_cast<int>(nearest_whole(done * (steps - folds))) - written;
      write(written, piece(i).arc.from, cusp_count_ > 0);
      double before = 0;
      for (int k = 1; k < count; ++k) {
        const double wanted = share * k / count;
        while (i < end && before + piece(i).share < wanted) before += piece(i++).share;
        const Arc& arc = piece(i).arc;
        write(written + k, caustics_.between(arc.from, arc.to, (wanted - before) / piece(i).share),
              false);
      }
      written += count;
      i = end + 1;
    }
    write(steps, piece(start).arc.from, false);
    return all_finite(outline.caustics + first, outline.points) ? CMPLX_OK
                                                                : CMPLX_ERROR_NO_CONVERGENCE;
  }

 private:
  const Piece& piece(int i) const { return pieces_[i % pieces_.size()]; }

  // The shares become indices. A length that is out of range makes them NaN.
  bool is_shared_out() const {
    double total = 0;
    for (const Piece& piece : pieces_) total += magnitude(piece.share);
    return magnitude(total - 1) < 1e-11;
  }

  // A third of the points each go by the turning, the critical curve's length and the caustic's.
  void share_out(bool resolved) {
    const auto measure = [&](const Arc& arc, int kind) {
      if (kind == 1) return square_root(norm(arc.to.velocity)) * (arc.to.phase - arc.from.phase);
      if (kind == 2 && resolved) return square_root(norm(arc.to.point - arc.from.point));
      return arc.to.phase - arc.from.phase;
    };
    double totals[3]{};
    for (const Piece& piece : pieces_)
      for (int kind = 0; kind < 3; ++kind) totals[kind] += measure(piece.arc, kind);
    for (int third = 0; third < 3; ++third) {
      // A tiny caustic's points can all round to one.
      const int kind = totals[third] > 0 ? third : 0;
      for (Piece& piece : pieces_) piece.share += measure(piece.arc, kind) / (3 * totals[kind]);
    }
  }

  const Caustics& caustics_;
  Growing<Piece> pieces_;
  int cusp_count_ = 0;
  bool has_memory_;
};

}  // namespace

int draw_outline(const Outline& outline, int& curve_count, const Masses& masses) {
  Caustics caustics;
  int status = caustics.trace(distinct_masses(masses));
  unsigned branches = (1U << caustics.branch_count()) - 1;
  for (curve_count = 0; status == CMPLX_OK && branches != 0; ++curve_count) {
    // The curves would then be more than the caller has rows for.
    if (curve_count == caustics.branch_count() - 1) return CMPLX_ERROR_NO_CONVERGENCE;
    const Curve curve(caustics, __builtin_ctz(branches), branches);
    status = curve.draw(outline, static_cast<std::ptrdiff_t>(curve_count) * outline.points);
  }
  return status;
}

}  // namespace sg::SG_ISA
