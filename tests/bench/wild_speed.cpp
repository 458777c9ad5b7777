// Prints the tables of docs/speed.md for polynomials as users have them, and checks every result
// that it times. Usage: wild_speed [--only TEXT] [PEER.so ...]
#include <cmplx_roots_sg.h>

#include "bench/race.hpp"
#include "bench/wild.hpp"
#include "support/kinds.hpp"

extern "C" void zroots_(const cmplx_t* poly, const int* degree, cmplx_t* roots, const int* polish);
extern "C" void cmplx_roots_gen_(cmplx_t* roots, const cmplx_t* poly, const int* degree,
                                 const int* polish, const int* warm);
extern "C" void cmplx_roots_5_(cmplx_t* roots, int* changed, const cmplx_t* poly,
                               const int* polish_only);

namespace {

using namespace bench;

constexpr unsigned seed = 1;
constexpr int yes = 1, no = 0;

struct Row {
  Workload workload;
  Target solve{}, batch{};
};

size_t count_at(int degree) { return static_cast<size_t>(20000 / degree); }

std::vector<Row> rows() {
  const auto wild = [](const char* kind, int degree) {
    return Workload{kind, degree, yardstick::wild_polys(kind, degree, count_at(degree), seed)};
  };
  std::vector<Row> all{
      {wild("zero root", 5), {7, 12}, {30, 55}},   {wild("spread", 5), {7, 12}, {25, 45}},
      {wild("large units", 5), {9, 14}, {35, 60}}, {wild("small units", 10), {8, 12}, {25, 55}},
      {wild("close pair", 5), {5, 10}, {12, 35}},  {wild("double root", 4), {4, 10}, {10, 35}},
      {wild("all real", 10), {3.5, 6}, {12, 25}},  {wild("off centre", 10), {2.5, 5}, {4, 12}},
      {wild("planets", 10), {5, 10}, {16, 40}},    {wild("planets", 17), {3.5, 8}, {8, 25}},
      {wild("filter", 16), {8, 14}, {24, 50}},     {wild("square", 12), {8, 12}, {28, 55}}};
  for (const support::Kind& kind : support::own_kinds) {
    support::Random random(seed);
    Workload w{kind.name, kind.degree, {}};
    while (w.count() < count_at(kind.degree))
      for (const Complex& a : kind.draw(random, kind.degree)) w.polys.push_back(a);
    all.push_back({w});
  }
  return all;
}

// Cold if there are no starts.
Job gen_job(const Workload& w, decltype(Peer::roots_gen) gen, const Roots* starts = nullptr) {
  if (gen == nullptr) return {};
  return singles(
      w,
      [&w, gen, starts](Complex* roots, const Complex* poly) {
        gen(roots, poly, &w.degree, &yes, starts != nullptr ? &yes : &no);
      },
      starts);
}

Job quintic_job(const Workload& w, decltype(Peer::roots_5) roots_5, const Roots* starts) {
  if (roots_5 == nullptr || w.degree != 5) return {};
  return singles(
      w,
      [roots_5, starts](Complex* roots, const Complex* poly) {
        int changed = 0;
        roots_5(roots, &changed, poly, starts != nullptr ? &yes : &no);
      },
      starts);
}

size_t time_new_calls(const Row& row, const std::vector<Peer>& peers) {
  const Workload& w = row.workload;
  std::vector<Job> jobs{baseline_job(w), solve_job(w), batch_job(w)};
  for (const Peer& peer : peers) jobs.push_back(gen_job(w, peer.roots_gen));
  const Race race(w, jobs);
  std::printf("| %s | %d | %.0f |", w.name, w.degree, race.nanoseconds(0));
  const size_t wrong[] = {w.count_wrong(race.outputs[1]), w.count_wrong(race.outputs[2])};
  print_ratio(race.ratio(1), wrong[0], row.solve);
  print_ratio(race.ratio(2), wrong[1], row.batch);
  for (size_t j = 3; j < jobs.size(); ++j)
    print_peer(race, j, jobs[j] ? w.count_wrong(race.outputs[j]) : 0);
  end_row();
  return wrong[0] + wrong[1];
}

// Each cell is our ratio, and then each peer's for the same call. `zroots` stands beside their
// cold cmplx_roots_gen.
size_t time_legacy_calls(const Workload& w, const std::vector<Peer>& peers) {
  Roots own(w.count() * w.length());
  (w.degree == 5 ? quintic_job(w, cmplx_roots_5_, nullptr) : solve_job(w))(own);
  Roots near = own;
  support::Random random(seed);
  for (Complex& z : near) z *= 1.0 + random.in_square(1e-4);

  std::vector<Job> jobs{baseline_job(w)};
  const auto add_column = [&](const Job& ours, auto theirs) {
    jobs.push_back(ours);
    for (const Peer& peer : peers) jobs.push_back(theirs(peer));
  };
  const Roots* const all_starts[] = {nullptr, &near, &own};
  for (const Roots* starts : all_starts)
    add_column(gen_job(w, cmplx_roots_gen_, starts),
               [&](const Peer& peer) { return gen_job(w, peer.roots_gen, starts); });
  for (const Roots* starts : all_starts)
    add_column(quintic_job(w, cmplx_roots_5_, starts),
               [&](const Peer& peer) { return quintic_job(w, peer.roots_5, starts); });
  add_column(singles(w, [&w](Complex* roots,
                             const Complex* poly) { zroots_(poly, &w.degree, roots, &yes); }),
             [&](const Peer& peer) { return gen_job(w, peer.roots_gen); });

  const Race race(w, jobs);
  size_t wrong = 0;
  std::printf("| %s | %d |", w.name, w.degree);
  for (size_t j = 1; j < jobs.size(); j += 1 + peers.size()) {
    if (jobs[j]) {
      const size_t faults = w.count_wrong(race.outputs[j]);
      wrong += faults;
      std::printf(" %.1f%s", race.ratio(j), faults > 0 ? " WRONG" : "");
    }
    for (size_t p = j + 1; p <= j + peers.size(); ++p)
      if (jobs[p])
        std::printf(" / %.1f%s", race.ratio(p), race.ratio(j) < race.ratio(p) ? " (slower)" : "");
    std::printf(" |");
  }
  end_row();
  return wrong;
}

size_t time_high_degree() {
  constexpr int degree = 1000;
  constexpr size_t count = 3;
  const Workload random{"random", degree, yardstick::random_polys(degree, count, seed)};
  Workload squared{"the square of a random one", degree, {}};
  for (unsigned i = 0; i < count; ++i) {
    const yardstick::Polys half = yardstick::random_polys(degree / 2, 1, seed + i);
    for (const Complex& a : yardstick::product(half, half)) squared.polys.push_back(a);
  }
  const Workload wild{"square", degree, yardstick::wild_polys("square", degree, count, seed)};
  Workload binomials{"(1 + z)^1000", degree, {}};
  for (size_t i = 0; i < count; ++i)
    for (const Complex& a : support::from_roots(Roots(degree, -1.0))) binomials.polys.push_back(a);

  const Race race(
      random, {solve_job(random), solve_job(squared), solve_job(wild), solve_job(binomials)}, 3);
  const Row rows[] = {{squared, {12, 4}}, {wild, {80, 15}}, {binomials}};
  print_header({"degree 1,000", "ms", "times a random one's", "must", "aim"});
  size_t wrong = random.count_wrong(race.outputs[0]), j = 0;
  for (const Row& row : rows) {
    const size_t faults = row.workload.count_wrong(race.outputs[++j]);
    std::printf("| %s | %.1f |", row.workload.name, 1e-6 * race.nanoseconds(j));
    print_ratio(1 / race.ratio(j), faults, row.solve);
    end_row();
    wrong += faults;
  }
  return wrong;
}

size_t run_tables(const Options& options) {
  const std::vector<Row> all = rows();
  size_t wrong = 0;
  print_header({"kind", "degree", "baseline, ns", "`cmplx_roots_solve`", "must", "aim",
                "`cmplx_roots_batch`", "must", "aim"},
               options.peers);
  for (const Row& row : all)
    if (options.selects(std::string("new ") + row.workload.name))
      wrong += time_new_calls(row, options.peers);
  print_header({"kind", "degree", "gen, cold", "from near", "from its roots", "roots_5, cold",
                "from near", "from its roots", "`zroots`"});
  for (const Row& row : all)
    if (options.selects(std::string("legacy ") + row.workload.name))
      wrong += time_legacy_calls(row.workload, options.peers);
  return wrong + (options.selects("degree 1000") ? time_high_degree() : 0);
}

}  // namespace

int main(int argc, char** argv) { return run_benchmark(argc, argv, run_tables); }
