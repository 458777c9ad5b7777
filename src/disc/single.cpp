// A far source takes the quadrupole, and a near one witt_mao.hpp. Darkening is the ring integral
// over that, cut where a ring passes through the lens. Each lane has a source, and all the lanes
// take a finer rule if one of them needs it.
#include "disc/single.hpp"

#include "arith/status.hpp"
#include "disc/quadrature.hpp"
#include "disc/rows.hpp"
#include "disc/witt_mao.hpp"

namespace sg::SG_ISA {
namespace {

// The mean is one long chain, so it runs on several registers at once.
using Wide = Pack<2>;

// The lens's parameters, as in Parameters::of_masses.
constexpr int by_shear = by_lens, by_place = by_lens + 2, by_mass = by_lens + 4;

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
        precision_(closed_form_share * promise_.tolerance / greater(1.0, law_.size().value)) {
    // A binary's s and q have no effect on one lens. The shear's two columns stand in for them.
    for (int p = 0; p < 2 && !chunk.columns.has_masses(); ++p) parameters_.each[p].scale = 0;
  }

  int magnify(int& worst) {
    int first = 0;
    for (int used = Wide::width; used == Wide::width && first < chunk_.count; first += used) {
      used = lesser(Wide::width, chunk_.count - first);
      const Point* sources = chunk_.sources + first;
      Complex<Wide> y = used == Wide::width ? load_points<Wide>(sources, Wide::width)
                                            : load_points<Wide>(sources, used);
      const unsigned outside = lane_bits(
          !(norm(y) < square(single_range) && square(1 / single_range) < norm(y) + square(rho_)));
      if (outside != 0) {
        used = __builtin_ctz(outside);
        if (used == 0) break;
        y = load_points<Wide>(sources, used);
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

 private:
  // The outputs of a source on the x axis, which are all real.
  using Radial = PerOutput<Wide, Full ? by_mass + 1 : 1>;

  SG_INLINE Outputs radial_outputs() const {
    return Full ? (promise_.wanted & ~bits(by_shear + 1, 3)) | bit(by_mass) : bit(magnification);
  }

  // For the squared distances t. Returns the lanes that miss their promise.
  SG_INLINE unsigned solve(const Wide& t) {
    Radial far;
    const MaskOf<Wide> is_far = sum_series(far, t);
    // A point may come with no tolerance.
    if (rho_ == 0 || all(is_far)) {
      for_each_output(radial_outputs(), [&](int j) { values_[j] = from_real(far[j]); });
      return 0;
    }
    const unsigned missed = solve_near(square_root(t), is_far);
    for_each_output(radial_outputs(),
                    [&](int j) { values_[j].re = select(is_far, far[j], values_[j].re); });
    return missed;
  }

  // A point's outputs, and the magnification's term in rho^2. Returns where that is enough.
  SG_INLINE MaskOf<Wide> sum_series(Radial& sums, const Wide& t) {
    const Wide r_squared = t * (t + 4.0), inverse_squared = Wide(1.0) / r_squared,
               inverse = square_root(inverse_squared), cubed = inverse * inverse_squared,
               term = t * (t + 1.0) * inverse_squared * cubed * (4 * square(rho_));
    point_ = (t + 2.0) * inverse;
    quadrupole_ = term;
    sums[magnification] = mul_add(term, law_.second_order(), point_);
    if constexpr (Full) {
      const Wide u = square_root(t);
      sums[moment] = u * inverse;
      sums[by_source] = u * cubed * (rho_ > 0 ? -8 * rho_ : -8);
      sums[by_radius] = term * (2 * law_.second_order());
      sums[by_shear] = t * (t + 6.0) * cubed * -2.0;
      sums[by_mass] = t * cubed * 4.0;
      for (int k = 0; k < most_coefficients; ++k)
        sums[by_darkening + k] = term * -law_.moment(2).by[k];
      return Wide(square(rho_) * law_.growth()) < t * (point_share * promise_.tolerance);
    }
    return Wide(square(series_radii * rho_)) < t &&
           term * (next_term * square(rho_) * law_.growth()) <
               t * sums[magnification] * promise_.tolerance;
  }

  SG_OUTLINE void sum_uniform(Radial& sums, const Wide& u, const Wide& x) const {
    const SingleDisc<Wide> disc = uniform_disc(u, x * rho_, precision_);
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

  SG_OUTLINE unsigned solve_near(const Wide& u, const MaskOf<Wide>& is_far) {
    Radial rim;
    sum_uniform(rim, u, 1.0);
    for_each_output(radial_outputs(), [&](int j) { values_[j] = from_real(rim[j]); });
    // On the rim a derivative has a logarithm, which the rounding of u can change.
    const unsigned missed = promise_.has_derivatives()
                                ? lane_bits(magnitude(u - rho_) * promise_.derivative_tolerance <
                                            u * (unit_roundoff * law_.limb()))
                                : 0;
    if (law_.is_uniform() && (promise_.wanted & by_coefficients) == 0) return missed;

    if (!Full && all(is_far || extend_series(rim[magnification], u))) return missed;

    // The rules go from 6 nodes to 16, and then to ever more parts of 16.
    const bool may_take_six =
        promise_.tolerance > six_tolerance * law_.growth() && !promise_.has_derivatives();
    for (int parts = may_take_six ? 0 : 1;; parts = greater(2 * parts, 1)) {
      const unsigned open = add_rings(rim, u, parts == 0 ? gauss_6 : gauss_16, greater(parts, 1)) &
                            ~lane_bits(is_far);
      if (open == 0 || parts == most_single_parts) return missed | open;
    }
  }

  // What the rim has beyond the quadrupole is taken to go as rho^4. Returns where that is enough.
  SG_INLINE MaskOf<Wide> extend_series(const Wide& rim, const Wide& u) {
    const Wide rest = rim - point_ - quadrupole_;
    Wide& light = values_[magnification].re;
    light = mul_add(rest, law_.fourth_order(), mul_add(quadrupole_, law_.second_order(), point_));
    return Wide((1 + stationary_range) * rho_) < u &&
           magnitude(rest) * (sixth_order_share * law_.size().value * square(rho_)) <
               square(u) * light * promise_.tolerance;
  }

  // Sets the values of the whole disc. Returns the lanes whose errors are too great.
  SG_INLINE unsigned add_rings(const Radial& rim, const Wide& u, int rule, int parts) {
    const Wide x_squared = lesser(square(u * (1 / rho_)), Wide(1.0)),
               cut = square_root(1.0 - x_squared);
    Radial errors;
    for_each_output(radial_outputs(), [&](int j) {
      values_[j].re = rim[j];
      errors[j] = 0.0;
    });
    for (int part = 0; part < parts; ++part) {
      const Span span{0, 1, rule, {true, true}, 1.0 * part / parts, (part + 1.0) / parts, true};
      const Wide inner = x_squared / (1.0 + cut);
      add_piece(errors, rim, u, span, cut, inner, 0.0);
      // An outer piece of no length gets a harmless place.
      if (any(0.0 < cut))
        add_piece(errors, rim, u, span, select(0.0 < cut, Wide(0.0), Wide(0.5)), cut,
                  select(0.0 < cut, inner, Wide(0.5)));
    }
    if constexpr (Full) {
      values_[by_shear + 1] = from_real(Wide(0.0));
      values_[by_place] = values_[by_place + 1] = values_[by_shear + 1];
    }
    const PerOutput<Wide> allowed = promise_.allowed(values_);
    MaskOf<Wide> is_met = all_lanes<Wide>();
    for_each_output(radial_outputs() & promise_.wanted,
                    [&](int j) { is_met = is_met && errors[j] < allowed[j]; });
    return lane_bits(!is_met);
  }

  // For mu from `start`, over this length, and so up to 1 - rest.
  SG_OUTLINE void add_piece(Radial& errors, const Radial& rim, const Wide& u, const Span& span,
                            const Wide& start, const Wide& length, const Wide& rest) {
    const Rule& rule = rules[span.rule];
    Radial tails[2];
    for_each_output(radial_outputs(), [&](int j) { tails[0][j] = tails[1][j] = 0.0; });
    for (int i = 0; i < rule.count; ++i) {
      const Span::Node<double> node = span.at(rule.nodes[i]);
      const Wide mu = mul_add(length, node.offset, start),
                 x_squared = greater(mul_add(length, 1 - node.offset, rest) * (1.0 + mu),
                                     Wide(least_radius));
      Radial ring;
      sum_uniform(ring, u, square_root(x_squared));
      const Weights<Wide> weights = law_.at(mu, x_squared * length * node.rate);
      for_each_output(radial_outputs(), [&](int j) {
        const Wide term =
            Full && (by_coefficients & bit(j)) != 0
                ? (ring[magnification] - rim[magnification]) * weights.by[j - by_darkening]
                : (ring[j] - rim[j]) * weights.value;
        values_[j].re = mul_add(term, rule.weights[i][mean], values_[j].re);
        for (int k = 0; k < 2; ++k)
          tails[k][j] = mul_add(term, rule.weights[i][first_tail + k], tails[k][j]);
      });
    }
    const double* factors = tail_factors[span.rule];
    for_each_output(radial_outputs(), [&](int j) {
      errors[j] =
          errors[j] + magnitude(tails[0][j]) * factors[0] + magnitude(tails[1][j]) * factors[1];
    });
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
  Wide point_, quadrupole_;  // Of a uniform disc.
  const SourceChunk chunk_;
  const Darkening law_;
  const double rho_;
  Parameters parameters_;
  const Promise promise_;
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
