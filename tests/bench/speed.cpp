// Prints the speed table of docs/speed.md, and checks every result that it times.
// Usage: speed [--only TEXT] [PEER.so ...]
#include <cmplx_roots_sg.h>

#include <cstdio>
#include <cstring>

#include "bench/checked_workload.hpp"
#include "bench/peer.hpp"
#include "bench/tracks.hpp"
#include "bench/yardstick.hpp"
#include "support/lens_reference.hpp"

extern "C" void zroots_(const cmplx_t* poly, const int* degree, cmplx_t* roots, const int* polish);

namespace {

using bench::Peer;
using bench::Workload;
using support::Complex;
using support::Roots;

constexpr unsigned seed = 1;
constexpr size_t lens_count = 40000;
constexpr int yes = 1;

// It writes the roots, or for the lens the magnifications as real parts. Empty if there is none.
using Job = std::function<void(Roots&)>;

struct Row {
  const char* call;
  const Workload& workload;
  int must, aim;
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

Row quintic_row(const char* call, const Workload& w, bool path, int must, int aim) {
  const auto ours = [&w, path](Roots& out) {
    bool changed = false;
    w.each(out, path, [&](Complex* roots, const Complex* poly, bool warm) {
      cmplx_roots_5(roots, &changed, poly, warm);
    });
  };
  return {call, w, must, aim, ours, peer_quintic(w, path)};
}

Row gen_row(const char* call, const Workload& w, bool path, int must, int aim) {
  const auto ours = [&w, path](Roots& out) {
    w.each(out, path, [&](Complex* roots, const Complex* poly, bool warm) {
      cmplx_roots_gen(roots, poly, w.degree, true, warm);
    });
  };
  return {call, w, must, aim, ours, peer_gen(w, path)};
}

Row zroots_row(const Workload& w, int must, int aim) {
  const auto job = [&w](decltype(Peer::zroots) zroots) -> Job {
    if (zroots == nullptr) return {};
    return [&w, zroots](Roots& out) {
      w.each(out, false, [&](Complex* roots, const Complex* poly, bool /*warm*/) {
        zroots(poly, &w.degree, roots, &yes);
      });
    };
  };
  return {"`zroots`, F77 double", w, must, aim, job(zroots_), [job](const Peer& peer) {
            return job(peer.zroots);
          }};
}

Row solve_row(const Workload& w, int must, int aim) {
  const auto ours = [&w](Roots& out) {
    w.each(out, false, [&](Complex* roots, const Complex* poly, bool /*warm*/) {
      cmplx_roots_solve(roots, nullptr, poly, w.degree, 0);
    });
  };
  return {"`cmplx_roots_solve`", w, must, aim, ours, peer_gen(w, false)};
}

Row batch_row(const char* call, const Workload& w, bool path, int must, int aim) {
  const auto ours = [&w, path](Roots& out) {
    cmplx_roots_batch(out.data(), nullptr, w.polys.data(), w.degree, w.count(),
                      path ? CMPLX_ROOTS_PATH : 0, 1);
  };
  return {call, w, must, aim, ours, w.degree == 5 ? peer_quintic(w, path) : peer_gen(w, path)};
}

Row lens_row(const Workload& w, const std::vector<bench::Track>& tracks, int must, int aim) {
  const auto values = [](Roots& out) { return reinterpret_cast<double*>(out.data()); };
  const auto ours = [&tracks, values](Roots& out) {
    double* next = values(out);
    for (const bench::Track& track : tracks) {
      cmplx_lens_magnification(next, nullptr, track.sources.data(), track.sources.size(), track.s,
                               track.q, 1);
      next += track.sources.size();
    }
  };
  const auto theirs = [&tracks, values](const Peer& peer) -> Job {
    if (peer.magnification == nullptr) return {};
    return [&tracks, &peer, values](Roots& out) {
      double* next = values(out);
      for (const bench::Track& track : tracks)
        for (const Complex& source : track.sources)
          *next++ = peer.magnification(track.s, track.q, source.real(), source.imag());
    };
  };
  const auto count_wrong = [&tracks](const Roots& out) {
    const auto* next = reinterpret_cast<const double*>(out.data());
    size_t wrong = 0;
    for (const bench::Track& track : tracks) {
      for (const Complex& source : track.sources) {
        const support::TrueBrightness truth = support::true_brightness({track.s, track.q, source});
        wrong += support::judge_brightness(truth, *next++, truth.image_count).empty() ? 0 : 1;
      }
    }
    return wrong;
  };
  return {"`cmplx_lens_magnification`", w, must, aim, ours, theirs, count_wrong};
}

// Returns how many of our results were wrong.
size_t run(const Row& row, const std::vector<Peer>& peers) {
  const Workload& w = row.workload;
  const Job baseline = [&](Roots& out) {
    w.each(out, false, [&](Complex* roots, const Complex* poly, bool /*warm*/) {
      bench::solve_by_baseline(roots, poly, w.degree);
    });
  };
  std::vector<Job> jobs{baseline, row.ours};
  for (const Peer& peer : peers) jobs.push_back(row.theirs(peer));
  std::vector<Roots> outputs(jobs.size(), Roots(w.count() * w.length()));
  std::vector<std::function<void()>> timed;
  for (size_t j = 0; j < jobs.size(); ++j)
    timed.emplace_back([&, j] {
      if (jobs[j]) jobs[j](outputs[j]);
    });
  const std::vector<double> seconds = yardstick::best_seconds(timed);

  const size_t wrong = row.count_wrong(outputs[1]);
  const double ratio = seconds[0] / seconds[1], count = static_cast<double>(w.count());
  std::printf("| %s | %s | %.0f | %.0f | %.1f%s%s | %d | %d |", row.call, w.name,
              1e9 * seconds[0] / count, 1e9 * seconds[1] / count, ratio,
              ratio < row.must ? " (under must)" : "", wrong > 0 ? " WRONG" : "", row.must,
              row.aim);
  for (size_t j = 2; j < jobs.size(); ++j) {
    if (jobs[j])
      std::printf(" %.1f (%.1f%% right) |", seconds[0] / seconds[j],
                  100 - 100 * static_cast<double>(row.count_wrong(outputs[j])) / count);
    else
      std::printf(" |");
  }
  std::printf("\n");
  std::fflush(stdout);
  return wrong;
}

size_t run_table(const std::vector<Peer>& peers, const std::string& only) {
  const Workload cold{"lens cold", 5, yardstick::lens_cold(lens_count, seed)},
      path{"lens path", 5, yardstick::lens_path(lens_count, seed)};
  const Workload ten{"random, degree 10", 10, yardstick::random_polys(10, 10000, seed)},
      hundred{"random, degree 100", 100, yardstick::random_polys(100, 100, seed)};
  const std::vector<bench::Track> tracks =
      bench::lens_tracks(lens_count / bench::track_length, seed);
  const Row rows[] = {
      quintic_row("`cmplx_roots_5`, cold", cold, false, 9, 14),
      quintic_row("`cmplx_roots_5`, `polish_only`", path, true, 18, 30),
      gen_row("`cmplx_roots_gen`, cold", cold, false, 8, 12),
      gen_row("`cmplx_roots_gen`, warm", path, true, 12, 25),
      gen_row("`cmplx_roots_gen`, cold", ten, false, 8, 14),
      zroots_row(cold, 7, 11),
      solve_row(hundred, 14, 30),
      batch_row("`cmplx_roots_batch`", cold, false, 32, 60),
      batch_row("`cmplx_roots_batch`, `PATH`", path, true, 55, 110),
      batch_row("`cmplx_roots_batch`", ten, false, 28, 55),
      lens_row(path, tracks, 25, 60),
  };
  std::printf("Kernels: %s. A ratio is the baseline's time over the solver's.\n\n",
              cmplx_instruction_set());
  std::printf("| call | workload | baseline, ns | ours, ns | ratio | must | aim |");
  for (const Peer& peer : peers) std::printf(" %s |", peer.name.c_str());
  std::printf("\n|");
  for (size_t column = 0; column < 7 + peers.size(); ++column) std::printf(" --- |");
  std::printf("\n");
  size_t wrong = 0;
  for (const Row& row : rows)
    if (std::strstr(row.call, only.c_str()) != nullptr) wrong += run(row, peers);
  return wrong;
}

}  // namespace

int main(int argc, char** argv) try {
  std::vector<Peer> peers;
  std::string only;
  for (int i = 1; i < argc; ++i) {
    if (std::strcmp(argv[i], "--only") == 0 && i + 1 < argc)
      only = argv[++i];
    else
      peers.push_back(bench::load_peer(argv[i]));
  }
  const size_t wrong = run_table(peers, only);
  std::printf("\n%zu of our results broke the contract.\n", wrong);
  return wrong == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "speed: %s\n", error.what());
  return 2;
}
