// Prints the table of docs/speed.md for a space survey's light curves, and checks every result that
// it times. The targets are for release 1.2's library as a peer.
// Usage: survey_speed [--only TEXT] [PEER.so ...]
#include "bench/race.hpp"
#include "bench/roman.hpp"

namespace {

using namespace bench;
using yardstick::Curve;
using Results = std::vector<std::vector<double>>;

constexpr double tolerance = 1e-4;

struct Row {
  const char* name;
  double least_q, greatest_q;
  double farther;  // Each source is moved this far out.
  bool has_gradients;
  Target target;
};

std::vector<Curve> curves_of(const Row& row) {
  std::vector<Curve> curves = yardstick::roman_events(10, row.least_q, row.greatest_q, 1);
  for (Curve& curve : curves)
    for (Complex& source : curve.sources) source *= 1 + row.farther / std::abs(source);
  return curves;
}

size_t time_row(const Row& row, const std::vector<Peer>& peers) {
  const std::vector<Curve> curves = curves_of(row);
  const size_t count = curves[0].sources.size();
  Results separations;
  for (const Curve& curve : curves) separations.emplace_back(count, curve.s);
  std::vector<Results> results(2 + peers.size(), separations);
  std::vector<double> gradients(6 * count);
  const auto job = [&](size_t index, const Peer& peer, double allowed) {
    return [&, index, allowed] {
      for (size_t c = 0; c < curves.size(); ++c) {
        const Curve& curve = curves[c];
        double* out = results[index][c].data();
        if (peer.lens_model != nullptr)
          peer.lens_model(out, row.has_gradients ? gradients.data() : nullptr, nullptr, nullptr,
                          curve.sources.data(), separations[c].data(), count, curve.q, curve.rho, 0,
                          allowed, 1);
        else
          peer.binary_discs(out, curve.sources.data(), count, curve.s, curve.q, curve.rho, 0,
                            allowed);
      }
    };
  };
  Peer ours{"ours"};
  ours.lens_model = cmplx_lens_model;
  job(0, ours, 1e-3 * tolerance)();
  std::vector<std::function<void()>> jobs{job(1, ours, tolerance)};
  for (size_t p = 0; p < peers.size(); ++p) jobs.emplace_back(job(2 + p, peers[p], tolerance));
  const std::vector<double> seconds = yardstick::best_seconds(jobs);

  size_t wrong = 0;
  for (size_t c = 0; c < curves.size(); ++c)
    for (size_t i = 0; i < count; ++i)
      wrong += std::abs(results[1][c][i] / results[0][c][i] - 1) < tolerance ? 0 : 1;
  std::printf("| %s | %.1f%s | %g | %g |", row.name,
              1e9 * seconds[0] / static_cast<double>(curves.size() * count),
              wrong > 0 ? " WRONG" : "", row.target.must, row.target.aim);
  for (size_t p = 0; p < peers.size(); ++p) {
    const double ratio = seconds[1 + p] / seconds[0];
    std::printf(
        " %.2f times ours%s |", ratio,
        peers[p].is_earlier_release() && row.target.is_missed_by(ratio) ? " (misses must)" : "");
  }
  end_row();
  return wrong;
}

size_t run_tables(const Options& options) {
  const Row rows[] = {{"Roman planets", 1e-5, 1e-3, 0, false, {1.7, 4}},
                      {"Roman stars", 0.05, 1, 0, false, {1.7, 4}},
                      {"Roman planets, with gradients", 1e-5, 1e-3, 0, true, {1.3, 3}},
                      {"Roman planets, 8 radii farther out", 1e-5, 1e-3, 8, false, {4, 10}},
                      {"Roman stars, 8 radii farther out", 0.05, 1, 8, false, {4, 10}}};
  for (const Peer& peer : options.peers)
    if (peer.binary_discs == nullptr) throw std::runtime_error(peer.name + " lacks binary_discs");
  print_header({"light curve", "ns", "must", "aim"}, options.peers);
  size_t wrong = 0;
  for (const Row& row : rows)
    if (options.selects(row.name)) wrong += time_row(row, options.peers);
  return wrong;
}

}  // namespace

int main(int argc, char** argv) { return run_benchmark(argc, argv, run_tables); }
