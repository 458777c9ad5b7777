// Checks the contract against extended precision on fresh draws from every family.
// Usage: soak COUNT [SEED]. It prints each failure, then the counts, and exits with 1 on any.
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <mutex>

#include "support/families.hpp"
#include "support/solvers.hpp"

namespace {

using namespace support;

constexpr size_t block = 64;

class Tally {
 public:
  void record(const std::string& fault, const char* family, const char* call,
              const std::function<std::string()>& input) {
    ++checked;
    if (fault.empty() || ++failed > 20) return;
    const std::lock_guard<std::mutex> lock(printing_);
    std::printf("FAIL %s, %s: %s:%s\n", family, call, fault.c_str(), input().c_str());
    std::fflush(stdout);
  }

  std::atomic<size_t> checked{0}, failed{0};

 private:
  std::mutex printing_;
};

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
      solver = &solvers[random.bits() % solvers.size()];
    const Roots starts = solver->warm
                             ? spoil(random, cold_roots(poly), random.integer(0, start_kinds - 1))
                             : Roots(poly.size() - 1);
    const auto input = [&] { return describe(poly) + " from" + describe(starts); };
    if (random.integer(0, 31) == 0 && poly.back() != 0.0) {
      const unsigned flags = (solver->warm ? CMPLX_ROOTS_WARM : 0) |
                             (random.integer(0, 1) == 0 ? CMPLX_ROOTS_ACCURATE : 0);
      tally.record(judge_solve(true_roots(poly), poly, starts, flags, 1e-28L), family.name, "radii",
                   input);
      continue;
    }
    Roots roots = starts;
    const int status = solver->solve(roots, poly);
    tally.record(judge(poly, roots, status) + solver->judge_order(poly, roots), family.name,
                 solver->name, input);
  }
}

// A block as one batch: unrelated, or a path that drifts and sometimes jumps.
void soak_batch(Tally& tally, const PolyFamily& family, Random& random, bool path) {
  std::vector<Poly> polys{family.draw(random, random.integer(2, 10))};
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
  cmplx_roots_batch(roots.data(), statuses, packed.data(), degree, block,
                    path ? CMPLX_ROOTS_PATH : 0, 1);
  auto first = roots.begin();
  for (size_t i = 0; i < block; ++i, first += degree)
    tally.record(judge(polys[i], {first, first + degree}, statuses[i]), family.name,
                 path ? "path" : "batch", [&] { return describe(polys[i]); });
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

}  // namespace

int main(int argc, char** argv) {
  const size_t count = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 0,
               seed = argc > 2 ? std::strtoull(argv[2], nullptr, 10) : 1;
  if (count == 0) {
    std::fprintf(stderr, "usage: soak COUNT [SEED]\n");
    return 2;
  }
  // Families that are slow to judge get a smaller share of the blocks.
  std::vector<size_t> schedule;
  for (size_t f = 0; f < poly_families.size(); ++f)
    schedule.insert(schedule.end(), poly_families[f].clustered ? 5 : 35, f);
  for (size_t f = 0; f < lens_families.size(); ++f)
    schedule.insert(schedule.end(), 2, poly_families.size() + f);

  std::vector<Tally> tallies(poly_families.size() + lens_families.size());
  const size_t blocks = (count + block - 1) / block;
#ifdef _OPENMP
#pragma omp parallel for schedule(dynamic, 16)
#endif
  for (size_t b = 0; b < blocks; ++b) {
    Random random(seed << 40U | b);
    const size_t f = schedule[b % schedule.size()];
    const int kind = random.integer(0, 3);
    if (f >= poly_families.size())
      soak_lenses(tallies[f], lens_families[f - poly_families.size()], random);
    else if (kind < 2)
      soak_singles(tallies[f], poly_families[f], random);
    else
      soak_batch(tallies[f], poly_families[f], random, kind == 2);
  }

  size_t checked = 0, failed = 0;
  for (size_t f = 0; f < tallies.size(); ++f) {
    const bool is_poly = f < poly_families.size();
    std::printf("%-10s %-20s %10zu checked %6zu wrong\n", is_poly ? "polynomial" : "lens",
                is_poly ? poly_families[f].name : lens_families[f - poly_families.size()].name,
                tallies[f].checked.load(), tallies[f].failed.load());
    checked += tallies[f].checked;
    failed += tallies[f].failed;
  }
  std::printf("%s kernels, seed %zu: %zu checked, %zu wrong\n", cmplx_instruction_set(), seed,
              checked, failed);
  return failed == 0 ? 0 : 1;
}
