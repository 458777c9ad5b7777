// A chunk of discs, each by the cheapest method that is sure. The multipole is tried for all, in
// lanes. Those that their own solutions cannot show to be clear of the caustics are then checked
// against them, and whatever is left is integrated.
#pragma once
#include "arith/range.hpp"
#include "disc/image_sums.hpp"
#include "disc/integral.hpp"
#include "disc/multipole.hpp"
#include "lens/track.hpp"

namespace sg::SG_ISA {

template <class Solver>
class Discs {
 public:
  Discs(Solver& solver, const Disc& disc, const SourceChunk& chunk)
      : solver_(solver),
        disc_(disc),
        chunk_(chunk),
        wanted_{chunk.centroids != nullptr, chunk.gradients != nullptr} {}

  // Returns the worst status.
  int magnify(Trail<Lanes>* trails) {
    const double error = lesser(1e-7, 1e-3 * disc_.tolerance);
    const Aim aim = disc_.rho > 0 && error > point_aim.allowed ? Aim{error, error} : point_aim;
    walk(solver_, trails, chunk_, aim,
         [&](const Stride& stride, const Complex<Lanes>& sources) { expand(stride, sources); });
    if (pending_) finish();
    return worst_;
  }

 private:
  enum class Needs : char { nothing, clearance, integral };

  // No caustic may come within this many radii of the centre of a multipole.
  static constexpr double clearance = 1.2;

  // A unit mass adds at most 2 / rho^2 to the magnification.
  static constexpr double unlensed_radius = 1e9;

  SG_INLINE void expand(const Stride& stride, const Complex<Lanes>& sources) {
    const Complex<Lanes> y = sources - solver_.origin();
    const bool is_point = disc_.rho == 0;
    const Multipole sums = multipole_of(solver_, y, disc_, wanted_);
    const Lanes total = mul_add(sums.curvature, spread_of(disc_), sums.point);
    Lanes error = error_of(sums);
    // So far out, an image's place is too coarse for its series. Only extreme lenses act there.
    if (solver_.doubtful_lanes() != 0)
      error =
          select(1e12 < sum_of_parts(y) + sum_of_parts(sources), error + (sums.point - 1.0), error);
    const unsigned converged = is_point ? ~0U : lane_bits(error < sums.point * disc_.tolerance),
                   clear =
                       is_point
                           ? ~0U
                           : lane_bits(is_clear_within(clearance * disc_.rho, solver_.stiffness()));
    const int used = stride.lanes_in_use();
    const auto write = [&](const Lanes& values, auto put) SG_INLINE_LAMBDA {
      const Spread<Lanes> spread(values);
      for (int lane = 0; lane < used; ++lane) put(stride.index(lane), spread[lane]);
    };
    write(total, [&](int i, double value) { chunk_.magnifications[i] = value; });
    const auto write_pairs = [&](const Complex<Lanes>& values, Point* array,
                                 int step) SG_INLINE_LAMBDA {
      Point spare;
      scatter([&](int lane) { return lane < used ? array + step * stride.index(lane) : &spare; },
              values);
    };
    if (wanted_.moment)
      write_pairs(scale_add(sums.moment, 1.0 / total, sources), chunk_.centroids, 1);
    if constexpr (Solver::has_parameters) {
      if (wanted_.gradient) {
        const Complex<Lanes> gradient[] = {
            sums.by_source,
            {by_parameter(sums, solver_.variation(0)), by_parameter(sums, solver_.variation(1))},
            {sums.curvature * (disc_.rho * (1 - disc_.gamma / 5)),
             sums.curvature * (-0.1 * square(disc_.rho))}};
        for (int k = 0; k < gradient_length / 2; ++k)
          write_pairs(gradient[k], reinterpret_cast<Point*>(chunk_.gradients) + k,
                      gradient_length / 2);
      }
    }
    if (!is_point && (converged & clear & first_lanes(used)) != first_lanes(used)) {
      write(sums.point, [&](int i, double value) { central_[i].magnification = value; });
      write(error, [&](int i, double value) { central_[i].series_error = value; });
    }
    for (int lane = 0; lane < used; ++lane) {
      const int i = stride.index(lane), status = solver_.status(lane);
      const Needs needs = status < 0 || is_point                        ? Needs::nothing
                          : status > 0 || (converged >> lane & 1U) == 0 ? Needs::integral
                          : (clear >> lane & 1U) == 0                   ? Needs::clearance
                                                                        : Needs::nothing;
      if (!is_point) needs_[i] = needs;
      pending_ = pending_ || needs != Needs::nothing;
      record(i, needs == Needs::nothing ? status : CMPLX_OK);
    }
  }

  // Separations mostly drift slowly. Then one set of caustics, with a margin for its movement,
  // clears most sources, and they need none of their own.
  void clear_for_all_separations(Caustics& caustics, Nearby& nearby) {
    double least = infinity, greatest = 0;
    int count = 0;
    for (int i = 0; i < chunk_.count; ++i) {
      if (needs_[i] != Needs::clearance) continue;
      least = lesser(least, chunk_.separations[i]);
      greatest = greater(greatest, chunk_.separations[i]);
      ++count;
    }
    if (count < 8 || least == greatest ||
        caustics.trace(distinct_masses(solver_.masses_at(least))) != CMPLX_OK ||
        caustics.trace(distinct_masses(solver_.masses_at(greatest))) != CMPLX_OK ||
        !is_finite(caustics.last_move()))
      return;
    const double reach = clearance * disc_.rho + 1.5 * caustics.last_move();
    for (int i = 0; i < chunk_.count; ++i)
      if (needs_[i] == Needs::clearance && !nearby.is_touched(caustics, chunk_.sources[i], reach))
        needs_[i] = Needs::nothing;
  }

  SG_OUTLINE void finish() {
    Caustics caustics;
    Workspace workspace;
    if constexpr (Solver::has_parameters) {
      if (chunk_.separations != nullptr) clear_for_all_separations(caustics, workspace.nearby);
    }
    ImageSums<Solver> sampler(solver_, wanted_);
    Masses masses{};
    int traced = CMPLX_OK;
    for (int i = 0, last = -1; i < chunk_.count; ++i) {
      if (needs_[i] == Needs::nothing) continue;
      if (last < 0 ||
          (chunk_.separations != nullptr && chunk_.separations[i] != chunk_.separations[last])) {
        if constexpr (Solver::has_parameters) {
          if (chunk_.separations != nullptr) solver_.separate(chunk_.separations[i]);
        }
        masses = solver_.masses_of_first_lane();
        traced = caustics.trace(distinct_masses(masses));
      }
      last = i;
      const Point centre = chunk_.sources[i] - lane_of(solver_.origin(), 0);
      if (disc_.rho > unlensed_radius) {
        write(i, {{1, {}, {}, 0, {}}, 0, CMPLX_OK});
      } else if (traced != CMPLX_OK || needs_[i] == Needs::integral ||
                 workspace.nearby.is_touched(caustics, centre, clearance * disc_.rho)) {
        sampler.start(masses, centre, disc_);
        DiscResult result{};
        if (!sampler.has_given_up())
          result = integrate_disc(sampler, workspace, caustics, centre, disc_, central_[i]);
        if (sampler.has_given_up() || !is_possible(result.sums.magnification))
          result = guess(masses, central_[i], result.status);
        if (traced != CMPLX_OK)
          result.status = worse(result.status,
                                traced == CMPLX_ERROR_NO_MEMORY ? traced : CMPLX_TOLERANCE_NOT_MET);
        write(i, result);
      }
    }
  }

  // No lens dims a source, and the loosest tolerance that is used is 0.1.
  static bool is_possible(double magnification) {
    return 0.89 < magnification && magnification < infinity;
  }

  // For a disc that cannot be integrated: its centre, but no brighter than behind all the mass.
  DiscResult guess(const Masses& masses, const Central& central, int status) const {
    double mass = 0;
    for (int k = 0; k < masses.count; ++k) mass += masses.mass[k];
    const double ring = modulus({disc_.rho, 2 * square_root(mass)}) / disc_.rho;
    const bool fits = is_possible(central.magnification) && central.magnification < ring;
    Sums sums{fits ? central.magnification : ring,
              {},
              unknown_point,
              not_a_number,
              {not_a_number, not_a_number}};
    return {sums, not_a_number, worse(status, CMPLX_TOLERANCE_NOT_MET)};
  }

  void write(int i, const DiscResult& result) {
    const Sums& sums = result.sums;
    chunk_.magnifications[i] = sums.magnification;
    if (wanted_.moment)
      chunk_.centroids[i] = scale_add(sums.moment, 1 / sums.magnification, chunk_.sources[i]);
    const double gradient[] = {sums.by_source.re,
                               sums.by_source.im,
                               sums.by_parameter[0],
                               sums.by_parameter[1],
                               sums.by_log_radius / disc_.rho,
                               result.by_gamma};
    if (wanted_.gradient) copy(chunk_.gradients + gradient_length * i, gradient, gradient_length);
    record(i, result.status);
  }

  SG_INLINE void record(int i, int status) {
    if (chunk_.statuses != nullptr) chunk_.statuses[i] = status;
    if (status == CMPLX_OK) return;
    worst_ = worse(worst_, status);
    if (status < 0) spoil(part_of(chunk_, static_cast<std::size_t>(i), 1), 1, status);
  }

  Solver& solver_;
  const Disc disc_;
  const SourceChunk chunk_;
  const Wanted wanted_;
  int worst_ = CMPLX_OK;
  bool pending_ = false;
  Needs needs_[disc_chunk];
  Central central_[disc_chunk];
};

}  // namespace sg::SG_ISA
