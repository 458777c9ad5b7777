// Prints the speed table of docs/speed.md, and checks every result that it times.
// Usage: speed [--only TEXT] [PEER.so ...]
#include <cmplx_roots_sg.h>

#include "bench/race.hpp"
#include "bench/tracks.hpp"
#include "support/lens_reference.hpp"

extern "C" void zroots_(const cmplx_t* poly, const int* degree, cmplx_t* roots, const int* polish);

namespace {

using namespace bench;

constexpr unsigned seed = 1;
constexpr size_t lens_count = 40000;
constexpr int yes = 1;

// For the lens, a job writes magnifications over the roots.
struct Row {
  const char* call;
  const Workload& workload;
  Target target;
  Job ours;
  std::function<Job(const Peer&)> theirs;
  std::function<size_t(const Roots&)> count_wrong = [&workload = workload](const Roots& roots) {
    return workload.count_wrong(roots);
  };
};

std::function<Job(const Peer&)> peer_gen(const Workload& w, bool path) {
  return [&w, path](const Peer& peer) -> Job {
    if (peer.roots_gen == nullptr) return {};
    return [&w, path, &peer](Roots& out) {
      w.each(out, path, [&](Complex* roots, const Complex* poly, int warm) {
        peer.roots_gen(roots, poly, &w.degree, &yes, &warm);
      });
    };
  };
}

std::function<Job(const Peer&)> peer_quintic(const Workload& w, bool path) {
  return [&w, path](const Peer& peer) -> Job {
    if (peer.roots_5 == nullptr) return {};
    return [&w, path, &peer](Roots& out) {
      int changed = 0;
      w.each(out, path, [&](Complex* roots, const Complex* poly, int warm) {
        peer.roots_5(roots, &changed, poly, &warm);
      });
    };
  };
}

Row quintic_row(const char* call, const Workload& w, bool path, Target target) {
  const auto ours = [&w, path](Roots& out) {
    bool changed = false;
    w.each(out, path, [&](Complex* roots, const Complex* poly, bool warm) {
      cmplx_roots_5(roots, &changed, poly, warm);
    });
  };
  return {call, w, target, ours, peer_quintic(w, path)};
}

Row gen_row(const char* call, const Workload& w, bool path, Target target) {
  const auto ours = [&w, path](Roots& out) {
    w.each(out, path, [&](Complex* roots, const Complex* poly, bool warm) {
      cmplx_roots_gen(roots, poly, w.degree, true, warm);
    });
  };
  return {call, w, target, ours, peer_gen(w, path)};
}

Row zroots_row(const Workload& w, Target target) {
  const auto job = [&w](decltype(Peer::zroots) zroots) -> Job {
    if (zroots == nullptr) return {};
    return [&w, zroots](Roots& out) {
      w.each(out, false, [&](Complex* roots, const Complex* poly, bool /*warm*/) {
        zroots(poly, &w.degree, roots, &yes);
      });
    };
  };
  return {"`zroots`, F77 double", w, target, job(zroots_),
          [job](const Peer& peer) { return job(peer.zroots); }};
}

Row solve_row(const Workload& w, Target target) {
  return {"`cmplx_roots_solve`", w, target, solve_job(w), peer_gen(w, false)};
}

Row batch_row(const char* call, const Workload& w, bool path, Target target) {
  return {call, w, target, batch_job(w, path ? CMPLX_ROOTS_PATH : 0),
          w.degree == 5 ? peer_quintic(w, path) : peer_gen(w, path)};
}

Row lens_row(const Workload& w, const std::vector<Track>& tracks, Target target) {
  const auto values = [](Roots& out) { return reinterpret_cast<double*>(out.data()); };
  const auto ours = [&tracks, values](Roots& out) {
    double* next = values(out);
    for (const Track& track : tracks) {
      cmplx_lens_magnification(next, nullptr, track.sources.data(), track.sources.size(), track.s,
                               track.q, 1);
      next += track.sources.size();
    }
  };
  const auto theirs = [&tracks, values](const Peer& peer) -> Job {
    if (peer.magnification == nullptr) return {};
    return [&tracks, &peer, values](Roots& out) {
      double* next = values(out);
      for (const Track& track : tracks)
        for (const Complex& source : track.sources)
          *next++ = peer.magnification(track.s, track.q, source.real(), source.imag());
    };
  };
  const auto count_wrong = [&tracks](const Roots& out) {
    const auto* next = reinterpret_cast<const double*>(out.data());
    size_t wrong = 0;
    for (const Track& track : tracks) {
      for (const Complex& source : track.sources) {
        const support::TrueBrightness truth = support::true_brightness({track.s, track.q, source});
        wrong += support::judge_brightness(truth, *next++, truth.image_count).empty() ? 0 : 1;
      }
    }
    return wrong;
  };
  return {"`cmplx_lens_magnification`", w, target, ours, theirs, count_wrong};
}

// Returns how many of our results were wrong.
size_t run(const Row& row, const std::vector<Peer>& peers) {
  const Workload& w = row.workload;
  std::vector<Job> jobs{baseline_job(w), row.ours};
  for (const Peer& peer : peers) jobs.push_back(row.theirs(peer));
  const Race race(w, jobs);
  const size_t wrong = row.count_wrong(race.outputs[1]);
  std::printf("| %s | %s | %.0f | %.0f |", row.call, w.name, race.nanoseconds(0),
              race.nanoseconds(1));
  print_ratio(race.ratio(1), wrong, row.target);
  for (size_t j = 2; j < jobs.size(); ++j)
    print_peer(race, j, jobs[j] ? row.count_wrong(race.outputs[j]) : 0);
  end_row();
  return wrong;
}

size_t run_table(const Options& options) {
  const Workload cold{"lens cold", 5, yardstick::lens_cold(lens_count, seed)},
      path{"lens path", 5, yardstick::lens_path(lens_count, seed)};
  const Workload ten{"random, degree 10", 10, yardstick::random_polys(10, 10000, seed)},
      hundred{"random, degree 100", 100, yardstick::random_polys(100, 100, seed)};
  const std::vector<Track> tracks = lens_tracks(lens_count / track_length, seed);
  const Row rows[] = {
      quintic_row("`cmplx_roots_5`, cold", cold, false, {9, 14}),
      quintic_row("`cmplx_roots_5`, `polish_only`", path, true, {18, 30}),
      gen_row("`cmplx_roots_gen`, cold", cold, false, {8, 12}),
      gen_row("`cmplx_roots_gen`, warm", path, true, {12, 25}),
      gen_row("`cmplx_roots_gen`, cold", ten, false, {8, 14}),
      zroots_row(cold, {7, 11}),
      solve_row(hundred, {14, 30}),
      batch_row("`cmplx_roots_batch`", cold, false, {32, 60}),
      batch_row("`cmplx_roots_batch`, `PATH`", path, true, {55, 110}),
      batch_row("`cmplx_roots_batch`", ten, false, {28, 55}),
      lens_row(path, tracks, {25, 60}),
  };
  print_header({"call", "workload", "baseline, ns", "ours, ns", "ratio", "must", "aim"},
               options.peers);
  size_t wrong = 0;
  for (const Row& row : rows)
    if (options.selects(row.call)) wrong += run(row, options.peers);
  return wrong;
}

}  // namespace

int main(int argc, char** argv) { return run_benchmark(argc, argv, run_table); }
