// Built once for each instruction set, like a kernel, so it cannot use GoogleTest itself.
#include "internal/probes.hpp"
#include "lanes/pack.hpp"

namespace probes::SG_ISA {
namespace {

using namespace sg;
using namespace sg::SG_ISA;

void run(LaneResults& results, const double* as, const double* bs, const double* cs) {
  using Lanes = Pack<2>;
  results.less = results.both = results.either = results.opposite = 0;
  for (int i = 0; i < lane_count; i += Lanes::width) {
    const Lanes a = Lanes::load(as + i), b = Lanes::load(bs + i), c = Lanes::load(cs + i);
    store(results.lesser + i, lesser(a, b));
    store(results.greater + i, greater(a, b));
    store(results.magnitude + i, magnitude(a));
    store(results.times_sign + i, times_sign(a, b));
    store(results.negated + i, -a);
    store(results.selected + i, select(a < b, c, a));
    store(results.mul_add + i, mul_add(a, b, c));
    store(results.neg_mul_add + i, neg_mul_add(a, b, c));
    store(results.root + i, square_root(a));
    store(results.sixth_root + i, guess_power(a, -1.0 / 6));
    results.less |= lane_bits(a < b) << i;
    results.both |= lane_bits(a < b && b < c) << i;
    results.either |= lane_bits(a < b || b < c) << i;
    results.opposite |= lane_bits(!(a < b)) << i;
  }
}

void reverse_roughly(double* to, const double* from) {
  for (int first = 0; first < lane_count; first += RoughPack<1>::width) {
    const auto pack = [&](int i) {
      return gather<Pack<1>>([&](int lane) {
        return reinterpret_cast<const Point*>(from) +
               (lane_count - 1 - first - i * native::width - lane);
      });
    };
    const RoughPack<1> re = to_rough<1>([&](int i) { return pack(i).re; }),
                       im = to_rough<1>([&](int i) { return pack(i).im; });
    for (int i = 0; i < registers_per_rough; ++i)
      store_points(reinterpret_cast<Point*>(to) + (first + i * native::width), native::width,
                   Complex<Pack<1>>{from_rough<1>(re, i), from_rough<1>(im, i)});
  }
}

}  // namespace

const LaneProbe probe{has_fma, run, reverse_roughly};

}  // namespace probes::SG_ISA
