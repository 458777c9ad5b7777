#include "solve/sure/clusters.hpp"

#include "iterate/steps.hpp"
#include "solve/sure/components.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;

// The Taylor coefficients t_k at a centre c, for a cluster of m roots.
class LocalPoly {
 public:
  LocalPoly(const Point* terms, int size, double term_sum, const Point& centre,
            const WidePoly& poly)
      : terms_(terms),
        size_(size),
        degree_(poly.degree()),
        centre_modulus_(square_root(norm(centre))),
        roundoff_(poly.roundoff()) {
    // The rounding in t_k is under noise C(n, k) / |c|^k.
    double noise = poly.noise() * term_sum;
    for (int k = 0; k < size; ++k) {
      const bool is_noise = norm(terms[k]) <= square(2 * noise);
      if (k == size - 1) {
        is_centred_ = is_noise;
      } else if (!is_noise) {
        is_flat_ = false;
        spread_ = greater(spread_, nearest_root_bound(terms[k], terms[size], size - k));
      }
      noise *= (degree_ - k) / ((k + 1) * centre_modulus_);
    }
    top_noise_ = noise;
    shift_ = terms[size - 1] / (terms[size] * static_cast<double>(size));
    is_centred_ = is_centred_ || norm(shift_) < norm(centre) * square(1.5 * roundoff_);
  }

  // Newton's step on the (m - 1)th derivative.
  const Point& shift() const { return shift_; }
  bool is_centred() const { return is_centred_; }
  bool is_multiple_root() const { return is_centred_ && is_flat_; }

  // A rough radius of the cluster.
  double spread() const { return spread_; }

  // The m-th power of the roots' offsets, if the middle terms are left out.
  Point offset_power() const { return -horner<0>(terms_, size_, -shift_).p / terms_[size_]; }

  // For a multiple root: the radius of a disc that holds m roots, by Van Vleck's bound. See
  // docs/accuracy.md. It is infinite if t_m is too near its own rounding.
  double radius() const {
    const double share =
        1.01 * __builtin_pow(6 * top_noise_ / square_root(norm(terms_[size_])), 1.0 / size_);
    if (!(share < 0.9)) return infinity;
    return greater(centre_modulus_ * share / (1 - share),
                   2.1 * (degree_ - size_ + 1) * size_ * square_root(norm(shift_))) +
           2 * (square_root(norm(shift_)) + roundoff_ * centre_modulus_);
  }

 private:
  const Point* terms_;
  int size_, degree_;
  double centre_modulus_, roundoff_, top_noise_, spread_ = 0;
  Point shift_;
  bool is_flat_ = true, is_centred_ = false;
};

class Resolver {
 public:
  Resolver(const WidePoints& roots, Standing* standings, const WidePoly& poly)
      : roots_(roots),
        standings_(standings),
        poly_(poly),
        members_(roots.count),
        leaders_(roots.count) {}

  bool run() {
    if (members_ == nullptr || leaders_ == nullptr || !link_members()) return false;
    for (int size = 2; size <= largest_size_; ++size) {
      int count = 0;
      for (int i = 0; i < roots_.count; ++i)
        if (members_[i].size == size) leaders_[count++] = i;
      const int width = lesser(Lanes::width, WidePoly::most_terms / (size + 1));
      for (int first = 0; first < count; first += width)
        resolve({leaders_ + first, lesser(width, count - first)}, size);
    }
    return true;
  }

 private:
  static constexpr int none = -1;

  // A cluster is a list that begins at its least index. Only that one has a size.
  struct Member {
    int next, size;
  };

  // In units of the centre's exponent.
  struct Extent {
    LongWide centre;
    double radius;
  };

  bool are_linked(int i, int j) const {
    const int excess = roots_[j].exponent - roots_[i].exponent;
    if (excess < -4 || excess > 4) return false;
    return norm(roots_.gap(roots_[j], roots_[i])) <=
           square(mul_add(standings_[j].link, power_of_two(excess), standings_[i].link));
  }

  bool link_members() {
    Components components(roots_.count);
    if (!components.has_memory()) return false;
    fill<Member>(members_, roots_.count, {none, 1});
    int* unsettled = leaders_;
    for (int i = 0, count = 0; i < roots_.count; ++i) {
      if (standings_[i].stage == Standing::settled) continue;
      for (int k = 0; k < count; ++k)
        if (are_linked(i, unsettled[k])) components.join(i, unsettled[k]);
      unsettled[count++] = i;
    }
    for (int i = 0; i < roots_.count; ++i) {
      const int first = components.leader(i);
      if (first == i) continue;
      Member& leader = members_[first];
      members_[i] = {leader.next, 0};
      // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): a leader is under i.
      leader = {i, leader.size + 1};
      largest_size_ =
          greater(largest_size_,
                  lesser(leader.size, poly_.is_long() ? max_long_multiplicity : max_multiplicity));
    }
    return true;
  }

  template <class Visit>
  SG_INLINE void for_each_member(int leader, Visit visit) const {
    for (int i = leader; i != none; i = members_[i].next) visit(i);
  }

  Extent extent_of(int leader) const {
    Point sum{};
    for_each_member(leader, [&](int i) { sum = sum + roots_.gap(roots_[i], roots_[leader]); });
    const LongWide centre = roots_.moved(roots_[leader], sum * (1.0 / members_[leader].size));
    double farthest = 0;
    for_each_member(
        leader, [&](int i) { farthest = greater(farthest, norm(roots_.gap(roots_[i], centre))); });
    return {centre, square_root(farthest)};
  }

  // A cluster in each lane.
  void resolve(const Group& group, int size) {
    Extent extents[Lanes::width];
    LongWide centres[Lanes::width];  // Each keeps the units of its extent.
    for (int lane = 0; lane < Lanes::width; ++lane) {
      extents[lane] = lane < group.count ? extent_of(group.indices[lane]) : extents[0];
      centres[lane] = extents[lane].centre;
    }
    const auto centre_in = [&](int lane) -> const LongWide& { return centres[lane]; };
    WidePack z = roots_.pack_of(centre_in);
    const Lanes radius = lanes_of<Lanes>([&](int lane) { return extents[lane].radius; });
    // Points that have not yet found their roots are linked too, but they do not stand apart.
    unsigned open = first_lanes(group.count) &
                    lane_bits(square(radius) < norm(z.mantissa) &&
                              roots_.count_within(z, radius * 3.0) < Lanes(size + 0.5));
    for (int step = 0; step < 8 && open != 0; ++step) {
      Point terms[WidePoly::most_terms];
      const Spread<Lanes> term_sum(poly_.expand(terms, z, group.count, size));
      for_each_lane(open, [&](int lane) {
        const LocalPoly local(terms + lane * (size + 1), size, term_sum[lane],
                              centres[lane].mantissa, poly_);
        if (!advance(centres[lane], local, extents[lane], group.indices[lane]))
          open &= ~(1U << lane);
      });
      z = roots_.pack_of(centre_in);
    }
  }

  // Moves the centre, and returns whether it needs another step.
  bool advance(LongWide& centre, const LocalPoly& local, const Extent& extent, int leader) {
    const LongWide next = roots_.shifted(centre, -local.shift());
    const Point start = extent.centre.mantissa;
    if (!(norm(next.mantissa - start) < norm(start) * square(0.25))) return false;
    centre = next;
    if (local.is_multiple_root()) {
      settle(leader, centre, local.radius());
      return false;
    }
    const double spread = local.spread();
    // From beside a multiple root, the spread is up to m times the distance to it.
    const int size = members_[leader].size;
    if (!local.is_centred() && square(spread) < norm(local.shift()) * square(size + 6.0))
      return true;
    place_on_ring(leader, centre, local, extent);
    return false;
  }

  void settle(int leader, LongWide centre, double radius) {
    if (!is_finite(radius)) return;
    const double noise = norm(centre.mantissa) * square(poly_.roundoff() / 8);
    // A part that is only rounding is zero. That makes a real root real.
    if (square(centre.mantissa.re) < noise)
      centre.mantissa.re = centre.tails[0].re = centre.tails[1].re = 0;
    if (square(centre.mantissa.im) < noise)
      centre.mantissa.im = centre.tails[0].im = centre.tails[1].im = 0;
    const LongWide root = normalised(centre);
    const Standing standing{Standing::settled, members_[leader].size,
                            times_power_of_two(radius, centre.exponent - root.exponent), 0};
    for_each_member(leader, [&](int i) {
      roots_[i] = root;
      standings_[i] = standing;
    });
  }

  void place_on_ring(int leader, const LongWide& centre, const LocalPoly& local,
                     const Extent& extent) {
    const int size = members_[leader].size;
    const Point power = local.offset_power();
    const double radius =
        greater(greater(__builtin_pow(norm(power), 0.5 / size), 0.5 * local.spread()),
                32 * poly_.roundoff());
    bool is_moving = false;
    for_each_member(leader, [&](int i) { is_moving |= standings_[i].stage != Standing::stuck; });
    // The points for a pair are exact. Other points, and those at rest in the noise, move only to a
    // much smaller ring, or they would be put on the same one for ever.
    if (!(size == 2 && is_moving) && !(greater(radius, local.spread()) < 0.5 * extent.radius))
      return;
    // The small rotation keeps a real polynomial's points from being symmetric.
    Point offset = polar(radius, (__builtin_atan2(power.im, power.re) + 1e-7) / size);
    if (!is_finite(offset)) return;
    const Point turn = polar(1, 2 * pi / size);
    for_each_member(leader, [&](int i) {
      roots_[i] = roots_.moved(centre, offset);
      standings_[i].stage = Standing::compensated;
      offset = offset * turn;
    });
  }

  const WidePoints& roots_;
  Standing* standings_;
  const WidePoly& poly_;
  Scratch<Member> members_;
  Scratch<int> leaders_;
  int largest_size_ = 0;
};

}  // namespace

bool resolve_clusters(const WidePoints& roots, Standing* standings, const WidePoly& poly) {
  return Resolver(roots, standings, poly).run();
}

}  // namespace sg::SG_ISA
