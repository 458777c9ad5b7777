// Prints the tables of docs/speed.md for one lens and for cmplx_multilens_model, and checks the
// results that it times. Usage: model_speed [--only TEXT] [PEER.so ...]
#include "bench/more.hpp"
#include "bench/race.hpp"
#include "support/multilens_calls.hpp"

namespace {

using namespace bench;
using yardstick::Curve;
using Curves = std::vector<Curve>;

constexpr double tolerance = 1e-3, darkening = 0.5, linear = 3 * darkening / (2 + darkening);

// One way to call the library on every curve of a workload.
struct Call {
  enum Way { older, general, with_all, drifting, one_a_call };

  Curves curves;
  Way way;
  int law = CMPLX_LAW_UNIFORM;
  bool is_point = false;
  support::Field field{};
  std::vector<Roots> positions{};
  std::vector<std::vector<double>> found{};

  support::Disc disc(size_t c, size_t i) const {
    return {curves[c].sources[i],
            is_point ? 0 : curves[c].rho,
            0,
            law,
            {law == CMPLX_LAW_LINEAR ? linear : 0.3, 0.4}};
  }

  std::function<void()> job() {
    const size_t count = curves[0].sources.size();
    for (const Curve& curve : curves) {
      found.emplace_back(count);
      positions.emplace_back();
      for (size_t i = 0; i < (way == drifting ? count : 1); ++i) {
        const double drift =
            way == drifting ? 0.01 * (static_cast<double>(i) / static_cast<double>(count) - 0.5)
                            : 0;
        for (const Complex& place : curve.positions)
          positions.back().push_back(place * Complex(1 + drift, drift));
      }
    }
    return
        [this,
         gradients = std::vector<double>(count * (CMPLX_BY_LENSES + 3 * curves[0].masses.size())),
         centroids = Roots(count)]() mutable {
          for (size_t c = 0; c < curves.size(); ++c) run(c, gradients.data(), centroids.data());
        };
  }

  void run(size_t c, double* gradients, Complex* centroids) {
    const Curve& curve = curves[c];
    const size_t count = curve.sources.size(), length = way == one_a_call ? 1 : count;
    const support::Disc own = disc(c, 0);
    const cmplx_star_t star{own.rho, law, {own.coefficients[0], own.coefficients[1]}};
    const cmplx_lenses_t lenses{
        positions[c].data(),     curve.masses.data(), static_cast<int>(curve.masses.size()),
        way == drifting ? 1 : 0, field.convergence,   {field.shear.real(), field.shear.imag()}};
    for (size_t i = 0; i < count; i += length) {
      if (way == older)
        cmplx_lens_disc(&found[c][i], nullptr, &curve.sources[i], length, curve.s, curve.q,
                        star.rho, law == CMPLX_LAW_LINEAR ? darkening : 0, tolerance, 1);
      else
        cmplx_multilens_model(&found[c][i], way == with_all ? gradients : nullptr,
                              way == with_all ? centroids : nullptr, nullptr, &curve.sources[i],
                              length, &lenses, &star, tolerance, 1);
    }
  }

  // The reference is slow, so it judges the middle of each curve, where that is hardest.
  size_t wrong() const {
    size_t count = 0;
    for (size_t c = 0; c < curves.size(); ++c) {
      const size_t n = curves[c].masses.size(), middle = curves[c].sources.size() / 2;
      for (const size_t i : {middle, middle + 4, middle + 40}) {
        support::PointMasses masses;
        for (size_t k = 0; k < n; ++k)
          masses.push_back({positions[c][way == drifting ? i * n + k : k], curves[c].masses[k]});
        support::TrueLens lens(masses, field);
        const double truth = is_point ? lens.point(curves[c].sources[i]).magnification
                                      : lens.magnification(disc(c, i), 0.1 * tolerance);
        count += std::abs(found[c][i] / truth - 1) < (is_point ? 1e-9 : tolerance) ? 0 : 1;
      }
    }
    return count;
  }

  double sources() const { return static_cast<double>(curves.size() * curves[0].sources.size()); }
};

// peer_cost is VBMicrolensing's, in baseline quintics.
size_t time_one_lens(const char* name, const Curves& curves, int law, double peer_cost,
                     const Target& target, const std::vector<Peer>& peers) {
  const Workload quintics{"lens cold", 5, yardstick::lens_cold(3000, 1)};
  Roots roots(quintics.count() * 5);
  Call calls[] = {{curves, Call::general, law},
                  {curves, Call::older, law},
                  {curves, Call::with_all, law},
                  {curves, Call::one_a_call, law}};
  std::vector<std::function<void()>> jobs{[&] { baseline_job(quintics)(roots); }};
  for (Call& call : calls) jobs.push_back(call.job());
  std::vector<double> theirs(curves[0].sources.size());
  for (const Peer& peer : peers)
    jobs.emplace_back([&, discs = peer.multilens_discs] {
      for (const Curve& c : curves)
        discs(theirs.data(), c.sources.data(), theirs.size(), c.positions.data(), c.masses.data(),
              1, c.rho, law == CMPLX_LAW_LINEAR ? darkening : 0, tolerance);
    });
  const std::vector<double> seconds = yardstick::best_seconds(jobs);
  size_t wrong = 0;
  std::printf("| %s | %s |", name, law == CMPLX_LAW_UNIFORM ? "uniform" : "Γ = 0.5");
  for (size_t k = 0; k < std::size(calls); ++k) {
    std::printf(" %.1f |", 1e9 * seconds[k + 1] / calls[k].sources());
    wrong += calls[k].wrong();
  }
  print_ratio(peer_cost * seconds[0] / static_cast<double>(quintics.count()) /
                  (seconds[1] / calls[0].sources()),
              wrong, target);
  for (size_t job = 1 + std::size(calls); job < jobs.size(); ++job)
    std::printf(" %.1f times ours |", seconds[job] / seconds[1]);
  end_row();
  return wrong;
}

size_t time_pair(const char* name, Call first, Call second, const Target& target) {
  const std::vector<double> seconds = yardstick::best_seconds({first.job(), second.job()});
  const size_t wrong = first.wrong() + second.wrong();
  std::printf("| %s | %.3f |", name, 1e6 * seconds[0] / first.sources());
  print_ratio(seconds[0] / seconds[1], wrong, target);
  end_row();
  return wrong;
}

size_t run_tables(const Options& options) {
  const std::vector<Peer>& peers = options.peers;
  for (const Peer& peer : peers)
    if (peer.multilens_discs == nullptr)
      throw std::runtime_error(peer.name + " lacks multilens_discs");
  size_t wrong = 0;
  if (options.selects("one lens")) {
    print_header(
        {"one lens", "source", "ns", "by `cmplx_lens_disc`", "with gradients and centroids",
         "one source a call", "by VBMicrolensing's listed cost", "must", "aim"},
        peers);
    const Curves transits = yardstick::transits(30, 1), surveys = yardstick::single_surveys(15, 1);
    wrong += time_one_lens("transit", transits, CMPLX_LAW_UNIFORM, 0.028, {3, 10}, peers);
    wrong += time_one_lens("transit", transits, CMPLX_LAW_LINEAR, 0.29, {3, 10}, peers);
    wrong += time_one_lens("single survey", surveys, CMPLX_LAW_UNIFORM, 0.018, {4, 15}, peers);
    wrong += time_one_lens("single survey", surveys, CMPLX_LAW_LINEAR, 0.074, {4, 15}, peers);
  }
  if (options.selects("general")) {
    print_header({"`cmplx_multilens_model`", "µs", "ratio", "must", "aim"});
    const Curves two = yardstick::crossings(2, 30, 1), three = yardstick::crossings(3, 30, 1);
    const Call darkened{two, Call::general, CMPLX_LAW_LINEAR}, triple{three, Call::general};
    wrong += time_pair("the linear law over `cmplx_lens_disc`", darkened,
                       {two, Call::older, CMPLX_LAW_LINEAR}, {1.15, 1});
    wrong += time_pair("the square-root law over the linear",
                       {two, Call::general, CMPLX_LAW_SQUARE_ROOT}, darkened, {1.5, 1.1});
    wrong += time_pair("all gradients and centroids over none, 3 lenses", {three, Call::with_all},
                       triple, {4, 2});
    wrong += time_pair("drifting positions over fixed, 3 lenses", {three, Call::drifting}, triple,
                       {3, 1.5});
    wrong +=
        time_pair("a sheared binary over 3 lenses, points",
                  {yardstick::surveys(2, 15, 1),
                   Call::general,
                   CMPLX_LAW_UNIFORM,
                   true,
                   {0.05, {0.05, -0.05}}},
                  {yardstick::surveys(3, 15, 1), Call::general, CMPLX_LAW_UNIFORM, true}, {1.5, 1});
  }
  return wrong;
}

}  // namespace

int main(int argc, char** argv) { return run_benchmark(argc, argv, run_tables); }
