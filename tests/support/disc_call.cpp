#include "support/disc_call.hpp"

#include <sstream>

#include "support/judge.hpp"
#include "support/multilens_calls.hpp"

namespace support {
namespace {

// At each step of a track, the separation grows or the masses turn and shift by this much.
constexpr double drift = 2e-5;

// The sources of a call, with space for what it writes.
struct Track {
  Roots sources, centroids;
  std::vector<double> magnifications, gradients;
  std::vector<int> statuses;
  size_t middle, count;

  Track(const DiscCall& call, size_t columns) : middle(call.neighbours), count(2 * middle + 1) {
    for (size_t i = 0; i < count; ++i) sources.push_back(call.disc.centre + call.stride * steps(i));
    centroids.resize(call.has_centroid ? count : 0);
    magnifications.resize(count);
    gradients.resize(call.has_gradient ? count * columns : 0);
    statuses.resize(count);
  }

  double steps(size_t i) const { return static_cast<double>(i) - static_cast<double>(middle); }
  double* gradients_or_null() { return gradients.empty() ? nullptr : gradients.data(); }
  Complex* centroids_or_null() { return centroids.empty() ? nullptr : centroids.data(); }

  Answer answer() const {
    Answer found{statuses[middle], {magnifications[middle]}};
    if (!centroids.empty()) found.model.centroid = centroids[middle];
    const size_t columns = gradients.size() / count;
    for (size_t k = 0; k < columns; ++k)
      found.model.gradient.push_back(gradients[middle * columns + k]);
    return found;
  }
};

Answer binary_answer(const Binary& binary, const DiscCall& call) {
  Track track(call, 6);
  std::vector<double> separations(track.count);
  for (size_t i = 0; i < track.count; ++i) separations[i] = binary.s * (1 + drift * track.steps(i));
  if (call.has_centroid || call.has_gradient)
    cmplx_lens_model(track.magnifications.data(), track.gradients_or_null(),
                     track.centroids_or_null(), track.statuses.data(), track.sources.data(),
                     separations.data(), track.count, binary.q, call.disc.rho, call.disc.gamma,
                     call.tolerance, 1);
  else
    cmplx_lens_disc(track.magnifications.data(), track.statuses.data(), track.sources.data(),
                    track.count, binary.s, binary.q, call.disc.rho, call.disc.gamma, call.tolerance,
                    1);
  return track.answer();
}

Answer multiple_answer(const DiscCall& call) {
  Track track(call, 0);
  const MassArrays arrays(call.lens.masses);
  cmplx_multilens_disc(track.magnifications.data(), track.statuses.data(), track.sources.data(),
                       track.count, arrays.positions.data(), arrays.masses.data(), arrays.count,
                       call.disc.rho, call.disc.gamma, call.tolerance, 1);
  return track.answer();
}

Answer general_answer(const DiscCall& call) {
  const auto& [masses, field] = call.lens;
  Track track(call, CMPLX_BY_LENSES + 3 * masses.size());
  const MassArrays arrays(masses);
  const bool moves = !call.is_one_plain_lens();
  Roots positions;
  for (size_t i = 0; i < track.count && moves; ++i)
    for (const PointMass& one : masses)
      positions.push_back(one.place * Complex(1, drift * track.steps(i)) + drift * track.steps(i));
  const bool has_rows = moves && track.count > 1;
  const cmplx_lenses_t lenses{has_rows ? positions.data() : arrays.positions.data(),
                              arrays.masses.data(),
                              arrays.count,
                              has_rows ? 1 : 0,
                              field.convergence,
                              {field.shear.real(), field.shear.imag()}};
  const auto& a = call.disc.coefficients;
  const cmplx_star_t star{call.disc.rho, call.disc.law, {a[0], a[1], a[2], a[3]}};
  cmplx_multilens_model(track.magnifications.data(), track.gradients_or_null(),
                        track.centroids_or_null(), track.statuses.data(), track.sources.data(),
                        track.count, &lenses, &star, call.tolerance, 1);
  return track.answer();
}

// The promises' shift of the source, and the length that rounds a derivative.
struct Rounding {
  double shift, scale;
};

Rounding rounding_of(const DiscCall& call) {
  const double distance = std::abs(call.disc.centre);
  if (call.binary) {
    const double scale = std::max({1.0, call.binary->s, distance});
    return {64 * u * scale, scale};
  }
  if (call.is_one_plain_lens()) return {4 * u * distance, 0};
  if (call.disc.law < 0) return {1e-13, 1};
  const auto& [masses, field] = call.lens;
  double scale = std::max(1.0, distance);
  for (const PointMass& one : masses) scale = std::max(scale, 2 * std::abs(one.place));
  const double stretch = stretch_of(std::abs(field.shear) / (1 - field.convergence));
  return {std::max(1e-13, 64 * u * scale) * stretch, 2 * scale * stretch};
}

}  // namespace

bool DiscCall::is_one_plain_lens() const {
  return lens.masses.size() == 1 && lens.masses[0].place == 0.0 && lens.masses[0].mass == 1 &&
         lens.field.convergence == 0 && lens.field.shear == 0.0;
}

void draw_track(Random& random, DiscCall& call) {
  call.neighbours = random.integer(0, 7) == 0 ? 6 : 0;
  call.stride = random.of_size(0.1, 100) * call.disc.rho;
}

Answer answer(const DiscCall& call) {
  if (call.binary) return binary_answer(*call.binary, call);
  return call.disc.law < 0 ? multiple_answer(call) : general_answer(call);
}

bool is_centroid_too_far(const DiscCall& call, const Model& found) {
  return found.centroid && call.tolerance < 1e-12 * std::abs(*found.centroid);
}

TrueLens true_lens(const DiscCall& call) {
  return call.binary ? TrueLens(call.binary->s, call.binary->q)
                     : TrueLens(call.lens.masses, call.lens.field);
}

Columns columns_of(const DiscCall& call) {
  return call.binary ? binary_columns(call.binary->s, call.binary->q, call.disc.rho)
                     : general_columns(call.lens.masses, call.lens.field, call.disc.rho);
}

double promised_shift(const DiscCall& call) { return rounding_of(call).shift; }

Verdict judge(TrueLens& lens, const DiscCall& call, const Model& found) {
  const auto [shift, scale] = rounding_of(call);
  return judge_model(lens, call.disc, found, columns_of(call), call.tolerance, shift, scale);
}

Ratios compare(const Witness& witness, double share, double bar, const DiscCall& call,
               const Model& found, double witness_shift) {
  const auto [shift, scale] = rounding_of(call);
  return compare_model(witness, share, bar, call.disc, found, columns_of(call), call.tolerance,
                       shift + witness_shift, scale);
}

std::string describe(const DiscCall& call) {
  const Disc& disc = call.disc;
  std::ostringstream text;
  text.precision(17);
  text << " source " << disc.centre << ", rho " << disc.rho << ", tolerance " << call.tolerance;
  if (disc.law < 0)
    text << ", gamma " << disc.gamma;
  else
    text << ", law " << disc.law;
  for (size_t k = 0; disc.law >= 0 && k < disc.coefficient_count(); ++k)
    text << ' ' << disc.coefficients[k];
  if (call.binary) text << ", s " << call.binary->s << ", q " << call.binary->q;
  for (const PointMass& one : call.binary ? PointMasses{} : call.lens.masses)
    text << ", mass " << one.mass << " at " << one.place;
  const Field& field = call.lens.field;
  if (field.convergence != 0) text << ", convergence " << field.convergence;
  if (field.shear != 0.0) text << ", shear " << field.shear;
  if (call.neighbours > 0) text << ", " << call.neighbours << " neighbours at " << call.stride;
  text << (call.has_centroid ? ", with centroid" : "")
       << (call.has_gradient ? ", with gradient" : "");
  return text.str();
}

}  // namespace support
