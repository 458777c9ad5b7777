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
  Discs(LensModel& model, const Disc& disc, const SourceChunk& chunk, const Selection& selection)
      : model_(model),
        chunk_(chunk),
        selection_(selection),
        law_(disc),
        rho_(disc.rho),
        promise_(disc, law_, chunk, model.parameters()) {}

  int magnify() {
    if (expand_all()) finish();
    return worst_;
  }

 private:
  // What a source still needs after the multipole.
  enum class Need : char { nothing, clearance, integral };

  // Returns whether any source needs more. Its large frame is gone before any integral starts.
  SG_OUTLINE bool expand_all() {
    const double error = centre_error(promise_);
    const Aim aim = rho_ > 0 && error > point_aim.allowed ? Aim{error, error} : point_aim;
    unsigned left = 0;
    for (Stride stride(selection_); !stride.is_done(); ++stride.step) left |= expand(stride, aim);
    return left != 0;
  }

  SG_INLINE unsigned expand(const Stride& stride, const Aim& aim) {
    Complex<Lanes> sources;
    const Solution& images = model_.solve_sources(sources, chunk_, stride, aim);
    const Complex<Lanes> y = sources - images.origin();
    Multipole sums;
    sum_multipole(sums, images, y, rho_, second_, fourth_, promise_.wanted);
    unsigned converged = ~0U, clear = ~0U;
    if (rho_ > 0) {
      // So far out, an image's place is too coarse for its series. Only extreme lenses act there.
      Lanes& error = sums.errors[magnification];
      if (images.redone_lanes() != 0)
        error = select(1 / least_radius < sum_of_parts(y) + sum_of_parts(sources),
                       error + magnitude(sums.point - images.background()), error);
      converged = converged_lanes(sums, promise_, growth_);
      clear = lane_bits(images.is_clear(rho_));
    }
    // Where the series fails, the centre's magnification is kept as the last resort.
    Lanes& light = sums.values[magnification].re;
    if (rho_ > 0) light = select(sums.ratio < 1.0, light, sums.point);
    const int used = stride.lanes_in_use();
    write_rows(chunk_, promise_, rho_, sums.values, sources, used,
               [&](int lane) { return stride.index(lane); });
    unsigned left = 0;
    for (int lane = 0; lane < used; ++lane) {
      const int i = stride.index(lane), status = images.status(lane);
      const bool is_summed = status == CMPLX_OK && (converged >> lane & 1U) != 0;
      const bool is_done = status < 0 || rho_ == 0 || (is_summed && (clear >> lane & 1U) != 0);
      if (is_done) record(i, status);
      if (rho_ > 0)
        needs_[i] = is_done ? Need::nothing : is_summed ? Need::clearance : Need::integral;
      left |= is_done ? 0 : 1U << lane;
    }
    if (left != 0 && promise_.has_rings()) keep_series(stride, images, y, left);
    return left;
  }

  SG_OUTLINE void keep_series(const Stride& stride, const Solution& images, const Complex<Lanes>& y,
                              unsigned lanes) {
    if (series_.size() == 0 && series_.extend(chunk_.count * series_count_) == nullptr) return;
    Series* places[Lanes::width]{};
    for_each_lane(lanes, [&](int lane) { places[lane] = series_of(stride.index(lane)); });
    expand_series(places, images, y, rho_, of_uniform(promise_.of_rings()));
  }
  Series* series_of(int i) const {
    return series_.size() > 0 ? &series_[i * series_count_] : nullptr;
  }

  // Where the lens moves a little, one set of caustics and a margin clear most sources, and they
  // need none of their own.
  void clear_together(Survey& survey) {
    int doubtful[disc_chunk], count = 0;
    for (int i = 0; i < chunk_.count; ++i)
      if (needs_[i] == Need::clearance) doubtful[count++] = i;
    const auto [caustics, margin] =
        count < 8 ? SharedCaustics{} : model_.trace_for_all(chunk_, doubtful, count);
    for (int k = 0; k < count && caustics != nullptr && is_finite(margin); ++k) {
      if (survey.is_touched(*caustics, chunk_.sources[doubtful[k]], reach_ + margin)) continue;
      needs_[doubtful[k]] = Need::nothing;
      record(doubtful[k], CMPLX_OK);
    }
  }

  // In the sources' order, so that each starts from the one before.
  SG_OUTLINE void finish() {
    Workspace workspace;
    clear_together(workspace.survey);
    for (int i = 0; i < chunk_.count; ++i)
      if (needs_[i] != Need::nothing) record(i, finish_one(workspace, i));
  }

  // Returns its status.
  int finish_one(Workspace& workspace, int i) {
    ChosenLens& lens = model_.choose_source(chunk_, i);
    const int traced = lens.trace_status();
    const Point centre = chunk_.sources[i] - lane_of(lens.origin(), 0);
    if (traced == CMPLX_OK && needs_[i] == Need::clearance &&
        !workspace.survey.is_touched(lens.caustics(), centre, reach_))
      return CMPLX_OK;
    if (!series_.has_memory()) return CMPLX_ERROR_NO_MEMORY;
    Estimate<Point> whole;
    const bool is_met =
        rho_ > unlensed_radius * lens.extent().stretch
            ? leave_unlensed(whole, lens)
            : integrate(whole, lens, workspace, centre, i, promise_) && traced == CMPLX_OK;
    PerOutput<Complex<Lanes>> values;
    for_each_output(promise_.wanted, [&](int j) { values[j] = to_lanes<Lanes>(whole.values[j]); });
    write_rows(chunk_, promise_, rho_, values, to_lanes<Lanes>(chunk_.sources[i]), 1,
               [i](int /*lane*/) { return i; });
    if (traced == CMPLX_ERROR_NO_MEMORY || !workspace.has_memory()) return CMPLX_ERROR_NO_MEMORY;
    return is_met ? CMPLX_OK : CMPLX_TOLERANCE_NOT_MET;
  }

  // The masses are lost in so large a disc. That leaves out what a shear does to the other outputs.
  bool leave_unlensed(Estimate<Point>& whole, const ChosenLens& lens) const {
    whole.clear(promise_.wanted);
    whole.values[magnification].re = lens.background();
    return lens.extent().stretch == 1 || promise_.wanted == bit(magnification);
  }

  // Returns whether every output keeps its promise.
  bool integrate(Estimate<Point>& whole, ChosenLens& lens, Workspace& workspace,
                 const Point& centre, int i, Promise promise) {
    Sampler sampler(lens, centre, rho_, promise.tolerance / growth_);
    Errors allowed;
    bool has_value = !lens.work().is_spent();
    if (has_value) {
      promise.derivative_tolerance =
          greater(promise.derivative_tolerance, derivative_rounding * sampler.scale() / rho_);
      look_round(workspace.survey, lens, centre, promise, sampler.rounding());
      has_value =
          integrate_disc(whole, allowed, {sampler, workspace, law_, promise, series_of(i)}) &&
          !lens.work().is_spent();
    }
    const auto meets = [&](Outputs set) {
      return has_value && Excess(whole.errors, allowed, set).ratio <= 1;
    };
    const bool is_met = meets(promise.wanted) && sampler.is_sound();
    if (!has_value) guess(whole, lens, sampler, chunk_.magnifications[i]);
    // An output that cannot be had must not cost the magnification its own promise. Nor may a
    // tolerance that takes too much work cost it the value that a looser one would give.
    const bool is_alone = promise.wanted == bit(magnification);
    if (is_alone ? !has_value && sampler.is_sound() && promise.tolerance < fallback_tolerance
                 : !meets(bit(magnification))) {
      if (is_alone) promise.tolerance = fallback_tolerance;
      promise.wanted = bit(magnification);
      Estimate<Point> alone;
      integrate(alone, lens, workspace, centre, i, promise);
      whole.values[magnification] = alone.values[magnification];
    }
    return is_met;
  }

  // A derivative feels any gap between the rim and a fold, down to the rounding.
  void look_round(Survey& survey, const ChosenLens& lens, const Point& centre,
                  const Promise& promise, double rounding) const {
    const bool is_singular = promise.has_derivatives();
    survey.find(lens.caustics(), centre, promise.has_rings() ? 0 : (1 - stationary_range) * rho_,
                (1 + stationary_range) * rho_,
                is_singular ? rounding : crossing_share * promise.tolerance * rho_,
                ridge_range * rho_);
    survey.add_ridges(sharp_ridge * rho_);
    if (!is_singular) return;
    survey.measure_widths();
    lens.for_each_shadow([&](const Point& source) { survey.add_pole(source); });
  }

  // For a disc that cannot be integrated: its centre, but no brighter than behind all the mass.
  void guess(Estimate<Point>& whole, const ChosenLens& lens, const Sampler& sampler,
             double point) const {
    const double ring =
        lens.background() * modulus({rho_, 2 * square_root(lens.extent().total_mass)}) / rho_;
    for_each_output(promise_.wanted,
                    [&](int j) { whole.values[j] = j == moment ? Point{} : unknown_point; });
    whole.values[magnification] = {sampler.is_possible(point) && point < ring ? point : ring, 0};
  }

  SG_INLINE void record(int i, int status) {
    if (chunk_.statuses != nullptr) chunk_.statuses[i] = status;
    if (status == CMPLX_OK) return;
    worst_ = worse(worst_, status);
    if (status < 0) spoil(part_of(chunk_, static_cast<std::size_t>(i), 1), 1, status);
  }

  LensModel& model_;
  const SourceChunk chunk_;
  const Selection selection_;
  const Darkening law_;
  const double rho_;
  const Promise promise_;
  const Weight second_ = law_.second_order(), fourth_ = law_.fourth_order();
  const double growth_ = law_.growth();
  const double reach_ = rho_ * (promise_.has_derivatives() ? derivative_clearance : 1);
  int worst_ = CMPLX_OK;
  Need needs_[disc_chunk]{};
  Growing<Series> series_;  // For each source and each output, if any source needs rings.
  const int series_count_ = __builtin_popcountll(of_uniform(promise_.of_rings()));
};

}  // namespace

int magnify_discs(LensModel& lens, const Disc& disc, const SourceChunk& chunk,
                  const Selection& selection) {
  return Discs(lens, disc, chunk, selection).magnify();
}

}  // namespace sg::SG_ISA
