// Checks discs, and points behind several masses, against the tests' own reference on fresh draws.
// Usage: disc_soak COUNT [SEED [TEXT]], where TEXT chooses the lines of its table that hold it.
#include "support/disc_families.hpp"
#include "support/judge.hpp"
#include "support/multilens_calls.hpp"
#include "support/soak_table.hpp"

namespace {

using namespace support;

// Darkened discs are rare, as the reference takes fifty times as long over them.
Disc draw_shaded(Random& random, const TrueLens& lens, const PointMasses& masses,
                 double& tolerance) {
  Disc disc = draw_disc(random, lens, masses);
  const bool darkened = random.integer(0, 99) == 0;
  if (darkened) disc.gamma = std::min(1.0, random.between(0, 2));
  tolerance = random.log_between(random.integer(0, darkened ? 19 : 4) == 0 ? 1e-8
                                 : darkened                                ? 1e-4
                                                                           : 1e-5,
                                 0.1);
  return disc;
}

// A disc alone, or in the middle of a track. magnify(out, statuses, sources, count) is the call.
template <class Magnify>
std::pair<double, int> among_neighbours(Random& random, const Disc& disc, Magnify magnify) {
  const size_t side = random.integer(0, 7) == 0 && disc.gamma == 0 ? 6 : 0;
  const Complex stride = random.of_size(0.1, 100) * disc.rho;
  Roots sources;
  for (size_t i = 0; i <= 2 * side; ++i)
    sources.push_back(disc.centre + stride * (static_cast<double>(i) - static_cast<double>(side)));
  std::vector<double> found(sources.size());
  std::vector<int> statuses(sources.size());
  magnify(found.data(), statuses.data(), sources.data(), sources.size());
  return {found[side], statuses[side]};
}

std::string status_fault(int status) { return "status " + std::to_string(status); }

// The separation drifts along a track, and is the binary's own in its middle.
void model_with_everything(double* found, int* statuses, const Complex* sources, size_t count,
                           const Binary& binary, const Disc& disc, double tolerance) {
  std::vector<double> gradients(6 * count), separations;
  Roots centroids(count);
  for (size_t i = 0; i < count; ++i)
    separations.push_back(
        binary.s * (1 + 1e-5 * (2 * static_cast<double>(i) + 1 - static_cast<double>(count))));
  cmplx_lens_model(found, gradients.data(), centroids.data(), statuses, sources, separations.data(),
                   count, binary.q, disc.rho, disc.gamma, tolerance, 1);
}

void soak_binary(Tally& tally, const Family<Binary>& family, Random& random) {
  const Binary binary = family.draw(random);
  TrueLens lens(binary.s, binary.q);
  for (size_t i = 0; i < soak_block; ++i) {
    double tolerance = 0;
    const Disc disc = draw_shaded(random, lens, binary.masses(), tolerance);
    const auto [found, status] = among_neighbours(random, disc, [&](auto... arrays) {
      if (i % 8 != 0)
        cmplx_lens_disc(arrays..., binary.s, binary.q, disc.rho, disc.gamma, tolerance, 1);
      else
        model_with_everything(arrays..., binary, disc, tolerance);
    });
    const double shift = 64 * u * std::max({1.0, binary.s, std::abs(disc.centre)});
    tally.record(
        status != CMPLX_OK ? status_fault(status) : lens.judge(disc, found, tolerance, shift),
        family.name, "disc", [&] {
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
  for (size_t i = 0; i < (masses.size() > 5 ? soak_block / 8 : soak_block); ++i) {
    double tolerance = 0;
    const Disc disc = draw_shaded(random, lens, masses, tolerance);
    const auto [found, status] = among_neighbours(random, disc, [&](auto... sources) {
      cmplx_multilens_disc(sources..., arrays.positions.data(), arrays.masses.data(), arrays.count,
                           disc.rho, disc.gamma, tolerance, 1);
    });
    tally.record(
        status != CMPLX_OK ? status_fault(status) : lens.judge(disc, found, tolerance, 1e-13),
        family.name, "disc",
        [&] { return describe(masses, disc) + " at" + describe(Poly{tolerance}); });
  }
}

// Half a block of sources one by one, with their images, and half along a track through the last.
void soak_multiple_points(Tally& tally, const Family<PointMasses>& family, Random& random) {
  const PointMasses masses = family.draw(random);
  const MassArrays arrays(masses);
  TrueLens lens(masses);
  const auto judge = [&](const char* call, const Complex& source, double found, int count,
                         int status) {
    const TrueBrightness truth = lens.point(source);
    // A source that rounding could move across a caustic has no one right answer.
    const bool undecided = truth.tolerance > 0.25 && found >= 1;
    tally.record(undecided ? ""
                 : status != CMPLX_OK
                     ? status_fault(status)
                     : judge_brightness(truth, found, count < 0 ? truth.image_count : count),
                 family.name, call, [&] {
                   return describe(masses, {source, 0});
                 });
  };
  constexpr size_t half = soak_block / 2;
  Complex source;
  for (size_t i = 0; i < half; ++i) {
    source = draw_disc(random, lens, masses).centre;
    const ImagesRun run(arrays, source);
    judge("images", source, run.total(), run.count, run.status);
  }
  const Complex stride = random.of_size(1e-9, 0.1);
  Roots sources;
  for (size_t i = 0; i < half; ++i)
    sources.push_back(source + stride * (static_cast<double>(i) - 14));
  double found[half];
  int statuses[half];
  cmplx_multilens_disc(found, statuses, sources.data(), half, arrays.positions.data(),
                       arrays.masses.data(), arrays.count, 0, 0, 1, 1);
  for (size_t i = 0; i < half; ++i) judge("track", sources[i], found[i], -1, statuses[i]);
}

}  // namespace

int main(int argc, char** argv) {
  std::vector<SoakLine> lines;
  const auto add = [&](const std::string& kind, const auto& families, auto soak) {
    for (const auto& family : families)
      lines.push_back({kind + family.name, 1, [&family, soak](Tally& tally, Random& random) {
                         soak(tally, family, random);
                       }});
  };
  add("binary discs ", binary_families, soak_binary);
  add("multiple discs ", multilens_families, soak_multiple_discs);
  add("multiple points ", multilens_families, soak_multiple_points);
  return run_soak(argc, argv, lines);
}
