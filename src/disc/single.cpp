// A far source takes the quadrupole, and a near one witt_mao.hpp. Darkening is the ring integral
// over that, cut where a ring passes through the lens. Each lane has a source, and all the lanes
// take a finer rule if one of them needs it.
#include "disc/single.hpp"

#include "arith/status.hpp"
#include "disc/rings.hpp"
#include "disc/rows.hpp"
#include "disc/witt_mao.hpp"

namespace sg::SG_ISA {
namespace {

// The mean is one long chain, so it runs on several registers at once.
using Wide = Pack<2>;

constexpr int by_shear = by_lens + shear_parameter, by_place = by_lens + place_parameter(0),
              by_mass = by_lens + mass_parameter(0);

// The outputs of a source on the x axis, which are all real.
using Radial = PerOutput<Wide>;

// `Full` is for a centroid or a gradient. Without it, only the magnification is computed.
template <bool Full>
class SingleLens {
 public:
  SingleLens(const Disc& disc, const SourceChunk& chunk)
      : chunk_(chunk),
        law_(disc),
        rho_(disc.rho),
        parameters_(Parameters::of_masses(chunk.columns.has_masses() ? 1 : 0)),
        promise_(disc, law_, chunk, parameters_),
        precision_(law_.may_be_negative() ? unit_roundoff
                                          : node_share * promise_.tolerance / greater(1.0, size_)) {
    // A binary's s and q have no effect on one lens. The shear's two columns stand in for them.
    for (int p = 0; p < 2 && !chunk.columns.has_masses(); ++p) parameters_.each[p].scale = 0;
  }

  int magnify(int& worst) {
    int first = 0;
    for (int used = Wide::width; used == Wide::width && first < chunk_.count; first += used) {
      used = lesser(Wide::width, chunk_.count - first);
      Complex<Wide> y = load_usually_full<Wide>(chunk_.sources + first, used);
      const unsigned outside = lane_bits(
          !(norm(y) < square(single_range) && square(1 / single_range) < norm(y) + square(rho_)));
      if (outside != 0) {
        used = __builtin_ctz(outside);
        if (used == 0) break;
        y = load_points<Wide>(chunk_.sources + first, used);
      }
      const unsigned missed = solve(norm(y)) & first_lanes(used);
      if constexpr (Full) turn_toward(y);
      write_rows(chunk_, promise_, rho_, values_, y, used,
                 [first](int lane) { return first + lane; });
      fill(advanced(chunk_.statuses, static_cast<std::size_t>(first)), used, int{CMPLX_OK});
      if (missed == 0) continue;
      worst = worse(worst, CMPLX_TOLERANCE_NOT_MET);
      for_each_lane(chunk_.statuses != nullptr ? missed : 0,
                    [&](int lane) { chunk_.statuses[first + lane] = CMPLX_TOLERANCE_NOT_MET; });
    }
    fill(chunk_.image_counts, first, 2);
    return first;
  }

  // The integrand over the rings.
  SG_INLINE void sample(const Nodes<Wide>& nodes) {
    for (int i = greater(nodes.first, 1); i < nodes.piece.count; ++i) {
      const Wide mu = nodes.place(i),
                 x_squared = greater((1.0 - mu) * (1.0 + mu), Wide(least_radius));
      Radial ring;
      sum_uniform(ring, square_root(x_squared));
      const Weights<Wide> weights = law_.at(mu, x_squared);
      for_each_rank(ring_outputs(), [&](int j, int rank) {
        nodes.sums[rank].samples[i] =
            weighted(j, weights, [&](int k) { return ring[k] - rim_[k]; });
      });
    }
  }
  SG_INLINE Radial allowed(const Radial& values) const {
    Radial errors = promise_.allowed_with<Wide>(
        [&](int j) { return from_real((ring_outputs() & bit(j)) != 0 ? values[j] : Wide(0.0)); });
    for_each_output(ring_outputs(),
                    [&](int j) { errors[j] = select(takes_series(j), infinity, errors[j]); });
    return errors;
  }
  static void finish() {}
  static bool may_go_on() { return true; }

 private:
  SG_INLINE Outputs radial_outputs() const {
    return Full ? promise_.wanted & ~bits(by_shear + 1, 3) : bit(magnification);
  }

  SG_INLINE Outputs ring_outputs() const { return radial_outputs() | promise_.terms; }

  // Far out, the closed form's rounding would spoil the light, though derivatives still need it.
  SG_INLINE MaskOf<Wide> takes_series(int j) const {
    return Full && (j == magnification || j == moment) ? is_light_far_ : is_far_;
  }

  // For the squared distances t. Returns the lanes that miss their promise.
  SG_INLINE unsigned solve(const Wide& t) {
    Radial far;
    is_far_ = sum_series(far, t);
    if (rho_ == 0 || all(is_far_)) {  // A point may come with no tolerance.
      for_each_output(radial_outputs(), [&](int j) { values_[j] = from_real(far[j]); });
      return 0;
    }
    u_ = square_root(t);
    const unsigned missed = solve_near();
    for_each_output(radial_outputs(),
                    [&](int j) { values_[j].re = select(takes_series(j), far[j], values_[j].re); });
    return missed;
  }

  // A point's outputs, and their terms in rho^2 for the light. Returns where that is enough.
  SG_INLINE MaskOf<Wide> sum_series(Radial& sums, const Wide& t) {
    const Wide r_squared = t * (t + 4.0), inverse_squared = Wide(1.0) / r_squared,
               inverse = square_root(inverse_squared), cubed = inverse * inverse_squared,
               term = t * (t + 1.0) * inverse_squared * cubed * (4 * square(rho_));
    point_ = (t + 2.0) * inverse;
    quadrupole_ = term;
    sums[magnification] = mul_add(term, second_.value, point_);
    if constexpr (Full) {
      const Wide u = square_root(t);
      sums[moment] = u * (inverse - term * second_.value * (t + 2.5) / (t + 1.0));
      sums[by_source] = u * cubed * (rho_ > 0 ? -8 * rho_ : -8);
      sums[by_radius] = term * (2 * second_.value);
      sums[by_shear] = t * (t + 6.0) * cubed * -2.0;
      sums[by_mass] = t * cubed * 4.0;
      for (int k = 0; k < most_coefficients; ++k) sums[by_darkening + k] = term * second_.by[k];
      const Wide share = Wide(square(rho_)) / t, left = share * (growth_ / point_share);
      is_light_far_ = share < 1 / square(series_radii) && left * share < promise_.tolerance;
      return promise_.has_derivatives() ? left < promise_.derivative_tolerance : is_light_far_;
    }
    return Wide(square(series_radii * rho_)) < t &&
           term * (next_term * square(rho_) * growth_) <
               t * sums[magnification] * promise_.tolerance;
  }

  SG_OUTLINE void sum_uniform(Radial& sums, const Wide& x) const {
    const SingleDisc<Wide> disc = uniform_disc(u_, x * rho_, precision_);
    sums[magnification] = disc.magnification;
    if constexpr (Full) {
      sums[moment] = disc.moment;
      sums[by_source] = disc.by_distance / x;
      sums[by_radius] = disc.by_radius;
      sums[by_shear] = disc.by_shear;
      sums[by_mass] = disc.by_mass;
      fill(&sums[by_darkening], most_coefficients, Wide(0.0));
    }
  }

  SG_OUTLINE unsigned solve_near() {
    sum_uniform(rim_, 1.0);
    for_each_output(radial_outputs(), [&](int j) { values_[j] = from_real(rim_[j]); });
    // On the rim a derivative has a logarithm, which the rounding of u can change.
    const unsigned missed = promise_.has_derivatives()
                                ? lane_bits(magnitude(u_ - rho_) * promise_.derivative_tolerance <
                                            u_ * (unit_roundoff * magnitude(law_.of_rim().value)))
                                : 0;
    if (!promise_.has_rings() || (!Full && all(is_far_ || extend_series()))) return missed;
    return missed | add_rings();
  }

  // What the rim has beyond the quadrupole is taken to go as rho^4. A law scales the term in
  // rho^(4 + 2 k) as it does that one, to within k x^4 mu^2 <= 4 k / 27 of its size. Returns where
  // that is enough.
  SG_INLINE MaskOf<Wide> extend_series() {
    const Wide rest = rim_[magnification] - point_ - quadrupole_,
               ratio = Wide(later_terms * square(rho_)) / square(u_);
    Wide& light = values_[magnification].re;
    light = mul_add(rest, law_.fourth_order().value, mul_add(quadrupole_, second_.value, point_));
    return ratio < 1.0 &&
           magnitude(rest) * ratio * (size_ * 4 / 27) < light * (1.0 - ratio) * promise_.tolerance;
  }

  // The rings are cut where one passes through the lens. Returns the lanes that miss their promise.
  SG_OUTLINE unsigned add_rings() {
    const Wide x = u_ * (1 / rho_);
    const MaskOf<Wide> is_inside = x < 1.0;
    // The lens's feature is an Einstein radius wide.
    const Wide cut = select(is_inside, square_root(magnitude((1.0 - x) * (1.0 + x))), 0.0),
               change = mul_add(x, 2.0, 1 / rho_) * (1 / rho_),
               width = select(is_far_, infinity, change / mul_add(cut, 2.0, square_root(change)));
    const bool is_graded =
        promise_.has_derivatives() || promise_.tolerance < fine_tolerance * size_;
    const auto add = [&](const Wide& start, const Wide& end) {
      rings_.add({{start, end - start, {is_graded, is_graded}, {width, width}, general, 3}, 8});
    };
    rings_.begin(ring_outputs(), radius_factors, cut_roundings * unit_roundoff);
    // A lane that needs no cut takes one at a harmless place.
    const Wide middle = select(is_inside, cut, any(is_inside) ? 0.5 : 0.0);
    if (any(is_inside)) add(0.0, middle);
    add(middle, 1.0);
    Estimate<Wide> whole;
    whole.clear(ring_outputs());
    for_each_output(radial_outputs(), [&](int j) { whole.values[j] = rim_[j]; });
    const Stop stop = rings_.integrate(whole, *this, false);
    for_each_output(radial_outputs(), [&](int j) { values_[j].re = whole.values[j]; });
    if (stop == Stop::met) return 0;
    const Radial errors = allowed(whole.values);
    MaskOf<Wide> is_met = rings_.has_memory() ? all_lanes<Wide>() : no_lanes<Wide>();
    for_each_output(radial_outputs(),
                    [&](int j) { is_met = is_met && whole.errors[j] < errors[j]; });
    return lane_bits(!is_met && !is_far_);
  }

  SG_INLINE void turn_toward(const Complex<Wide>& y) {
    const Complex<Wide> turn = y * (Wide(1.0) / square_root(norm(y) + negligible<Wide>));
    if ((promise_.wanted & bit(moment)) != 0) values_[moment] = turn * values_[moment].re;
    if (!promise_.has_derivatives()) return;
    const Complex<Wide> by_field = turn * turn * values_[by_shear].re;
    values_[by_source] = conj(turn) * values_[by_source].re;
    const Complex<Wide> by_own_place = conj(values_[by_source]) * (rho_ > 0 ? -1 / rho_ : -1);
    values_[by_shear].re = by_field.re;
    values_[by_shear + 1].re = by_field.im;
    values_[by_place].re = by_own_place.re;
    values_[by_place + 1].re = by_own_place.im;
  }

  PerOutput<Complex<Wide>> values_;
  Radial rim_;
  Wide u_, point_, quadrupole_;  // The last two are of a uniform disc.
  MaskOf<Wide> is_far_, is_light_far_;
  Quadrature<Wide> rings_;
  const SourceChunk chunk_;
  const Darkening law_;
  const Weight second_ = law_.second_order();
  const double rho_, growth_ = law_.growth(), size_ = law_.size().value;
  Parameters parameters_;
  const Promise promise_;
  // Of each ring. Light of both signs can cancel to any degree, so then the rings must be exact.
  const double precision_;
};

}  // namespace

int magnify_behind_one(int& worst, const Disc& disc, const SourceChunk& chunk) {
  if (disc.rho > 0 && (disc.rho < 1 / single_range || disc.rho > unlensed_radius ||
                       disc.tolerance < finest_closed_form))
    return 0;
  return chunk.gradients != nullptr || chunk.centroids != nullptr
             ? SingleLens<true>(disc, chunk).magnify(worst)
             : SingleLens<false>(disc, chunk).magnify(worst);
}

}  // namespace sg::SG_ISA
