// Checks discs, and points behind several masses, against the tests' own reference on fresh draws.
// Usage: disc_soak COUNT [SEED [TEXT]], where TEXT chooses the lines of its table that hold it.
#include "support/disc_families.hpp"
#include "support/judge.hpp"
#include "support/multilens_calls.hpp"
#include "support/promises.hpp"
#include "support/soak_table.hpp"

namespace {

using namespace support;

// The reference takes fifty times as long over a darkened disc, so a block of discs is short.
constexpr size_t disc_block = 8;

// Six in ten are darkened.
Disc draw_shaded(Random& random, const TrueLens& lens, const PointMasses& masses,
                 double& tolerance) {
  Disc disc = draw_disc(random, lens, masses);
  const bool darkened = random.integer(0, 9) < 6;
  if (darkened) disc.gamma = std::min(1.0, random.between(0, 1.5));
  tolerance = random.log_between(random.integer(0, darkened ? 19 : 4) == 0 ? 1e-8
                                 : darkened                                ? 1e-4
                                                                           : 1e-5,
                                 0.1);
  return disc;
}

// A disc alone, or in the middle of a track, with space for what a call writes.
struct Track {
  Roots sources, centroids;
  std::vector<double> magnifications, gradients;
  std::vector<int> statuses;
  size_t middle, columns;

  // With no columns, it has no gradients.
  Track(Random& random, const Disc& disc, bool has_centroids, size_t gradient_columns)
      : middle(random.integer(0, 7) == 0 ? 6 : 0), columns(gradient_columns) {
    const Complex stride = random.of_size(0.1, 100) * disc.rho;
    for (size_t i = 0; i <= 2 * middle; ++i) sources.push_back(disc.centre + stride * steps(i));
    centroids.resize(has_centroids ? count() : 0);
    magnifications.resize(count());
    gradients.resize(count() * columns);
    statuses.resize(count());
  }

  size_t count() const { return sources.size(); }
  double steps(size_t i) const { return static_cast<double>(i) - static_cast<double>(middle); }
  double* gradients_or_null() { return gradients.empty() ? nullptr : gradients.data(); }
  Complex* centroids_or_null() { return centroids.empty() ? nullptr : centroids.data(); }

  // The masses turn and shift by `drift` at each step.
  void model(const PointMasses& masses, const Field& field, const Disc& disc, double tolerance,
             double drift) {
    cmplx_roots_sg::Lenses lenses = lenses_of(masses, field);
    if (drift != 0) lenses.positions.clear();
    for (size_t i = 0; i < count() && drift != 0; ++i)
      for (const PointMass& one : masses)
        lenses.positions.push_back(one.place * Complex(1, drift * steps(i)) + drift * steps(i));
    auto found = cmplx_roots_sg::multilens_model(sources, lenses, star_of(disc), tolerance, 1,
                                                 {columns > 0, !centroids.empty()});
    magnifications = std::move(found.magnifications);
    gradients = std::move(found.gradients);
    centroids = std::move(found.centroids);
    statuses = std::move(found.statuses);
  }
};

std::string describe_model(const PointMasses& masses, const Field& field, const Disc& disc,
                           double tolerance) {
  const auto& a = disc.coefficients;
  return describe(masses, disc) + " with" +
         describe(Poly{{tolerance, 1.0 * disc.law},
                       {a[0], a[1]},
                       {a[2], a[3]},
                       field.convergence,
                       field.shear});
}

std::string status_fault(int status) { return "status " + std::to_string(status); }

// A derivative may be given up, with its status, and so may a centroid whose tolerance is lost in
// its rounding. The magnification must then still be right.
template <class Describe>
void judge_track(Tally& tally, const char* family, TrueLens& lens, const Disc& disc,
                 const Track& track, const Columns& columns, double tolerance, double shift,
                 double scale, Describe input) {
  const size_t i = track.middle;
  const bool is_too_far =
      !track.centroids.empty() && tolerance < 1e-12 * std::abs(track.centroids[i]);
  const bool is_declined =
      track.statuses[i] == CMPLX_TOLERANCE_NOT_MET && (track.columns > 0 || is_too_far);
  Model found{track.magnifications[i]};
  if (!is_declined && !track.centroids.empty()) found.centroid = track.centroids[i];
  for (size_t k = 0; k < track.columns && !is_declined; ++k)
    found.gradient.push_back(track.gradients[i * track.columns + k]);
  tally.declined += is_declined ? 1 : 0;
  tally.record(track.statuses[i] != CMPLX_OK && !is_declined
                   ? status_fault(track.statuses[i])
                   : judge_model(lens, disc, found, columns, tolerance, shift, scale).fault,
               family, track.columns > 0 ? "gradient" : "disc", input);
}

// Half have derivatives. The separation drifts along a track, and is the binary's own in its
// middle.
void soak_binary(Tally& tally, const Family<Binary>& family, Random& random) {
  const Binary binary = family.draw(random);
  TrueLens lens(binary.s, binary.q);
  for (size_t i = 0; i < disc_block; ++i) {
    double tolerance = 0;
    const Disc disc = draw_shaded(random, lens, binary.masses(), tolerance);
    Track track(random, disc, i % 4 >= 2 || i == 1, i % 4 >= 2 ? 6 : 0);
    std::vector<double> separations;
    for (size_t k = 0; k < track.count(); ++k)
      separations.push_back(binary.s * (1 + 2e-5 * track.steps(k)));
    if (track.centroids.empty())
      cmplx_lens_disc(track.magnifications.data(), track.statuses.data(), track.sources.data(),
                      track.count(), binary.s, binary.q, disc.rho, disc.gamma, tolerance, 1);
    else
      cmplx_lens_model(track.magnifications.data(), track.gradients_or_null(),
                       track.centroids_or_null(), track.statuses.data(), track.sources.data(),
                       separations.data(), track.count(), binary.q, disc.rho, disc.gamma, tolerance,
                       1);
    const double scale = std::max({1.0, binary.s, std::abs(disc.centre)});
    judge_track(tally, family.name, lens, disc, track, binary_columns(binary.s, binary.q, disc.rho),
                tolerance, 64 * u * scale, scale, [&] {
                  return describe(
                      Poly{{binary.s, binary.q}, disc.centre, {disc.rho, disc.gamma}, tolerance});
                });
  }
}

void soak_multiple_discs(Tally& tally, const Family<PointMasses>& family, Random& random) {
  const PointMasses masses = family.draw(random);
  const MassArrays arrays(masses);
  TrueLens lens(masses);
  // The reference's time grows as the fourth power of the number of masses.
  for (size_t i = 0; i < (masses.size() > 5 ? 1 : disc_block); ++i) {
    double tolerance = 0;
    const Disc disc = draw_shaded(random, lens, masses, tolerance);
    Track track(random, disc, false, 0);
    cmplx_multilens_disc(track.magnifications.data(), track.statuses.data(), track.sources.data(),
                         track.count(), arrays.positions.data(), arrays.masses.data(), arrays.count,
                         disc.rho, disc.gamma, tolerance, 1);
    judge_track(tally, family.name, lens, disc, track, {}, tolerance, 1e-13, 1,
                [&] { return describe(masses, disc) + " at" + describe(Poly{tolerance}); });
  }
}

// Half have derivatives. On a track the masses drift, and are the lens's own in its middle.
void soak_models(Tally& tally, const Family<GeneralLens>& family, Random& random) {
  const GeneralLens drawn = family.draw(random);
  const PointMasses& masses = drawn.masses;
  const Field& field = drawn.field;
  TrueLens lens(masses, field);
  for (size_t i = 0; i < disc_block; ++i) {
    double tolerance = 0;
    Disc disc = draw_shaded(random, lens, masses, tolerance);
    draw_law(random, disc);
    if (!disc.is_uniform() && i % 4 != 0) tolerance = std::max(tolerance, 1e-5);
    Track track(random, disc, i % 4 != 0, i % 4 >= 2 ? CMPLX_BY_LENSES + 3 * masses.size() : 0);
    track.model(masses, field, disc, tolerance, 2e-5);
    double scale = std::max(1.0, std::abs(disc.centre));
    for (const PointMass& one : masses) scale = std::max(scale, 2 * std::abs(one.place));
    judge_track(tally, family.name, lens, disc, track, general_columns(masses, field, disc.rho),
                tolerance, std::max(1e-13, 64 * u * scale) * lens.stretch(),
                2 * scale * lens.stretch(),
                [&] { return describe_model(masses, field, disc, tolerance); });
  }
}

// The closed form keeps finer tolerances than the rim integral is promised to.
void soak_one_lens(Tally& tally, Random& random) {
  const PointMasses masses{{0, 1}};
  TrueLens lens(masses);
  for (size_t i = 0; i < disc_block; ++i) {
    const Disc disc = draw_near_one_lens(random);
    const double tolerance = i == 0 ? 1e-10 : random.log_between(1e-10, 0.1);
    const bool has_gradient = random.integer(0, 2) == 0;
    Track track(random, disc, has_gradient || random.integer(0, 1) == 0,
                has_gradient ? CMPLX_BY_LENSES + 3 : 0);
    track.model(masses, {}, disc, tolerance, 0);
    judge_track(tally, "one lens", lens, disc, track, general_columns(masses, {}, disc.rho),
                tolerance, 4 * u * std::abs(disc.centre), 0,
                [&] { return describe_model(masses, {}, disc, tolerance); });
  }
}

// Half a block of sources one by one, with their images, and half along a track through the last.
void soak_points(Tally& tally, const char* family, const GeneralLens& drawn, Random& random) {
  const PointMasses& masses = drawn.masses;
  const MassArrays arrays(masses);
  TrueLens lens(masses, drawn.field);
  const bool has_field = drawn.field.convergence != 0 || drawn.field.shear != 0.0;
  const auto model = [&](const Roots& sources) {
    return cmplx_roots_sg::multilens_model(sources, lenses_of(masses, drawn.field), {}, 1, 1,
                                           {false, false});
  };
  const auto judge = [&](const char* call, const Complex& source, double found, int count,
                         int status) {
    const TrueBrightness truth = lens.point(source);
    // A source that rounding could move across a caustic has no one right answer.
    const bool undecided = (truth.tolerance > 0.25 || truth.magnification > 1e12) && found >= 1;
    tally.record(undecided ? ""
                 : status != CMPLX_OK
                     ? status_fault(status)
                     : judge_brightness(truth, found, count < 0 ? truth.image_count : count),
                 family, call, [&] {
                   return describe(masses, {source, 0}) + " with" +
                          describe(Poly{drawn.field.convergence, drawn.field.shear});
                 });
  };
  constexpr size_t half = soak_block / 2;
  Complex source;
  for (size_t i = 0; i < half; ++i) {
    source = draw_disc(random, lens, masses).centre;
    if (has_field) {
      const auto found = model({source});
      judge("alone", source, found.magnifications[0], -1, found.status);
    } else {
      const ImagesRun run(arrays, source);
      judge("images", source, run.total(), run.count, run.status);
    }
  }
  const Complex stride = random.of_size(1e-9, 0.1);
  Roots sources;
  for (size_t i = 0; i < half; ++i)
    sources.push_back(source + stride * (static_cast<double>(i) - 14));
  const auto found = model(sources);
  for (size_t i = 0; i < half; ++i)
    judge("track", sources[i], found.magnifications[i], -1, found.statuses[i]);
}

}  // namespace

int main(int argc, char** argv) {
  std::vector<SoakLine> lines;
  const auto add = [&](const std::string& kind, const auto& families, size_t block, auto soak) {
    for (const auto& family : families)
      lines.push_back(
          {kind + family.name, 1,
           [&family, soak](Tally& tally, Random& random) { soak(tally, family, random); }, block});
  };
  add("binary discs ", binary_families, disc_block, soak_binary);
  add("multiple discs ", multilens_families, disc_block, soak_multiple_discs);
  add("multiple points ", multilens_families, soak_block,
      [](Tally& tally, const auto& family, Random& random) {
        soak_points(tally, family.name, {family.draw(random), {}}, random);
      });
  add("model discs ", general_families, disc_block, soak_models);
  add("model points ", general_families, soak_block,
      [](Tally& tally, const auto& family, Random& random) {
        soak_points(tally, family.name, family.draw(random), random);
      });
  lines.push_back({"one lens", 2, soak_one_lens, disc_block});
  return run_soak(argc, argv, lines);
}
