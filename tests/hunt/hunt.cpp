// Tries to make the library lie about a disc. For each lens it screens fresh draws, climbs from the
// worst, and sends every disagreement to the tests' own reference.
// Usage: disc_hunt LENSES [SEED [TEXT]], where TEXT chooses the lines of its table that hold it.
#include "hunt/draws.hpp"
#include "hunt/screen.hpp"
#include "support/soak_table.hpp"

namespace hunt {
namespace {

// What all the lenses have shown so far.
class Record {
 public:
  void add(const Ratios& ratios) {
    const std::lock_guard<std::mutex> lock(mutex_);
    for (size_t k = 0; k < kind_count; ++k) worst_[k] = std::max(worst_[k], ratios[k]);
  }

  void print() const {
    std::printf("%zu disagreements went to the reference. The worst errors, over those allowed:\n",
                referred.load());
    for (size_t k = 0; k < kind_count; ++k) std::printf("%-36s %10.3g\n", kind_names[k], worst_[k]);
  }

  std::atomic<size_t> referred{0};

 private:
  std::mutex mutex_;
  Ratios worst_{};
};

bool disagrees(const Ratios& ratios) { return *std::max_element(ratios.begin(), ratios.end()) > 1; }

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
    // A lens of many masses is far slower, and gets fewer draws.
    const size_t masses = std::max<size_t>(first_.lens.masses.size(), 2),
                 draws = std::max<size_t>(1600 / (masses * masses * masses), 12);
    for (size_t i = 0; i < draws && !has_lied_; ++i) {
      DiscCall call = draw_call(random_, lens_, first_);
      if (i % 2 == 0) call.tolerance = tightest_tolerance(call);
      examine(call, true);
    }
    for (size_t kind = 0; kind < kind_count; ++kind)
      climb(kind, worst_[kind].has_gradient ? draws / 12 : draws / 2);
    record_.add(ratios_);
  }

 private:
  // It goes on until this many steps in a row have gained under 2%, and longer near the promise.
  void climb(size_t kind, size_t patience) {
    double mark = ratios_[kind];
    for (size_t idle = 0;
         mark > 0 && !has_lied_ &&
         static_cast<double>(idle) < static_cast<double>(patience) * (0.2 + 4 * mark);
         ++idle) {
      DiscCall call = varied(random_, worst_[kind]);
      if (random_.integer(0, 3) == 0) call.tolerance = tightest_tolerance(call);
      examine(call, false);
      if (ratios_[kind] > 1.02 * mark) {
        mark = ratios_[kind];
        idle = 0;
      }
    }
  }

  // A step of a climb may have moved the lens, which must then be traced again.
  void examine(const DiscCall& call, bool has_first_lens) {
    Screened result = screen(random_, call, ratios_[by_lens]);
    std::optional<TrueLens> own;
    const auto lens = [&]() -> TrueLens& {
      return has_first_lens ? lens_ : own ? *own : own.emplace(true_lens(call));
    };
    const int status = result.found.status;
    std::string fault;
    if (status == CMPLX_TOLERANCE_NOT_MET && may_decline(lens(), call, result.found.model))
      ++tally_.declined;
    else if (status != CMPLX_OK)
      fault = "status " + std::to_string(status);
    else if (result.witness_status < 0)
      fault = "status " + std::to_string(result.witness_status) + " in another frame";
    if (fault.empty() && disagrees(result.ratios)) {
      ++record_.referred;
      const Verdict verdict = judge(lens(), call, result.found.vouched());
      has_lied_ = !verdict.fault.empty();
      fault = verdict.fault;
      result.ratios = verdict.ratios;
    }
    if (fault.empty() || has_lied_) keep_if_worst(result);
    tally_.record(fault, ground_.name.c_str(), has_first_lens ? "drawn" : "climbed",
                  [&] { return describe(call); });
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
  std::array<DiscCall, kind_count> worst_{};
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
