// Each disc takes the cheapest method that is sure. The multipole is tried for all, in lanes. Those
// that their own images cannot show to be clear of the caustics are then checked against them, and
// whatever is left is integrated.
#include "disc/discs.hpp"

#include "arith/range.hpp"
#include "arith/status.hpp"
#include "disc/multipole.hpp"
#include "disc/rings.hpp"
#include "disc/rows.hpp"

namespace sg::SG_ISA {
namespace {

class Discs {
 public:
  Discs(LensModel& lens, const Disc& disc, const SourceChunk& chunk)
      : lens_(lens),
        chunk_(chunk),
        law_(disc),
        rho_(disc.rho),
        promise_(disc, law_, chunk, lens.parameters()) {}

  int magnify() {
    const double error = lesser(coarsest_node, centre_share * promise_.tolerance);
    const Aim aim = rho_ > 0 && error > point_aim.allowed ? Aim{error, error} : point_aim;
    for (Stride stride(chunk_.count); !stride.is_done(); ++stride.step)
      expand(stride, lens_.solve_sources(chunk_, stride, aim));
    if (pending_.size() > 0) finish();
    return worst_;
  }

 private:
  // A source that the multipole has not settled.
  struct Pending {
    enum Needs { nothing, clearance, integral } needs;
    Series series;
  };

  SG_INLINE void expand(const Stride& stride, const Complex<Lanes>& sources) {
    const Complex<Lanes> y = sources - lens_.origin();
    Multipole sums;
    sum_multipole(sums, lens_, y, rho_, law_, promise_.wanted);
    const int used = stride.lanes_in_use();
    write_rows(chunk_, promise_, rho_, sums.values, sources, used,
               [&](int lane) { return stride.index(lane); });
    unsigned converged = ~0U, clear = ~0U;
    if (rho_ > 0) {
      // So far out, an image's place is too coarse for its series. Only extreme lenses act there.
      Lanes& error = sums.errors[magnification];
      if (lens_.redone_lanes() != 0)
        error = select(1 / least_radius < sum_of_parts(y) + sum_of_parts(sources),
                       error + magnitude(sums.point - lens_.background()), error);
      const PerOutput<Lanes> allowed = promise_.allowed(sums.values);
      for_each_output(promise_.wanted, [&](int j) {
        converged &= lane_bits(sums.errors[j] * growth_ < allowed[j]);
      });
      clear = lane_bits(lens_.is_clear(clearance * rho_));
    }
    for (int lane = 0; lane < used; ++lane) {
      const int i = stride.index(lane), status = lens_.status(lane);
      const bool is_summed = status == CMPLX_OK && (converged >> lane & 1U) != 0;
      if (rho_ > 0) slots_[i] = -1;
      if (status < 0 || rho_ == 0 || (is_summed && (clear >> lane & 1U) != 0)) {
        record(i, status);
      } else if (Pending* own = pending_.extend()) {
        slots_[i] = pending_.size() - 1;
        own->needs = is_summed ? Pending::clearance : Pending::integral;
        own->series.point = lane_of(sums.point, lane);
        for_each_output(promise_.wanted,
                        [&](int j) { own->series.errors[j] = lane_of(sums.errors[j], lane); });
      } else {
        record(i, CMPLX_ERROR_NO_MEMORY);
      }
    }
  }

  // Where the lens moves a little, one set of caustics and a margin clear most sources, and they
  // need none of their own.
  void clear_together(Nearby& nearby) {
    int doubtful[disc_chunk], count = 0;
    for (int i = 0; i < chunk_.count; ++i)
      if (slots_[i] >= 0 && pending_[slots_[i]].needs == Pending::clearance) doubtful[count++] = i;
    const double margin = count < 8 ? infinity : lens_.trace_for_all(chunk_, doubtful, count);
    for (int k = 0; k < count && is_finite(margin); ++k)
      if (!nearby.is_touched(lens_.caustics(), chunk_.sources[doubtful[k]],
                             clearance * rho_ + margin))
        pending_[slots_[doubtful[k]]].needs = Pending::nothing;
  }

  // In the sources' order, so that each starts from the one before.
  SG_OUTLINE void finish() {
    Workspace workspace;
    clear_together(workspace.nearby);
    for (int i = 0; i < chunk_.count; ++i)
      if (slots_[i] >= 0)
        record(i,
               pending_[slots_[i]].needs == Pending::nothing ? CMPLX_OK : finish_one(workspace, i));
  }

  // Returns its status.
  int finish_one(Workspace& workspace, int i) {
    const Pending& own = pending_[slots_[i]];
    const int traced = lens_.choose_source(chunk_, i);
    const Point centre = chunk_.sources[i] - lane_of(lens_.origin(), 0);
    if (traced == CMPLX_OK && own.needs == Pending::clearance &&
        !workspace.nearby.is_touched(lens_.caustics(), centre, clearance * rho_))
      return CMPLX_OK;
    Estimate whole;
    const bool is_met =
        rho_ > unlensed_radius * lens_.extent().stretch
            ? leave_unlensed(whole.values)
            : integrate(whole, workspace, centre, own.series, promise_) && traced == CMPLX_OK;
    PerOutput<Complex<Lanes>> values;
    for_each_output(promise_.wanted, [&](int j) { values[j] = to_lanes<Lanes>(whole.values[j]); });
    write_rows(chunk_, promise_, rho_, values, to_lanes<Lanes>(chunk_.sources[i]), 1,
               [i](int /*lane*/) { return i; });
    if (traced == CMPLX_ERROR_NO_MEMORY || !workspace.has_memory()) return CMPLX_ERROR_NO_MEMORY;
    return is_met ? CMPLX_OK : CMPLX_TOLERANCE_NOT_MET;
  }

  // The masses are lost in so large a disc. That leaves out what a shear does to the other outputs.
  bool leave_unlensed(Values& values) const {
    for_each_output(promise_.wanted, [&](int j) {
      values[j] = {j == magnification ? lens_.background() : 0, 0};
    });
    return lens_.extent().stretch == 1 || promise_.wanted == bit(magnification);
  }

  // Returns whether every output keeps its promise.
  bool integrate(Estimate& whole, Workspace& workspace, const Point& centre, const Series& series,
                 Promise promise) {
    Sampler sampler(lens_, centre, rho_, promise.tolerance);
    Verdict verdict = Verdict::no_value;
    if (!sampler.has_given_up()) {
      promise.derivative_tolerance =
          greater(promise.derivative_tolerance, derivative_rounding * sampler.scale() / rho_);
      const double share = promise.has_derivatives() ? derivative_crossing_share : crossing_share;
      const double resolution = rho_ * lesser(promise.tolerance, coarsest_crossing) * share;
      // A derivative feels any gap between the rim and a fold, down to the rounding.
      workspace.nearby.survey(lens_.caustics(), centre, has_rings(law_, promise) ? 0 : rho_, rho_,
                              resolution,
                              promise.has_derivatives() ? sampler.rounding() : resolution);
      verdict = integrate_disc(whole, sampler, workspace, rho_, law_, promise, series);
    }
    if (sampler.has_given_up()) verdict = Verdict::no_value;
    if (verdict == Verdict::no_value) guess(whole.values, sampler, series);
    // An output that cannot be had must not cost the magnification its own promise. Nor may a
    // tolerance that takes too much work cost it the value that a looser one would give.
    const bool is_alone = promise.wanted == bit(magnification);
    if (is_alone ? verdict == Verdict::no_value && sampler.is_sound() &&
                       promise.tolerance < fallback_tolerance
                 : verdict < Verdict::magnification_met) {
      if (is_alone) promise.tolerance = fallback_tolerance;
      promise.wanted = bit(magnification);
      Estimate alone;
      integrate(alone, workspace, centre, series, promise);
      whole.values[magnification] = alone.values[magnification];
    }
    return verdict == Verdict::all_met && sampler.is_sound();
  }

  // For a disc that cannot be integrated: its centre, but no brighter than behind all the mass.
  void guess(Values& values, const Sampler& sampler, const Series& series) const {
    const double ring =
        lens_.background() * modulus({rho_, 2 * square_root(lens_.extent().total_mass)}) / rho_;
    for_each_output(promise_.wanted,
                    [&](int j) { values[j] = j == moment ? Point{} : unknown_point; });
    values[magnification] = {
        sampler.is_possible(series.point) && series.point < ring ? series.point : ring, 0};
  }

  SG_INLINE void record(int i, int status) {
    if (chunk_.statuses != nullptr) chunk_.statuses[i] = status;
    if (status == CMPLX_OK) return;
    worst_ = worse(worst_, status);
    if (status < 0) spoil(part_of(chunk_, static_cast<std::size_t>(i), 1), 1, status);
  }

  LensModel& lens_;
  const SourceChunk chunk_;
  const Darkening law_;
  const double rho_;
  const Promise promise_;
  const double growth_ = law_.growth();
  int worst_ = CMPLX_OK;
  Growing<Pending> pending_;
  int slots_[disc_chunk];  // Each source's place in that list, or -1.
};

}  // namespace

int magnify_discs(LensModel& lens, const Disc& disc, const SourceChunk& chunk) {
  return Discs(lens, disc, chunk).magnify();
}

}  // namespace sg::SG_ISA
