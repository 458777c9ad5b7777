// Each disc takes the cheapest method that is sure. The multipole is tried for all, in lanes. Those
// that their own images cannot show to be clear of the caustics are then checked against them, and
// whatever is left is integrated.
#include "disc/discs.hpp"

#include "arith/range.hpp"
#include "arith/status.hpp"
#include "disc/multipole.hpp"
#include "disc/rings.hpp"

namespace sg::SG_ISA {
namespace {

class Discs {
 public:
  Discs(LensModel& lens, const Disc& disc, const SourceChunk& chunk)
      : lens_(lens), chunk_(chunk), law_{disc.gamma}, rho_(disc.rho) {
    const double tolerance = lesser(disc.tolerance, loosest_tolerance);
    promise_ = {bit(magnification) | (chunk.centroids != nullptr ? bit(moment) : 0) |
                    (chunk.gradients != nullptr ? derivatives : 0),
                tolerance,
                greater(tolerance, finest_derivative),
                law_.is_uniform(),
                {}};
    for (int p = 0; p < lens_parameters; ++p)
      promise_.inverse_sizes[p] = 1 / greater(lens.parameter(p).size, lesser(rho_, 1.0));
  }

  int magnify() {
    const double error = lesser(coarsest_node, centre_share * promise_.tolerance);
    const Aim aim = rho_ > 0 && error > point_aim.allowed ? Aim{error, error} : point_aim;
    for (Stride stride(chunk_.count); !stride.is_done(); ++stride.step)
      expand(stride, lens_.solve_sources(chunk_, stride, aim));
    if (is_pending_) finish();
    return worst_;
  }

 private:
  enum class Needs : char { nothing, clearance, integral };

  SG_INLINE void expand(const Stride& stride, const Complex<Lanes>& sources) {
    const Complex<Lanes> y = sources - lens_.origin();
    Multipole sums;
    sum_multipole(sums, lens_, y, rho_, law_, promise_.wanted);
    const int used = stride.lanes_in_use();
    write(sums.values, sources,
          [&](const Complex<Lanes>& values, double* array, int step, int length) SG_INLINE_LAMBDA {
            const Spread<Lanes> first(values.re);
            Point spare;
            if (length == 2)
              scatter(
                  [&](int lane) {
                    return lane < used ? reinterpret_cast<Point*>(array + step * stride.index(lane))
                                       : &spare;
                  },
                  values);
            for (int lane = 0; length == 1 && lane < used; ++lane)
              array[step * stride.index(lane)] = first[lane];
          });
    unsigned converged = ~0U, clear = ~0U;
    if (rho_ > 0) {
      // So far out, an image's place is too coarse for its series. Only extreme lenses act there.
      Lanes& error = sums.errors[magnification];
      if (lens_.redone_lanes() != 0)
        error = select(1 / least_radius < sum_of_parts(y) + sum_of_parts(sources),
                       error + (sums.point - 1.0), error);
      const PerOutput<Lanes> allowed = promise_.allowed(sums.values);
      for_each_lane(promise_.wanted,
                    [&](int j) { converged &= lane_bits(sums.errors[j] < allowed[j]); });
      clear = lane_bits(lens_.is_clear(clearance * rho_));
    }
    for (int lane = 0; lane < used; ++lane) {
      const int i = stride.index(lane), status = lens_.status(lane);
      const Needs needs = status < 0 || rho_ == 0                       ? Needs::nothing
                          : status > 0 || (converged >> lane & 1U) == 0 ? Needs::integral
                          : (clear >> lane & 1U) == 0                   ? Needs::clearance
                                                                        : Needs::nothing;
      if (rho_ > 0) needs_[i] = needs;
      record(i, needs == Needs::nothing ? status : CMPLX_OK);
      if (needs == Needs::nothing) continue;
      is_pending_ = true;
      series_[i].point = lane_of(sums.point, lane);
      for_each_lane(promise_.wanted,
                    [&](int j) { series_[i].errors[j] = lane_of(sums.errors[j], lane); });
    }
  }

  // put(pair, array, step, length) stores one or both parts of the pair for each source.
  template <class L, class Put>
  SG_INLINE void write(const PerOutput<Complex<L>>& values, const Complex<L>& sources,
                       Put put) const {
    put(values[magnification], chunk_.magnifications, 1, 1);
    if (chunk_.centroids != nullptr)
      put(scale_add(values[moment], L(1.0) / values[magnification].re, sources),
          &chunk_.centroids->re, 2, 2);
    if (chunk_.gradients == nullptr) return;
    const double unit = rho_ > 0 ? 1 / greater(rho_, smallest_normal) : 1;
    const auto by_parameter = [&](int p) {
      return values[by_lens + p].re * lens_.parameter(p).scale;
    };
    const Complex<L> row[] = {conj(values[by_source]) * unit,
                              {by_parameter(0), by_parameter(1)},
                              {values[by_radius].re * unit, values[by_darkening].re}};
    for (int k = 0; k < gradient_length / 2; ++k)
      put(row[k], chunk_.gradients + 2 * k, gradient_length, 2);
  }

  // Where the lens moves a little, one set of caustics and a margin clear most sources, and they
  // need none of their own.
  void clear_together(Nearby& nearby) {
    int doubtful[disc_chunk], count = 0;
    for (int i = 0; i < chunk_.count; ++i)
      if (needs_[i] == Needs::clearance) doubtful[count++] = i;
    const double margin = count < 8 ? infinity : lens_.trace_for_all(chunk_, doubtful, count);
    for (int k = 0; k < count && is_finite(margin); ++k)
      if (!nearby.is_touched(lens_.caustics(), chunk_.sources[doubtful[k]],
                             clearance * rho_ + margin))
        needs_[doubtful[k]] = Needs::nothing;
  }

  SG_OUTLINE void finish() {
    Workspace workspace;
    clear_together(workspace.nearby);
    for (int i = 0; i < chunk_.count; ++i) {
      if (needs_[i] == Needs::nothing) continue;
      const int traced = lens_.choose_source(chunk_, i);
      const Point centre = chunk_.sources[i] - lane_of(lens_.origin(), 0);
      if (traced == CMPLX_OK && needs_[i] == Needs::clearance &&
          !workspace.nearby.is_touched(lens_.caustics(), centre, clearance * rho_))
        continue;
      const DiscResult result = rho_ > unlensed_radius
                                    ? DiscResult{{{{1, 0}}}, true, true}
                                    : integrate(workspace, centre, series_[i], promise_);
      write(result.values, chunk_.sources[i],
            [&](const Point& pair, double* array, int step, int length) {
              array[step * i] = pair.re;
              if (length == 2) array[step * i + 1] = pair.im;
            });
      record(i, traced == CMPLX_ERROR_NO_MEMORY || !workspace.has_memory() ? CMPLX_ERROR_NO_MEMORY
                : (traced == CMPLX_OK || rho_ > unlensed_radius) && result.meets_promise
                    ? CMPLX_OK
                    : CMPLX_TOLERANCE_NOT_MET);
    }
  }

  DiscResult integrate(Workspace& workspace, const Point& centre, const Series& series,
                       Promise promise) {
    Sampler sampler(lens_, centre, rho_, promise.tolerance);
    if (sampler.has_given_up()) return guess(series);
    promise.derivative_tolerance =
        greater(promise.derivative_tolerance, derivative_rounding * sampler.scale() / rho_);
    const double share =
        (promise.wanted & derivatives) != 0 ? derivative_crossing_share : crossing_share;
    workspace.nearby.survey(lens_.caustics(), centre, has_rings(law_, promise) ? 0 : rho_, rho_,
                            rho_ * lesser(promise.tolerance, coarsest_crossing) * share);
    DiscResult result = integrate_disc(sampler, workspace, rho_, law_, promise, series);
    if (sampler.has_given_up() || !is_possible(result.values[magnification].re))
      result = guess(series);
    result.meets_promise = result.meets_promise && sampler.is_sound();
    // An output that cannot be had must not cost the magnification its own promise.
    if (!result.has_magnification && promise.wanted != bit(magnification)) {
      promise.wanted = bit(magnification);
      result.values[magnification] =
          integrate(workspace, centre, series, promise).values[magnification];
    }
    return result;
  }

  // No lens dims a source.
  static bool is_possible(double light) {
    return 1 - loosest_tolerance <= light && light < infinity;
  }

  // For a disc that cannot be integrated: its centre, but no brighter than behind all the mass.
  DiscResult guess(const Series& series) const {
    const double ring = modulus({rho_, 2 * square_root(lens_.extent().total_mass)}) / rho_;
    DiscResult result{
        {{{is_possible(series.point) && series.point < ring ? series.point : ring, 0}}},
        false,
        false};
    for_each_lane(derivatives, [&](int j) { result.values[j] = unknown_point; });
    return result;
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
  Promise promise_;
  int worst_ = CMPLX_OK;
  bool is_pending_ = false;
  Needs needs_[disc_chunk];
  Series series_[disc_chunk];
};

}  // namespace

int magnify_discs(LensModel& lens, const Disc& disc, const SourceChunk& chunk) {
  return Discs(lens, disc, chunk).magnify();
}

}  // namespace sg::SG_ISA
