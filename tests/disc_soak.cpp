// Checks discs, and points behind several masses, against the tests' own reference on fresh draws.
// Usage: disc_soak COUNT [SEED [TEXT]], where TEXT chooses the lines of its table that hold it.
#include "support/disc_call.hpp"
#include "support/judge.hpp"
#include "support/multilens_calls.hpp"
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

std::string status_fault(int status) { return "status " + std::to_string(status); }

// A derivative may be given up, with its status, and so may a centroid whose tolerance is lost in
// its rounding. The magnification must then still be right.
void soak_call(Tally& tally, const char* family, TrueLens& lens, DiscCall call, Random& random) {
  draw_track(random, call);
  const Answer found = answer(call);
  const bool is_declined = found.status == CMPLX_TOLERANCE_NOT_MET &&
                           (call.has_gradient || is_centroid_too_far(call, found.model));
  tally.declined += is_declined ? 1 : 0;
  tally.record(found.status != CMPLX_OK && !is_declined ? status_fault(found.status)
                                                        : judge(lens, call, found.vouched()).fault,
               family, call.has_gradient ? "gradient" : "disc", [&] { return describe(call); });
}

// Half have derivatives.
void soak_binary(Tally& tally, const Family<Binary>& family, Random& random) {
  DiscCall call = call_for(family.draw(random));
  TrueLens lens = true_lens(call);
  for (size_t i = 0; i < disc_block; ++i) {
    call.disc = draw_shaded(random, lens, call.lens.masses, call.tolerance);
    call.has_centroid = i % 4 >= 2 || i == 1;
    call.has_gradient = i % 4 >= 2;
    soak_call(tally, family.name, lens, call, random);
  }
}

void soak_multiple_discs(Tally& tally, const Family<PointMasses>& family, Random& random) {
  DiscCall call = call_for(family.draw(random));
  TrueLens lens = true_lens(call);
  // The reference's time grows as the fourth power of the number of masses.
  for (size_t i = 0; i < (call.lens.masses.size() > 5 ? 1 : disc_block); ++i) {
    call.disc = draw_shaded(random, lens, call.lens.masses, call.tolerance);
    soak_call(tally, family.name, lens, call, random);
  }
}

// Half have derivatives.
void soak_models(Tally& tally, const Family<GeneralLens>& family, Random& random) {
  DiscCall call = call_for(family.draw(random));
  TrueLens lens = true_lens(call);
  for (size_t i = 0; i < disc_block; ++i) {
    call.disc = draw_shaded(random, lens, call.lens.masses, call.tolerance);
    draw_law(random, call.disc);
    if (!call.disc.is_uniform() && i % 4 != 0) call.tolerance = std::max(call.tolerance, 1e-5);
    call.has_centroid = i % 4 != 0;
    call.has_gradient = i % 4 >= 2;
    soak_call(tally, family.name, lens, call, random);
  }
}

// The closed form keeps finer tolerances than the rim integral is promised to.
void soak_one_lens(Tally& tally, Random& random) {
  DiscCall call = call_for(PointMasses{{0, 1}});
  TrueLens lens = true_lens(call);
  for (size_t i = 0; i < disc_block; ++i) {
    call.disc = draw_near_one_lens(random);
    call.tolerance = i == 0 ? 1e-10 : random.log_between(1e-10, 0.1);
    call.has_gradient = random.integer(0, 2) == 0;
    call.has_centroid = call.has_gradient || random.integer(0, 1) == 0;
    soak_call(tally, "one lens", lens, call, random);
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
