// Checks point sources behind several masses against the tests' own reference on fresh draws.
// Usage: point_soak COUNT [SEED [TEXT]], where TEXT chooses the lines of its table that hold it.
#include "support/far_edge.hpp"
#include "support/judge.hpp"
#include "support/multilens_calls.hpp"
#include "support/soak_table.hpp"

namespace {

using namespace support;

std::string status_fault(int status) { return "status " + std::to_string(status); }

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
    source = (random.one_in(4) ? draw_far_disc(random, drawn, 0) : draw_disc(random, lens, masses))
                 .centre;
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
  lines.reserve(multilens_families.size() + general_families.size());
  for (const auto& family : multilens_families)
    lines.push_back(
        {std::string("multiple ") + family.name, 1, [&family](Tally& tally, Random& random) {
           soak_points(tally, family.name, {family.draw(random), {}}, random);
         }});
  for (const auto& family : general_families)
    lines.push_back(
        {std::string("model ") + family.name, 1, [&family](Tally& tally, Random& random) {
           soak_points(tally, family.name, family.draw(random), random);
         }});
  return run_soak(argc, argv, lines);
}
