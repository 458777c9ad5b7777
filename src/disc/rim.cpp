// With W the sum of parity z over the images, and <> a mean round the rim, Green's theorem gives
//   magnification = <W e^(-i theta)> / r.
// The moment and the derivatives by the lens's parameters put their own sums in the place of W.
// With m the magnification of a point, the derivative by x - iy is 2 <m e^(-i theta)> / r, and
// that by log r is 2 (<m> - magnification).
#include "disc/rim.hpp"

#include "arith/turn.hpp"

namespace sg::SG_ISA {
namespace {

// The variable is the angle, in turns.
class Rim {
 public:
  Rim(Sampler& sampler, double x, const Goal& goal)
      : sampler_(sampler), goal_(goal), x_(x), radius_(x * sampler.rho()) {}

  // Packs of nodes wait for each other, since the solver is quicker with more at once.
  SG_INLINE void sample(const Nodes<Point>& nodes) {
    for (int i = nodes.first; i < nodes.piece.count; i += Lanes::width) {
      const Lanes angle =
          mul_add(Lanes::load(nodes.places.u + i), nodes.piece.length, nodes.piece.start);
      turns_[waiting_] = turn_by<3>((angle - nearest_whole(angle)) * (2 * pi));
      slots_[waiting_++] = {nodes.sums, i};
      if (waiting_ == most_packs) finish();
    }
  }

  SG_OUTLINE void finish() {
    if (waiting_ == 0) return;
    Complex<Lanes> offsets[most_packs]{};
    for (int pack = 0; pack < waiting_; ++pack) offsets[pack] = turns_[pack] * radius_;
    ImageSums sums[most_packs];
    sampler_.sample(sums, offsets, waiting_);
    // A constant has no integral, but a large error. So one node's sums are taken from all.
    for_each_output(has_reference_ ? 0 : goal_.wanted & ~bit(by_radius),
                    [&](int j) { reference_[j] = lane_of(sums[0][j], 0); });
    has_reference_ = true;
    for (int pack = 0; pack < waiting_; ++pack) {
      const auto sum = [&](int j) { return sums[pack][j] - to_lanes<Lanes>(reference_[j]); };
      const Complex<Lanes> back = conj(turns_[pack]), weight = back * (1 / radius_);
      const auto integrand = [&](int j) {
        if (j == by_source) return back * (sum(j).re * (2 / x_));
        if (j == by_radius) return (sums[pack][by_source] - sum(magnification) * weight) * 2.0;
        return sum(j) * weight;
      };
      for_each_rank(goal_.wanted, [&](int j, int rank) {
        store_points(slots_[pack].sums[rank].samples + slots_[pack].first, Lanes::width,
                     integrand(j));
      });
    }
    waiting_ = 0;
  }

  Errors allowed(const PerOutput<Point>& values) const {
    if (goal_.fixed != nullptr) return *goal_.fixed;
    Errors errors = goal_.promise->allowed(values);
    for_each_output(goal_.wanted, [&](int j) { errors[j] *= goal_.share; });
    return errors;
  }
  bool may_go_on() const { return sampler_.work().may_go_on(); }

 private:
  Complex<Lanes> turns_[most_packs];
  struct {
    Sums<Point>* sums;
    int first;
  } slots_[most_packs];
  int waiting_ = 0;
  PerOutput<Point> reference_;
  Sampler& sampler_;
  const Goal& goal_;
  double x_, radius_;
  bool has_reference_ = false;
};

// The longest arc is sampled first, so that the reference is far from any caustic.
void add_arcs(Quadrature<Point>& arcs, const Growing<Cut>& cuts, double short_length) {
  int longest = 0;
  for (int i = 1; i < cuts.size(); ++i)
    if (arc_after(cuts, i) > arc_after(cuts, longest)) longest = i;
  for (int k = 0, i = next_cut(cuts, longest); k < cuts.size(); ++k, i = next_cut(cuts, i))
    if (const double length = arc_after(cuts, i); length > 0)
      arcs.add({interval_between(cuts[i], cuts[next_cut(cuts, i)], length),
                length < short_length ? 8 : 16});
}

}  // namespace

Stop integrate_rim(Estimate<Point>& disc, Sampler& sampler, Workspace& workspace, double x,
                   const Goal& goal) {
  const double radius = x * sampler.rho();
  const bool is_singular = (goal.wanted & singular_outputs) != 0;
  // A loose goal for the magnification says nothing of a derivative's needs.
  const double tolerance = is_singular ? 0 : lesser(goal.tolerance, 1.0);
  sampler.aim_at(lesser(goal.tolerance * goal.share, 1.0) * x, goal.wanted);
  cut_circle(workspace.cuts, workspace.survey, radius,
             greater(crossing_share * tolerance * radius, sampler.rounding()), is_singular);
  Quadrature<Point>& arcs = workspace.arcs;
  arcs.begin(goal.wanted, goal.factors, cut_roundings * sampler.rounding() / (2 * pi * radius));
  if (workspace.cuts.size() > 0) {
    add_arcs(arcs, workspace.cuts, short_arc * guess_power(goal.tolerance, 0.25));
  } else {
    // Evenly spaced nodes can share the symmetry of four masses or more, and then all agree.
    arcs.add({{0, 1, {}, {infinity, infinity}, sampler.mass_count() < 4 ? periodic : general}, 16});
  }
  Rim rim(sampler, x, goal);
  disc.clear(goal.wanted);
  const Stop stop = arcs.integrate(disc, rim, true);
  for_each_output(goal.wanted & ~complex_outputs, [&](int j) { disc.values[j].im = 0; });
  return stop;
}

}  // namespace sg::SG_ISA
