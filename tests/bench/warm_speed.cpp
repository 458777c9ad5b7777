// Prints the tables of docs/speed.md for starting values, and checks every result that it times.
// Usage: warm_speed [--only TEXT] [PEER.so ...]
#include <cmplx_roots_sg.h>

#include "bench/race.hpp"
#include "bench/warm.hpp"

namespace {

using namespace bench;

constexpr unsigned seed = 1;
constexpr int yes = 1;

// Each call starts from the roots of the one before.
template <class Solve>
Job chained(const Workload& w, Solve solve) {
  return [&w, solve](Roots& out) { w.each(out, true, solve); };
}

// The roots break the contract, or one has left the place of a good start. start(i) is row i's.
template <class Start>
size_t count_wrong(const Workload& w, const Roots& roots, Start start) {
  size_t wrong = w.count_wrong(roots);
  for (size_t i = 0; i < w.count(); ++i) {
    const Complex *from = start(i), *to = &roots[i * w.length()];
    if (from == nullptr) continue;
    wrong += support::judge_places({from, from + w.degree}, {to, to + w.degree}).empty() ? 0 : 1;
  }
  return wrong;
}

size_t time_rims(const Workload& w, const std::vector<Peer>& peers) {
  enum { baseline, cold, general, quintic, cold_batch, path, first_peer };
  std::vector<Job> jobs{
      baseline_job(w),
      singles(w, [](Complex* roots,
                    const Complex* poly) { cmplx_roots_gen(roots, poly, 5, true, false); }),
      chained(w, [](Complex* roots, const Complex* poly,
                    bool warm) { cmplx_roots_gen(roots, poly, 5, true, warm); }),
      chained(w,
              [](Complex* roots, const Complex* poly, bool warm) {
                bool changed = false;
                cmplx_roots_5(roots, &changed, poly, warm);
              }),
      batch_job(w, 0),
      batch_job(w, CMPLX_ROOTS_PATH)};
  for (const Peer& peer : peers)
    jobs.push_back(peer.roots_gen == nullptr
                       ? Job{}
                       : chained(w, [&](Complex* roots, const Complex* poly, int warm) {
                           peer.roots_gen(roots, poly, &w.degree, &yes, &warm);
                         }));
  const Race race(w, jobs);
  const auto wrong_in_chain = [&](size_t job) {
    const Roots& out = race.outputs[job];
    return count_wrong(w, out, [&](size_t i) { return i > 0 ? &out[5 * (i - 1)] : nullptr; });
  };
  const size_t wrong[] = {wrong_in_chain(general), w.count_wrong(race.outputs[quintic]),
                          wrong_in_chain(path) + w.count_wrong(race.outputs[cold_batch]),
                          w.count_wrong(race.outputs[cold])};
  std::printf("| %s | %.0f | %.1f |", w.name, race.nanoseconds(baseline), race.ratio(cold));
  print_ratio(race.ratio(general), wrong[0], {7, 14});
  print_ratio(race.ratio(quintic), wrong[1], {7, 14});
  std::printf(" %.0f |", race.nanoseconds(cold_batch));
  print_ratio(race.seconds[path] / race.seconds[cold_batch], wrong[2], {4, 1.5});
  for (size_t j = first_peer; j < jobs.size(); ++j)
    print_peer(race, j, jobs[j] ? w.count_wrong(race.outputs[j]) : 0);
  end_row();
  return wrong[0] + wrong[1] + wrong[2] + wrong[3];
}

size_t time_spoiled(int degree, double share) {
  const auto count = static_cast<size_t>(degree <= 32 ? 60000 / degree : 100);
  const Workload w{"random", degree, yardstick::random_polys(degree, count, seed)};
  const Roots starts = yardstick::spoiled_roots(w.polys, degree, share, seed + 1);
  const Race race(w, {solve_job(w), solve_job(w, CMPLX_ROOTS_WARM, &starts), batch_job(w, 0),
                      batch_job(w, CMPLX_ROOTS_WARM, &starts)});
  const Target targets[] = {share <= 0.001 ? Target{1, 0.5} : Target{1.7, 1.2}, {4, 1.5}};
  size_t all_wrong = 0;
  std::printf("| %d | %g |", degree, share);
  for (const size_t cold : {0U, 2U}) {
    const size_t wrong =
        w.count_wrong(race.outputs[cold]) +
        count_wrong(w, race.outputs[cold + 1], [&](size_t i) { return &starts[i * w.length()]; });
    std::printf(" %.0f |", race.nanoseconds(cold));
    print_ratio(race.seconds[cold + 1] / race.seconds[cold], wrong, targets[cold / 2]);
    all_wrong += wrong;
  }
  end_row();
  return all_wrong;
}

size_t run_tables(const Options& options) {
  size_t wrong = 0;
  if (options.selects("rims")) {
    constexpr size_t count = 40960;
    print_header(
        {"rims", "baseline, ns", "`cmplx_roots_gen`, cold", "warm", "must", "aim", "`polish_only`",
         "must", "aim", "cold batch, ns", "`PATH` over that", "must", "aim"},
        options.peers);
    for (const Workload& w :
         {Workload{"stars, on a caustic", 5, yardstick::lens_rims(count, 0.01, 1, false, seed)},
          Workload{"planets, on a caustic", 5,
                   yardstick::lens_rims(count, 1e-6, 1e-3, false, seed)},
          Workload{"planets, central", 5, yardstick::lens_rims(count, 1e-6, 1e-3, true, seed)}})
      wrong += time_rims(w, options.peers);
  }
  print_header({"degree", "starts spoiled by", "cold call, ns", "`WARM` over that", "must", "aim",
                "cold batch, ns", "`WARM` over that", "must", "aim"});
  for (const int degree : {3, 5, 10, 24, 100})
    if (options.selects("spoiled " + std::to_string(degree) + "."))
      for (const double share : {0.001, 0.03, 0.1, 0.3, 1.0}) wrong += time_spoiled(degree, share);
  return wrong;
}

}  // namespace

int main(int argc, char** argv) { return run_benchmark(argc, argv, run_tables); }
