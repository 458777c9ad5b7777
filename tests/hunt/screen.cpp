#include "hunt/screen.hpp"

#include <cmplx_roots_sg.h>

#include <algorithm>
#include <numeric>

#include "hunt/draws.hpp"
#include "support/judge.hpp"

namespace hunt {
namespace {

// The witness's tolerance over the call's. Its own error then adds under 1% of an allowance.
// But it goes only a little beyond the promised range.
double witness_share(const DiscCall& call) {
  return std::max(0.01, 0.1 * least_tolerance(call) / call.tolerance);
}

// A rim this near to touching a caustic counts as tangent to it. A crossing of 40 radii touches one
// four times, so that excuses 1 source in 5,000, which is within the manual's 1 in 1,000.
constexpr double tangent_gap = 1e-3;

// From the manual's table of limits: where rounding may spoil any output, and where a derivative.
constexpr double lost_change = 1e-15, blurred_radius = 1e-5, blurred_change = 1e-11,
                 blurred_cusp_change = 1e-8, cusp_reach = 3e-5, blurred_horn = 1e-11;

// The scene turned, scaled and moved by z' = factor z + offset, with its masses in another order.
// No true output changes, but for its units. A rule that aliases, or a cut that is lost, does.
class Frame {
 public:
  Frame(Random& random, const DiscCall& call, bool is_exact)
      : call_(call), factor_(random.of_size(0.5, 2)), order_(call.lens.masses.size()) {
    // Moving one lens from the origin would round the source by more than its promise allows.
    if (!call.is_one_plain_lens()) offset_ = random.in_square();
    std::iota(order_.begin(), order_.end(), 0);
    for (size_t k = order_.size(); k > 1; --k) std::swap(order_[k - 1], order_[random.index(k)]);
    shift_ = rounding_shift();
    // A few probes cannot measure the effect of so large a shift. This frame rounds nothing.
    if (is_exact || shift_ > 0.01 * call.disc.rho) {
      factor_ = {0, 2};
      offset_ = shift_ = 0;
    }
  }

  // For the source alone, with none of its neighbours. It is always a call of the general model.
  DiscCall moved(const Complex& source) const {
    const auto& [masses, field] = call_.lens;
    DiscCall other = call_;
    other.binary.reset();
    other.neighbours = 0;
    other.lens.field.shear = field.shear * twice_turn();
    for (size_t k = 0; k < masses.size(); ++k)
      other.lens.masses[order_[k]] = {factor_ * masses[k].place + offset_,
                                      std::norm(factor_) * masses[k].mass};
    other.disc.centre = factor_ * source + (1 - field.convergence) * offset_ -
                        other.lens.field.shear * std::conj(offset_);
    other.disc.rho *= std::abs(factor_);
    if (call_.disc.law < 0) {
      other.disc.law = CMPLX_LAW_LINEAR;
      other.disc.coefficients = {3 * call_.disc.gamma / (2 + call_.disc.gamma)};
    }
    return other;
  }

  double shift() const { return shift_; }

  // From the outputs of a moved call to those of the call itself.
  Model restored(Model model) const {
    if (model.centroid) model.centroid = (*model.centroid - offset_) / factor_;
    if (model.gradient.empty()) return model;
    model.gradient = general_gradient(model.gradient);
    if (call_.binary) model.gradient = binary_gradient(model.gradient);
    return model;
  }

 private:
  using Row = std::vector<double>;
  static Complex pair_at(const Row& row, size_t column) { return {row[column], row[column + 1]}; }
  static size_t column_of(size_t mass) { return CMPLX_BY_LENSES + 3 * mass; }

  // Rounding the gap between two close masses moves their far caustics by the same share of their
  // distance.
  double rounding_shift() const {
    const PointMasses& masses = call_.lens.masses;
    double most = 0;
    for (size_t k = 0; k < masses.size(); ++k)
      for (size_t j = 0; j < k; ++j)
        if (const double gap = std::abs(masses[k].place - masses[j].place); gap > 0)
          most = std::max(most, 4 * u * (2 + std::abs(masses[k].place)) / gap *
                                    std::min(std::abs(call_.disc.centre - masses[k].place),
                                             2 * (masses[k].mass + masses[j].mass) / gap));
    return most;
  }

  Complex twice_turn() const { return factor_ / std::conj(factor_); }

  // By the chain rule. The moved source depends on the convergence and the shear.
  Row general_gradient(const Row& moved) const {
    Row row = moved;
    const auto put = [&](size_t column, const Complex& value) {
      row[column] = value.real();
      row[column + 1] = value.imag();
    };
    const Complex by_source = pair_at(moved, CMPLX_BY_X);
    put(CMPLX_BY_X, std::conj(factor_) * by_source);
    row[CMPLX_BY_RHO] *= std::abs(factor_);
    row[CMPLX_BY_CONVERGENCE] -= (std::conj(by_source) * offset_).real();
    put(CMPLX_BY_SHEAR_RE,
        std::conj(twice_turn()) * (pair_at(moved, CMPLX_BY_SHEAR_RE) - by_source * offset_));
    for (size_t k = 0; k < order_.size(); ++k) {
      put(column_of(k), std::conj(factor_) * pair_at(moved, column_of(order_[k])));
      row[column_of(k) + 2] = std::norm(factor_) * moved[column_of(order_[k]) + 2];
    }
    return row;
  }

  Row binary_gradient(const Row& general) const {
    const Columns columns = columns_of(call_);
    Row row{general[CMPLX_BY_X], general[CMPLX_BY_Y], 0, 0, 0, 0};
    row[columns.rho] = general[CMPLX_BY_RHO];
    row[columns.coefficients] = general[CMPLX_BY_A1] * 6 / std::pow(2 + call_.disc.gamma, 2);
    for (const Columns::OfLens& one : columns.of_lens)
      for (size_t k = 0; k < order_.size(); ++k) {
        const PointMass& rate = one.variation.masses[k];
        row[one.column] += (std::conj(pair_at(general, column_of(k))) * rate.place).real() +
                           general[column_of(k) + 2] * rate.mass;
      }
    return row;
  }

  const DiscCall& call_;
  Complex factor_, offset_;
  double shift_;
  std::vector<size_t> order_;
};

bool is_same(const Answer& a, const Answer& b) {
  return a.status == b.status && a.model.magnification == b.model.magnification &&
         a.model.centroid == b.model.centroid && a.model.gradient == b.model.gradient;
}

// In Einstein radii of the heaviest mass, unless the scene is wider.
double rounded_length(const DiscCall& call) {
  double length = std::abs(call.disc.centre);
  for (const PointMass& one : call.lens.masses)
    length = std::max({length, std::sqrt(one.mass), std::abs(one.place)});
  const Field& field = call.lens.field;
  return std::max(length, 1.0) * stretch_of(std::abs(field.shear) / (1 - field.convergence));
}

// A far centroid asks more of the magnification, and so does a law whose light cancels.
bool is_lost_in_rounding(const DiscCall& call, const Model& found) {
  DiscCall uniform = call;
  uniform.disc = {call.disc.centre, call.disc.rho, 0, call.binary ? -1 : CMPLX_LAW_UNIFORM};
  uniform.tolerance = 0.1;
  uniform.has_centroid = uniform.has_gradient = false;
  const double cancellation = answer(uniform).model.magnification / std::abs(found.magnification),
               distance = std::abs(found.centroid.value_or(call.disc.centre) - call.disc.centre),
               tolerance = call.tolerance / std::max(cancellation, 1.0) / std::max(distance, 1.0);
  return !call.is_one_plain_lens() &&
         call.disc.rho * tolerance < lost_change * rounded_length(call);
}

bool has_cusp(const TrueLens& lens, const Disc& disc) {
  const auto& cusps = lens.caustics().cusps();
  return std::any_of(cusps.begin(), cusps.end(), [&](const TrueCaustics::Vertex& cusp) {
    return std::abs(lens.global(cusp.point) - disc.centre) < disc.rho + cusp_reach;
  });
}

// A binary's mass of zero would start its caustic at one point.
bool touches_shadow(const DiscCall& call) {
  if (!call.binary || call.binary->q > 0) return false;
  const double s = call.binary->s;
  return std::abs(std::abs(call.disc.centre - (s - 1 / s)) / call.disc.rho - 1) < tangent_gap;
}

// At a centre of symmetry, a derivative by a mass's place can vanish. Its allowance is then only
// that of its floor, which is rho times the usual one.
bool is_at_centre_of_symmetry(const DiscCall& call) {
  const PointMasses& masses = call.lens.masses;
  const Complex centre = centre_of_mass(masses);
  const double reach = tangent_gap * call.disc.rho;
  if (std::abs(call.disc.centre - centre) >= reach) return false;
  for (int order = 2; order <= CMPLX_MAX_LENSES; ++order) {
    const auto has_twin = [&](const PointMass& one) {
      const Complex turned = centre + (one.place - centre) * std::polar(1.0, 2 * M_PI / order);
      return std::any_of(masses.begin(), masses.end(), [&](const PointMass& other) {
        return std::abs(other.place - turned) < reach &&
               std::abs(other.mass - one.mass) <= reach * one.mass;
      });
    };
    if (std::all_of(masses.begin(), masses.end(), has_twin)) return true;
  }
  return false;
}

// A closed caustic has at least three cusps.
bool covers_tiny_caustic(const TrueLens& lens, const Disc& disc) {
  const auto& cusps = lens.caustics().cusps();
  return std::any_of(cusps.begin(), cusps.end(), [&](const TrueCaustics::Vertex& cusp) {
    const auto is_beside = [&](const TrueCaustics::Vertex& other) {
      return abs(other.point - cusp.point) < 1e-7;
    };
    return std::abs(lens.global(cusp.point) - disc.centre) < disc.rho &&
           std::count_if(cusps.begin(), cusps.end(), is_beside) >= 3;
  });
}

}  // namespace

Screened screen(Random& random, const DiscCall& call, double bar, bool has_exact_frame) {
  Screened result{call, answer(call), {}, CMPLX_OK};
  const int status = result.found.status;
  if (status < 0 || (status != CMPLX_OK && is_lost_in_rounding(call, result.found.model)))
    return result;
  const Model vouched = result.found.vouched();
  const Frame frame(random, call, has_exact_frame);
  const Witness witness = [&](const Complex& shift, double share) {
    DiscCall other = frame.moved(call.disc.centre + shift);
    other.tolerance *= share;
    other.has_centroid = vouched.centroid.has_value();
    other.has_gradient = !vouched.gradient.empty();
    Answer finer = answer(other);
    // Where rounding forbids so fine a derivative, a looser one is a better witness than none.
    if (finer.status == CMPLX_TOLERANCE_NOT_MET && share < 0.1) {
      other.tolerance = 0.2 * call.tolerance;
      finer = answer(other);
    }
    if (result.witness_status >= 0 && finer.status != CMPLX_OK)
      result.witness_status = finer.status;
    return frame.restored(finer.model);
  };
  result.ratios = compare(witness, witness_share(call), bar, call, vouched, frame.shift());
  return result;
}

double tightest_tolerance(const DiscCall& call) {
  const Answer own = answer(call);
  DiscCall trial = call;
  // Five halvings of two decades come within 16%.
  double same = call.tolerance, finer = std::max(1e-2 * same, least_tolerance(call));
  for (int step = 0; step < 5; ++step) {
    trial.tolerance = std::sqrt(same * finer);
    (is_same(answer(trial), own) ? same : finer) = trial.tolerance;
  }
  return same;
}

bool may_decline(const TrueLens& lens, const DiscCall& call, const Model& found) {
  if (is_lost_in_rounding(call, found) || is_centroid_too_far(call, found)) return true;
  if (!call.has_gradient) return false;
  const double rho = call.disc.rho / rounded_length(call);
  return rho < blurred_radius || rho * call.tolerance < blurred_change ||
         (rho * call.tolerance < blurred_cusp_change && has_cusp(lens, call.disc)) ||
         (rho * rho * call.tolerance < blurred_change && is_at_centre_of_symmetry(call)) ||
         lens.rim_gap(call.disc) < tangent_gap || touches_shadow(call) ||
         lens.shortest_arc(call.disc) < blurred_horn * rounded_length(call) ||
         (!call.disc.is_uniform() && call.tolerance <= 1e-5 &&
          covers_tiny_caustic(lens, call.disc));
}

}  // namespace hunt
