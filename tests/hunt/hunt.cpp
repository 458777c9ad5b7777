// Tries to make the library lie about a disc. For each lens it screens fresh draws, climbs from the
// worst, and sends every disagreement to the tests' own reference.
// Usage: disc_hunt LENSES [SEED [TEXT]], where TEXT chooses the lines of its table that hold it.
#include "hunt/draws.hpp"
#include "hunt/screen.hpp"
#include "support/soak_table.hpp"

namespace hunt {
namespace {

using Calls = std::array<DiscCall, kind_count>;

// The effort for a lens's fresh draws, and the least for each climb, in the units of cost_of.
constexpr double draw_effort = 4000, climb_effort = 300;

// The reference takes about this many times as long as a screening. So does a disc that is
// declined, as its work has run out.
constexpr double reference_cost = 100;

// The witness may err by a fifth of a call's allowance, so a ratio above this could hide a fault.
constexpr double near_promise = 0.8;

// About the time of a screening, in tens of microseconds. A clock would not repeat from its seed.
double cost_of(const DiscCall& call) {
  const auto masses = static_cast<double>(call.lens.masses.size());
  const double tolerance = std::min(call.tolerance, 1e-3), rim = call.is_one_plain_lens() ? 0.02
                                                                 : call.binary
                                                                     ? 1
                                                                     : std::pow(masses + 1, 3) / 12;
  return 1 + rim * (call.disc.is_uniform() ? 1 : 8) * (call.has_gradient ? 10 : 1) *
                 std::pow(1e-3 / tolerance, 0.25) * (tolerance * call.disc.rho < 1e-12 ? 20 : 1);
}

// What all the lenses have shown so far.
class Record {
 public:
  void add(const Ratios& ratios, const Calls& calls) {
    const std::lock_guard<std::mutex> lock(mutex_);
    for (size_t k = 0; k < kind_count; ++k) {
      if (ratios[k] > ratios_[k]) calls_[k] = calls[k];
      ratios_[k] = std::max(ratios_[k], ratios[k]);
    }
  }

  void print() const {
    std::printf("%zu results went to the reference. The worst errors, over those allowed:\n",
                referred.load());
    for (size_t k = 0; k < kind_count; ++k)
      std::printf("%-28s %5.3f%s\n", kind_names[k], ratios_[k], describe(calls_[k]).c_str());
  }

  std::atomic<size_t> referred{0};

 private:
  std::mutex mutex_;
  Ratios ratios_{};
  Calls calls_{};
};

bool disagrees(const Ratios& ratios) { return *std::max_element(ratios.begin(), ratios.end()) > 1; }

// Both runs have status 0, so one has lied. The allowance for a derivative by the lens is only
// sampled, and proves nothing.
bool is_contradicted(const Screened& result) {
  const auto* const end = result.ratios.begin() + by_lens;
  return result.witness_status == CMPLX_OK &&
         *std::max_element(result.ratios.begin(), end) > 2 - near_promise;
}

// The search of one lens and its near neighbours. It ends at the first wrong result.
class Search {
 public:
  Search(const Ground& ground, Random& random, Tally& tally, Record& record)
      : ground_(ground),
        random_(random),
        tally_(tally),
        record_(record),
        first_(ground.draw_lens(random)),
        lens_(true_lens(first_)) {}

  void run() {
    for (double effort = 0; effort < draw_effort && !has_lied_;) {
      DiscCall call = draw_call(random_, lens_, first_, ground_.is_far);
      if (random_.one_in(2)) call.tolerance = tightest_tolerance(call);
      // A fault that a finer run shares is seen by the reference alone. A false proof that a source
      // is far would be one.
      effort +=
          examine(call, true, cost_of(call) < 100 && random_.one_in(ground_.is_far ? 20 : 2000));
    }
    for (size_t kind = 0; kind < kind_count; ++kind) climb(kind);
    for (size_t kind = 0; kind < kind_count; ++kind) confirm(kind);
    record_.add(ratios_, worst_);
  }

 private:
  // It goes on while it gains 2% for its effort, and longer near the promise.
  void climb(size_t kind) {
    double mark = ratios_[kind];
    for (double idle = 0; mark > 0 && !has_lied_ && idle < climb_effort * (1 + 30 * mark);) {
      DiscCall call = varied(random_, worst_[kind]);
      if (random_.one_in(4)) call.tolerance = tightest_tolerance(call);
      idle += examine(call, false, false);
      if (ratios_[kind] > 1.02 * mark) {
        mark = ratios_[kind];
        idle = 0;
      }
    }
  }

  // Near the promise, the witness's own error and rounding matter. So the reference decides.
  void confirm(size_t kind) {
    if (has_lied_ || ratios_[kind] < near_promise) return;
    ratios_[kind] = 0;
    examine(DiscCall(worst_[kind]), false, true);
  }

  // A step of a climb may have moved the lens, which must then be traced again. Returns the effort.
  double examine(const DiscCall& call, bool has_first_lens, bool is_sample) {
    Screened result = screen(random_, call, ratios_[by_lens]);
    std::optional<TrueLens> own;
    const auto lens = [&]() -> TrueLens& {
      return has_first_lens ? lens_ : own ? *own : own.emplace(true_lens(call));
    };
    // Within the frame's rounding of a caustic, a derivative has no bound that probes could find.
    if (call.has_gradient && is_contradicted(result) &&
        lens().rim_gap(call.disc) * call.disc.rho < promised_shift(call))
      result = screen(random_, call, ratios_[by_lens], true);
    const int status = result.found.status;
    std::string fault;
    if (status == CMPLX_TOLERANCE_NOT_MET && may_decline(lens(), call, result.found.model))
      ++tally_.declined;
    else if (status != CMPLX_OK)
      fault = "status " + std::to_string(status);
    else if (result.witness_status < 0)
      fault = "status " + std::to_string(result.witness_status) + " in another frame";
    const bool is_referred = fault.empty() && (is_sample || disagrees(result.ratios));
    if (is_referred) {
      ++record_.referred;
      const Verdict verdict = judge(lens(), call, result.found.vouched());
      fault = verdict.fault;
      // The reference forgives its own error, which can be the greater.
      if (fault.empty() && is_contradicted(result)) fault = "two runs differ by more than both may";
      if (!is_contradicted(result)) result.ratios = verdict.ratios;
      has_lied_ = !fault.empty();
    }
    // A witness that has declined measures nothing.
    if (is_referred || (fault.empty() && result.witness_status == CMPLX_OK)) keep_if_worst(result);
    tally_.record(fault, ground_.name.c_str(), has_first_lens ? "drawn" : "climbed",
                  [&] { return describe(call); });
    const bool is_declined = status != CMPLX_OK || result.witness_status != CMPLX_OK;
    return cost_of(call) * (is_referred || is_declined ? reference_cost : 1);
  }

  void keep_if_worst(const Screened& result) {
    for (size_t kind = 0; kind < kind_count; ++kind) {
      if (!(result.ratios[kind] > ratios_[kind])) continue;
      ratios_[kind] = result.ratios[kind];
      worst_[kind] = result.call;
    }
  }

  const Ground& ground_;
  Random& random_;
  Tally& tally_;
  Record& record_;
  DiscCall first_;
  TrueLens lens_;
  Ratios ratios_{};
  Calls worst_{};
  bool has_lied_ = false;
};

}  // namespace
}  // namespace hunt

int main(int argc, char** argv) {
  using namespace hunt;
  const std::vector<Ground> grounds = all_grounds();
  Record record;
  std::vector<SoakLine> lines;
  lines.reserve(grounds.size());
  for (const Ground& ground : grounds)
    lines.push_back(
        {ground.name, 1,
         [&](Tally& tally, Random& random) { Search(ground, random, tally, record).run(); }, 1});
  const int status = run_soak(argc, argv, lines);
  if (status != 2) record.print();
  return status;
}
