// Checks the contract against extended precision on fresh draws from every family.
// Usage: soak COUNT [SEED [TEXT]], where TEXT chooses the lines of its table that hold it.
#include "support/soak_table.hpp"
#include "support/solvers.hpp"

namespace {

using namespace support;

constexpr size_t block = soak_block;

int draw_degree(Random& random) {
  const int kind = random.integer(0, 9999);
  if (kind < 2) return random.integer(41, 150);
  if (kind < 300) return random.integer(11, kind < 40 ? 40 : 20);
  return kind < 3000 ? 5 : random.integer(1, 10);
}

// A block of unrelated polynomials through single calls, chosen at random.
void soak_singles(Tally& tally, const PolyFamily& family, Random& random) {
  for (size_t i = 0; i < block; ++i) {
    const Poly poly = family.draw(random, draw_degree(random));
    const Solver* solver = nullptr;
    while (solver == nullptr || !solver->takes(poly))
      solver = &solvers[random.index(solvers.size())];
    const Roots starts = solver->warm
                             ? spoil(random, cold_roots(poly), random.integer(0, start_kinds - 1))
                             : Roots(poly.size() - 1);
    const auto input = [&] { return describe(poly) + " from" + describe(starts); };
    if (random.integer(0, 31) == 0 && poly.back() != 0.0) {
      unsigned flags = random.integer(0, 1) == 0 ? CMPLX_ROOTS_ACCURATE : 0;
      if (solver->warm)
        flags |= CMPLX_ROOTS_WARM;
      else if (random.integer(0, 1) == 0)
        flags |= CMPLX_ROOTS_SORTED;
      tally.record(judge_solve(true_roots(poly), poly, starts, flags, 1e-28L), family.name, "radii",
                   input);
      continue;
    }
    Roots roots = starts;
    const int status = solver->solve(roots, poly);
    tally.record(judge(poly, roots, status) + solver->judge_order(poly, roots) +
                     (solver->warm && solver->degree == 0 ? judge_places(starts, roots) : ""),
                 family.name, solver->name, input);
  }
}

int draw_batch_degree(Random& random) {
  const int kind = random.integer(0, 199);
  return kind < 10 ? random.integer(11, kind < 2 ? 34 : 17) : random.integer(2, 10);
}

// A block as one batch: unrelated, or a path that drifts and sometimes jumps.
void soak_batch(Tally& tally, const PolyFamily& family, Random& random, bool path) {
  std::vector<Poly> polys{family.draw(random, draw_batch_degree(random))};
  const int degree = degree_of(polys[0]);
  const Complex drift = random.of_size(1e-16, 1e-1);
  while (polys.size() < block) {
    Poly next = polys.back();
    for (size_t k = 0; k < next.size(); ++k)
      next[k] *= 1.0 + drift * std::sin(static_cast<double>(k));
    const bool keeps_on =
        path && random.integer(0, 19) != 0 && std::all_of(next.begin(), next.end(), is_finite);
    polys.push_back(keeps_on ? next : family.draw(random, degree));
  }
  Poly packed;
  for (const Poly& poly : polys) packed.insert(packed.end(), poly.begin(), poly.end());
  Roots roots(packed.size() - block);
  int statuses[block];
  const auto run = [&](unsigned flags) {
    cmplx_roots_batch(roots.data(), statuses, packed.data(), degree, block, flags, 1);
  };
  const int kind = path ? -1 : random.integer(0, 5);
  run(path        ? CMPLX_ROOTS_PATH
      : kind == 0 ? CMPLX_ROOTS_SORTED
      : kind == 1 ? CMPLX_ROOTS_ACCURATE
                  : 0);
  Roots starts;
  if (kind == 2) {
    roots = starts =
        spoil(random, roots, random.integer(0, 1) == 0 ? 0 : random.integer(2, start_kinds - 1));
    run(CMPLX_ROOTS_WARM);
  } else if (path) {
    starts.assign(static_cast<size_t>(degree), NAN);
    starts.insert(starts.end(), roots.begin(), roots.end() - degree);
  }
  const auto judge_form = kind == 0 ? judge_ascending : judge_conjugates;
  auto first = roots.begin();
  for (size_t i = 0; i < block; ++i, first += degree) {
    const Roots found(first, first + degree);
    const auto from = starts.begin() + (starts.empty() ? 0 : first - roots.begin());
    tally.record(judge(polys[i], found, statuses[i]) +
                     (starts.empty() ? judge_form(polys[i], found)
                                     : judge_places({from, from + degree}, found)),
                 family.name, path ? "path" : "batch", [&] { return describe(polys[i]); });
  }
}

void soak_polys(Tally& tally, const PolyFamily& family, Random& random) {
  const int kind = random.integer(0, 3);
  if (kind < 2)
    soak_singles(tally, family, random);
  else
    soak_batch(tally, family, random, kind == 2);
}

const PolyFamily& any_family(Random& random) {
  return poly_families[random.index(poly_families.size())];
}

// A block in one call or one by one, on the whole line or between two of the first row's roots.
void soak_real_roots(Tally& tally, Random& random) {
  const PolyFamily& family = random.integer(0, 1) == 0 ? poly_families[1] : any_family(random);
  std::vector<Poly> polys{real_part(
      family.draw(random, random.integer(0, 19) == 0 ? random.integer(9, random.integer(12, 33))
                                                     : random.integer(1, 8)))};
  while (polys.size() < block) polys.push_back(real_part(family.draw(random, degree_of(polys[0]))));
  for (Poly& poly : polys)
    if (poly == Poly(poly.size())) poly.back() = 1;
  const Roots marks = cold_roots(polys[0]);
  const auto end = [&](double infinite) {
    return random.integer(0, 1) == 0 ? infinite : marks[random.index(marks.size())].real();
  };
  const auto [low, high] = std::minmax({end(-infinity), end(infinity)});
  const bool alone = random.integer(0, 3) == 0;
  const RealRun all(polys, low, high);
  for (size_t i = 0; i < block; ++i)
    tally.record(
        alone ? RealRun({polys[i]}, low, high).fault(0) : all.fault(i), family.name, "real roots",
        [&, ends = Poly{low, high}] { return describe(polys[i]) + " in" + describe(ends); });
}

void soak_distinct(Tally& tally, Random& random) {
  const PolyFamily& family = any_family(random);
  for (size_t i = 0; i < block; ++i) {
    const Poly poly = family.draw(random, draw_batch_degree(random));
    tally.record(DistinctRun(poly).fault(), family.name, "distinct",
                 [&] { return describe(poly); });
  }
}

// The true roots are those that the polynomial was made from.
void soak_repeats(Tally& tally, Random& random) {
  for (size_t i = 0; i < block; ++i) {
    const Roots exact = exact_repeats(random, random.integer(2, 12), random.integer(0, 1) == 0);
    const Poly poly = from_roots(exact);
    const Solver& solver = solvers[random.index(solvers.size())];
    Roots roots = spoil(random, exact, random.integer(0, start_kinds - 1)), expected = exact;
    const char* call = solver.name;
    if (i % 4 == 0 && is_real(poly)) {
      const std::vector<double> found = RealRun({poly})[0];
      roots.assign(found.begin(), found.end());
      expected.erase(std::remove_if(expected.begin(), expected.end(),
                                    [](const Complex& z) { return z.imag() != 0; }),
                     expected.end());
      call = "real roots";
    } else if (i % 4 == 1 || !solver.takes(poly)) {
      roots = DistinctRun(poly).repeated();
      call = "distinct";
    } else {
      solver.solve(roots, poly);
    }
    tally.record(roots.size() == expected.size() ? judge_repeats(expected, roots) : "a wrong count",
                 "exact repeats", call, [&] { return describe(exact); });
  }
}

void judge_source(Tally& tally, const char* family, const char* call, const Scene& scene,
                  double magnification, int count) {
  const TrueBrightness truth = true_brightness(scene);
  // A source that rounding could move across a caustic has no one right answer.
  const bool undecided = truth.tolerance > 0.25 && magnification >= 1;
  tally.record(undecided ? "" : judge_brightness(truth, magnification, count), family, call,
               [&] { return describe(scene); });
}

// Half a block of sources one by one, and half along a track through the last.
void soak_lenses(Tally& tally, const LensFamily& family, Random& random) {
  constexpr size_t half = block / 2;
  Scene scene{};
  double magnifications[half];
  int counts[half];
  for (size_t i = 0; i < half; ++i) {
    scene = family.draw(random);
    const int status =
        cmplx_lens_magnification(magnifications, counts, &scene.source, 1, scene.s, scene.q, 1);
    judge_source(tally, family.name, "one source", scene, status < 0 ? NAN : magnifications[0],
                 counts[0]);
  }
  const Complex stride = random.of_size(1e-9, 0.3), centre = scene.source;
  Roots sources;
  for (size_t i = 0; i < half; ++i)
    sources.push_back(centre + stride * (static_cast<double>(i) - 14));
  cmplx_lens_magnification(magnifications, counts, sources.data(), half, scene.s, scene.q, 1);
  for (size_t i = 0; i < half; ++i)
    judge_source(tally, family.name, "track", {scene.s, scene.q, sources[i]}, magnifications[i],
                 counts[i]);
}

std::vector<SoakLine> lines() {
  std::vector<SoakLine> all;
  all.reserve(poly_families.size() + lens_families.size() + 3);
  for (const PolyFamily& family : poly_families)
    all.push_back({std::string("polynomial ") + family.name, family.share,
                   [&family](Tally& tally, Random& random) { soak_polys(tally, family, random); }});
  for (const LensFamily& family : lens_families)
    all.push_back({std::string("lens ") + family.name, 2, [&family](Tally& tally, Random& random) {
                     soak_lenses(tally, family, random);
                   }});
  all.push_back({"form real roots", 10, soak_real_roots});
  all.push_back({"form distinct", 5, soak_distinct});
  all.push_back({"form exact repeats", 10, soak_repeats});
  return all;
}

}  // namespace

int main(int argc, char** argv) { return run_soak(argc, argv, lines()); }
