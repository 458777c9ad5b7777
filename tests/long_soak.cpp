// Checks the quad and Chebyshev calls on fresh draws, in 320-bit arithmetic.
// Usage: long_soak COUNT [SEED [TEXT]], where TEXT chooses the lines of its table that hold it.
#include <cstring>
#include <sstream>

#include "support/big_judge.hpp"
#include "support/judge.hpp"
#include "support/quad_families.hpp"
#include "support/series_families.hpp"
#include "support/soak_table.hpp"

namespace {

using namespace support;
namespace sg = cmplx_roots_sg;

// Most are low, since the judge's time grows as the square of the degree.
int draw_degree(Random& random, double highest) {
  return random.integer(0, 15) == 0 ? static_cast<int>(random.log_between(13, highest))
                                    : random.integer(1, 12);
}

void soak_series(Tally& tally, const PolyFamily& family, Random& random) {
  for (size_t i = 0; i < soak_block; ++i) {
    const Poly series = family.draw(random, draw_degree(random, 250));
    const sg::Roots found = sg::chebyshev_roots(series, i % 4 == 0 ? CMPLX_ROOTS_SORTED : 0);
    tally.record(judge_series(series, found.roots, found.status), family.name, "chebyshev",
                 [&] { return describe(series); });
  }
}

#if CMPLX_HAS_QUAD
// Each coefficient as three doubles and an exponent would be long, so a failure gives its bits.
std::string describe_bits(const QuadVector& poly) {
  std::vector<unsigned long long> words(4 * poly.size());
  std::memcpy(words.data(), poly.data(), sizeof poly[0] * poly.size());
  std::ostringstream text;
  for (const unsigned long long word : words) text << ' ' << std::hex << word;
  return text.str();
}

void soak_quads(Tally& tally, const QuadFamily& family, Random& random) {
  for (size_t i = 0; i < soak_block; ++i) {
    const QuadVector poly = family.draw(random, draw_degree(random, 110));
    sg::QuadRoots found = sg::roots_solve_quad(poly, i % 4 == 0 ? CMPLX_ROOTS_SORTED : 0);
    const bool is_warm = i % 4 == 1;
    if (is_warm) {
      std::shuffle(found.roots.begin(), found.roots.end(), random.bits);
      found = sg::roots_solve_quad(poly, 0, found.roots);
    }
    tally.record(judge_quad(poly, found.roots, found.status, is_warm), family.name, "quad",
                 [&] { return describe_bits(poly); });
  }
}
#endif

}  // namespace

int main(int argc, char** argv) {
  std::vector<SoakLine> lines;
  const auto add = [&](const std::string& kind, const auto& families, auto soak) {
    for (const auto& family : families)
      lines.push_back({kind + family.name, 1, [&family, soak](Tally& tally, Random& random) {
                         soak(tally, family, random);
                       }});
  };
  add("chebyshev ", series_families, soak_series);
#if CMPLX_HAS_QUAD
  add("quad ", quad_families, soak_quads);
#endif
  return run_soak(argc, argv, lines);
}
