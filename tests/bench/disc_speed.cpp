// Prints the tables of docs/speed.md for finite sources and multiple lenses, and checks every
// result that it times. Usage: disc_speed [--only TEXT] [PEER.so ...]
#include <cmplx_roots_sg.h>

#include "bench/race.hpp"
#include "bench/roman.hpp"
#include "support/disc_families.hpp"
#include "support/multilens_calls.hpp"

namespace {

using namespace bench;
using yardstick::Curve;
using Curves = std::vector<Curve>;
using Results = std::vector<std::vector<double>>;

// 200 points over 40 radii, through the middle of a close binary's upper caustic.
Curves far_caustic(double s, double q, double rho) {
  const Complex middle =
      Complex((1 - q) * (s - 1 / s), 2 * std::sqrt(q) * std::sqrt(1 - s * s) / s) / (1 + q);
  Curve curve{s, q, rho, {-s * q / (1 + q), s / (1 + q)}, {1 / (1 + q), q / (1 + q)}, {}};
  for (int i = 0; i < 200; ++i) curve.sources.push_back(middle + 0.2 * rho * (i - 99.5));
  return {curve};
}

// The slowest that we know of, for its gradient.
Curves hard_disc() {
  return {{0.6084212793846503,
           41886.47978778208,
           0.005050336727289351,
           {},
           {},
           {{-0.0009982645713742344, -0.0033730324578188247}}}};
}

struct Row {
  const char* workload;
  int lenses;
  bool has_size;
  double gamma, tolerance;
  double peer_cost;  // VBMicrolensing's, in baseline quintics.
  Target target;
  double least_of_release = 0.75;  // Of release 1.2's speed, whose estimates were not sound.

  std::string source() const {
    return !has_size   ? "point"
           : gamma > 0 ? "Γ = " + std::to_string(gamma).substr(0, 3)
                       : "uniform";
  }
  std::string name() const { return workload + (" " + std::to_string(lenses)) + " " + source(); }
  double rho(const Curve& curve) const { return has_size ? curve.rho : 0; }

  Curves curves() const {
    const std::string kind = workload;
    if (kind == "crossing") return yardstick::crossings(lenses, 30, 1);
    if (kind == "far caustic, s = 0.06") return far_caustic(0.06, 0.1, 0.003);
    if (kind == "far caustic, s = 0.1") return far_caustic(0.1, 0.02, 0.006);
    if (kind == "far caustic, s = 0.15") return far_caustic(0.15, 0.01, 0.01);
    if (kind == "giant") return yardstick::giants(30, 1);
    if (kind == "hard disc") return hard_disc();
    return kind == "survey" ? yardstick::surveys(lenses, 15, 1)
                            : yardstick::discs_alone(lenses, 300, 1);
  }
};

Results results_for(const Curves& curves) {
  Results results;
  for (const Curve& curve : curves) results.emplace_back(curve.sources.size());
  return results;
}

void ours(double* out, const Curve& c, const Row& row) {
  if (row.lenses == 2)
    cmplx_lens_disc(out, nullptr, c.sources.data(), c.sources.size(), c.s, c.q, row.rho(c),
                    row.gamma, row.tolerance, 1);
  else
    cmplx_multilens_disc(out, nullptr, c.sources.data(), c.sources.size(), c.positions.data(),
                         c.masses.data(), row.lenses, row.rho(c), row.gamma, row.tolerance, 1);
}

void theirs(const Peer& peer, double* out, const Curve& c, const Row& row) {
  if (row.lenses == 2)
    peer.binary_discs(out, c.sources.data(), c.sources.size(), c.s, c.q, row.rho(c), row.gamma,
                      row.tolerance);
  else
    peer.multilens_discs(out, c.sources.data(), c.sources.size(), c.positions.data(),
                         c.masses.data(), row.lenses, row.rho(c), row.gamma, row.tolerance);
}

template <class Call>
std::function<void()> each_curve(const Curves& curves, Results& results, Call call) {
  return [&curves, &results, call] {
    for (size_t i = 0; i < curves.size(); ++i) call(results[i].data(), curves[i]);
  };
}

// Our results at a far finer tolerance point to each curve's worst source, and the tests' reference
// measures the error there. It judges every point source itself.
double worst_error(const Row& row, const Curves& curves, const Results& found,
                   const Results& finer) {
  double worst = 0;
  for (size_t c = 0; c < curves.size(); ++c) {
    const Curve& curve = curves[c];
    const auto note = [&](size_t i, double truth) {
      const double error = std::abs(found[c][i] / truth - 1);
      worst = std::max(worst, std::isnan(error) ? 1 : error);
    };
    size_t suspect = 0;
    const auto gap = [&](size_t i) { return std::abs(found[c][i] / finer[c][i] - 1); };
    for (size_t i = 0; i < curve.sources.size(); ++i)
      if (!(gap(i) <= gap(suspect))) suspect = i;
    if (row.has_size && gap(suspect) < worst) continue;
    support::PointMasses masses;
    for (size_t k = 0; k < curve.masses.size(); ++k)
      masses.push_back({curve.positions[k], curve.masses[k]});
    support::TrueLens lens(masses);
    if (row.has_size)
      note(suspect, lens.magnification({curve.sources[suspect], curve.rho, row.gamma},
                                       row.tolerance * 1e-3));
    for (size_t i = 0; !row.has_size && i < curve.sources.size(); ++i)
      note(i, lens.point(curve.sources[i]).magnification);
  }
  return worst;
}

size_t time_row(const Row& row, const std::vector<Peer>& peers) {
  const Curves curves = row.curves();
  const Workload quintics{"lens cold", 5, yardstick::lens_cold(3000, 1)};
  Roots roots(quintics.count() * 5);
  std::vector<Results> results(2 + peers.size(), results_for(curves));
  Row finer = row;
  finer.tolerance *= 1e-3;
  each_curve(curves, results[0], [&](double* out, const Curve& c) { ours(out, c, finer); })();
  std::vector<std::function<void()>> jobs{
      [&] { baseline_job(quintics)(roots); },
      each_curve(curves, results[1], [&](double* out, const Curve& c) { ours(out, c, row); })};
  for (size_t p = 0; p < peers.size(); ++p)
    jobs.push_back(each_curve(curves, results[2 + p], [&, p](double* out, const Curve& c) {
      theirs(peers[p], out, c, row);
    }));
  const std::vector<double> seconds = yardstick::best_seconds(jobs, peers.empty() ? 7 : 3);

  const auto sources = static_cast<double>(curves.size() * curves[0].sources.size());
  const double each = seconds[1] / sources,
               error = worst_error(row, curves, results[1], results[0]);
  const size_t wrong = error <= (row.has_size ? row.tolerance : 1e-9) ? 0 : 1;
  std::printf("| %s | %d | %s | %g | %.3f | %.1e |", row.workload, row.lenses, row.source().c_str(),
              row.tolerance, 1e6 * each, error);
  print_ratio(row.peer_cost * seconds[0] / static_cast<double>(quintics.count()) / each, wrong,
              row.target);
  for (size_t p = 0; p < peers.size(); ++p) {
    const double ratio = seconds[2 + p] / seconds[1];
    std::printf(
        " %.2f times ours%s, worst error %.1e |", ratio,
        peers[p].is_earlier_release() && ratio < row.least_of_release ? " (misses must)" : "",
        worst_error(row, curves, results[2 + p], results[0]));
  }
  end_row();
  return wrong;
}

// cmplx_lens_model over cmplx_lens_disc. It counts the results that differ by more than both
// tolerances from those of a call for each source. The row's target is for the gradients.
size_t time_model(const Row& row) {
  const Curves curves = row.curves();
  const size_t count = curves[0].sources.size();
  std::vector<Results> results(4, results_for(curves));
  std::vector<double> gradients(6 * count);
  Roots centroids(count);
  Results steady, drifting;
  for (const Curve& c : curves) {
    steady.emplace_back(count, c.s);
    drifting.push_back(steady.back());
    for (size_t i = 0; i < count; ++i)
      drifting.back()[i] *= 1 + 0.01 * (static_cast<double>(i) / static_cast<double>(count) - 0.5);
  }
  const auto model = [&](size_t job, const Results& separations, bool all) {
    return each_curve(curves, results[job], [&, all](double* out, const Curve& c) {
      cmplx_lens_model(out, all ? gradients.data() : nullptr, all ? centroids.data() : nullptr,
                       nullptr, c.sources.data(),
                       separations[static_cast<size_t>(&c - curves.data())].data(), count, c.q,
                       row.rho(c), row.gamma, row.tolerance, 1);
    });
  };
  const std::vector<double> seconds = yardstick::best_seconds(
      {each_curve(curves, results[0], [&](double* out, const Curve& c) { ours(out, c, row); }),
       model(1, steady, false), model(2, steady, true), model(3, drifting, false)},
      row.tolerance < 1e-3 ? 2 : 7);
  size_t wrong = 0;
  for (size_t c = 0; c < curves.size(); ++c) {
    for (size_t i = 0; i < count; ++i) {
      double moved = 0;
      cmplx_lens_disc(&moved, nullptr, &curves[c].sources[i], 1, drifting[c][i], curves[c].q,
                      row.rho(curves[c]), row.gamma, row.tolerance, 1);
      for (size_t job = 1; job < 4; ++job)
        wrong += std::abs(results[job][c][i] / (job == 3 ? moved : results[0][c][i]) - 1) <=
                         2 * row.tolerance
                     ? 0
                     : 1;
    }
  }
  std::printf("| %s | %s | %g | %.2f |", row.workload, row.source().c_str(), row.tolerance,
              seconds[1] / seconds[0]);
  print_ratio(seconds[2] / seconds[0], wrong, row.target);
  print_ratio(seconds[3] / seconds[0], wrong, {3, 1.5});
  end_row();
  return wrong;
}

// Returns 1 if the slowest breaks the manual's promise.
size_t time_extremes() {
  constexpr int draws = 100;
  constexpr double promised_seconds = 0.1;
  support::Random random(1);
  double slowest = 0;
  for (int draw = 0; draw < draws; ++draw) {
    const support::ExtremeScene scene = support::draw_extreme(random);
    const support::MassArrays lens(scene.masses);
    std::vector<double> found(scene.sources.size());
    const auto call = [&] {
      cmplx_multilens_disc(found.data(), nullptr, scene.sources.data(), found.size(),
                           lens.positions.data(), lens.masses.data(), lens.count, scene.rho,
                           scene.gamma, 1e-3, 1);
    };
    slowest = std::max(slowest,
                       yardstick::best_seconds({call}, 2)[0] / static_cast<double>(found.size()));
  }
  std::printf(
      "\nThe slowest of %d lenses far out of range took %.3f s a source, and must take under %g.\n",
      draws, slowest, promised_seconds);
  return slowest < promised_seconds ? 0 : 1;
}

size_t run_tables(const Options& options) {
  const Row rows[] = {{"crossing", 2, true, 0, 1e-3, 23, {10, 30}, 0.8},
                      {"crossing", 2, true, 0.5, 1e-3, 131, {15, 50}},
                      {"crossing", 2, true, 0, 1e-5, 76, {15, 40}},
                      {"survey", 2, true, 0.5, 1e-3, 5.4, {12, 40}},
                      {"alone", 2, true, 0, 1e-3, 52, {5, 15}},
                      {"alone", 2, true, 0.5, 1e-3, 978, {10, 40}},
                      {"survey", 3, false, 0, 1e-3, 1.9, {12, 40}},
                      {"survey", 4, false, 0, 1e-3, 5.1, {12, 40}},
                      {"crossing", 3, true, 0, 1e-3, 107, {8, 25}},
                      {"far caustic, s = 0.06", 2, true, 0.5, 1e-3, 3.3, {3, 15}},
                      {"far caustic, s = 0.1", 2, true, 0.5, 1e-3, 3.3, {3, 15}},
                      {"far caustic, s = 0.15", 2, true, 0.5, 1e-3, 4.1, {3, 15}}};
  for (const Peer& peer : options.peers)
    if (peer.binary_discs == nullptr || peer.multilens_discs == nullptr)
      throw std::runtime_error(peer.name + " lacks binary_discs or multilens_discs");
  size_t wrong = 0;
  print_header({"workload", "lenses", "source", "tolerance", "µs", "worst error",
                "by VBMicrolensing's listed cost", "must", "aim"},
               options.peers);
  for (const Row& row : rows)
    if (options.selects("disc " + row.name())) wrong += time_row(row, options.peers);
  print_header({"`cmplx_lens_model` over `cmplx_lens_disc`", "source", "tolerance",
                "equal separations", "gradients and centroids", "must", "aim", "drift", "must",
                "aim"});
  const Row model_rows[] = {
      {"crossing", 2, true, 0, 1e-3, 0, {3, 1.5}}, {"crossing", 2, true, 0.5, 1e-3, 0, {3, 1.5}},
      {"crossing", 2, true, 0, 1e-6, 0, {5, 3}},   {"crossing", 2, true, 0.5, 1e-6, 0, {5, 2}},
      {"giant", 2, true, 0.4, 1e-3, 0, {6, 3}},    {"hard disc", 2, true, 0.4, 1e-8, 0, {10, 3}},
      {"survey", 2, true, 0, 1e-3, 0, {2.5, 1.5}}, {"survey", 2, true, 0.5, 1e-3, 0, {2.5, 1.5}},
      {"survey", 2, false, 0, 1e-3, 0, {2.5, 1.5}}};
  for (const Row& row : model_rows)
    if (options.selects("model " + row.name())) wrong += time_model(row);
  if (options.selects("extreme")) wrong += time_extremes();
  return wrong;
}

}  // namespace

int main(int argc, char** argv) { return run_benchmark(argc, argv, run_tables); }
