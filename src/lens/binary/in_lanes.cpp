#include "lens/binary/in_lanes.hpp"

#include "arith/arrays.hpp"
#include "iterate/polish.hpp"
#include "lens/binary/guesses.hpp"
#include "lens/binary/images.hpp"
#include "lens/binary/polynomial.hpp"
#include "solve/fast/estimate.hpp"

namespace sg::SG_ISA {

void BinaryInLanes::place_masses(const Lanes& separations) {
  s_ = separations;
  ordinary_ = is_extreme({1, q_}) ? no_lanes<Lanes>()
                                  : !(s_ < least_separation) && !(greatest_separation < s_);
  // An extreme lens acts as its heavier mass, so that is its frame, as in find_images.
  const auto choose = [&](double light, double heavy) {
    return select(ordinary_, Lanes(light), Lanes(heavy));
  };
  side_ = choose(unit_.other_x, -unit_.other_x);
  frame_.mass = choose(unit_.mass, unit_.other_mass);
  frame_.other_mass = choose(unit_.other_mass, unit_.mass);
  frame_.other_x = side_ * s_;
  frame_.origin = -(frame_.other_x * frame_.other_mass);
}

Masses BinaryInLanes::masses_of_first_lane() const {
  return {2,
          {lane_of(frame_.mass, 0), lane_of(frame_.other_mass, 0)},
          {{0, 0}, {lane_of(frame_.other_x, 0), 0}}};
}

// The search is one long chain of operations, so two packs go through it side by side.
void BinaryInLanes::guess_nodes(const Complex<Lanes>* y, int count) {
  for (int first = 0; first < count && any(ordinary_); first += 2) {
    Complex<Lanes> polys[2][6];
    for (int j = 0; j < 2; ++j)
      lens_quintic(polys[j], frame_, frame_.global(y[lesser(first + j, count - 1)]));
    Complex<Pack<2>> poly[6], roots[5];
    for (int k = 0; k <= 5; ++k)
      poly[k] = {joined<2>([&](int j) { return polys[j][k].re; }),
                 joined<2>([&](int j) { return polys[j][k].im; })};
    // The two searches find the smallest roots. Round a rim they can start where they last ended.
    if (all(norm(y[first] - seed_source_) < norm(y[first]) * 0.1) &&
        all(norm(seeds_[1]) < infinity)) {
      Complex<Pack<2>> quartic[5], cubic[4];
      roots[4] = search_root_in_lanes<Search::hasty>(poly, 5, seeds_[0]);
      deflate(quartic, poly, 5, roots[4]);
      roots[3] = search_root_in_lanes<Search::hasty>(quartic, 4, seeds_[1]);
      deflate(cubic, quartic, 4, roots[3]);
      estimate_roots<3, Ending::cubic>(roots, cubic);
    } else {
      estimate_roots<5, Ending::cubic>(roots, poly);
    }
    seed_source_ = y[first];
    seeds_[0] = roots[4];
    seeds_[1] = roots[3];
    for (int j = 0; j < 2 && first + j < count; ++j) {
      for (int i = 0; i < 5; ++i) {
        const Complex<Lanes> z = part_of(roots[i], j);
        estimates_[first + j][i] = unchecked_polish(horner<2>(polys[j], 5, z), z, infinity).z;
      }
    }
  }
}

void BinaryInLanes::settle_estimate(int pack, const Complex<Lanes>& y, const Aim& aim) {
  solved_ = ordinary_;
  if (!any(ordinary_)) return;
  const MaskOf<Lanes> far = is_far(frame_, y);
  if (!all(far)) {
    copy(solutions_.z, estimates_[pack], 5);
    classify(solutions_, frame_, y);
  }
  if (any(far)) guess_far(solutions_, far, frame_, y);
  solved_ = solutions_.settle(frame_, y, aim);
}

void BinaryInLanes::solve_cold(const Complex<Lanes>& y, const Aim& aim) {
  if (!all(is_far(frame_, y))) guess_nodes(&y, 1);
  settle_estimate(0, y, aim);
}

void BinaryInLanes::redo_alone(const Complex<Lanes>& sources, const Aim& aim) {
  Lanes five = select(solutions_.five, Lanes(1.0), 0.0);
  Images images{};
  Point last_source = unknown_point;
  double last_s = 0;
  for_each_lane(redone_, [&](int lane) {
    const Point source = lane_of(sources, lane);
    const double s = lane_of(s_, lane);
    // Spare lanes repeat the last source.
    if (s != last_s || !is_zero(source - last_source))
      images = find_images({s, q_}, source, Origin::frame, aim);
    last_source = source;
    last_s = s;
    statuses_[lane] = images.status;
    image_counts_[lane] = images.count;
    set_lane(five, lane, images.count > 3 ? 1 : 0);
    for (int i = 0; i < 5; ++i) {
      if (i < images.count) set_lane(solutions_.z[i], lane, images.positions[i]);
      set_lane(solutions_.settled[i].magnification, lane,
               images.count == 0 ? not_a_number : images.magnifications[i]);
    }
  });
  solutions_.five = 0.5 < five;
}

}  // namespace sg::SG_ISA
