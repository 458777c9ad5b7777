#include "solve/form/places.hpp"

#include "arith/arrays.hpp"
#include "arith/range.hpp"
#include "lanes/pack.hpp"
#include "solve/form/matching.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;

// So many can be open on a path, where a few roots have jumped.
constexpr int few_places = 4;

// A number for each point, with room for whole packs.
class Column : public Scratch<double, 104> {
 public:
  SG_INLINE explicit Column(int count) : Scratch(count + (-count & (Lanes::width - 1))) {}
  SG_INLINE Lanes pack(int first) const { return Lanes::load(*this + first); }
};

// A start and a root that are each other's nearest are matched first. The other starts then take
// the nearest root that is left, and those that were nearest to some root choose first. The time
// goes as count^2, all in lanes.
class Matcher {
 public:
  SG_INLINE Matcher(int* order, const Point* starts, const Point* roots, int count)
      : order_(order),
        starts_(starts),
        roots_(roots),
        count_(count),
        place_(count),
        open_(count),
        choices_(count),
        from_start_(count),
        from_root_(count) {}

  SG_INLINE bool run() {
    if (place_ == nullptr || open_ == nullptr || choices_ == nullptr || from_start_ == nullptr ||
        from_root_ == nullptr)
      return false;
    const Survey survey = measure();
    if (survey == Survey::in_place) {
      for (int i = 0; i < count_; ++i) order_[i] = i;
      return true;
    }
    fill<int>(place_, count_, no_partner);
    if (survey == Survey::out_of_range) return match_at_any_range();
    int open_count = 0;
    for (int i = 0; i < count_; ++i) {
      const int j = static_cast<int>(choices_[i]);
      // As a number, so that nothing branches on it.
      const int is_mutual = static_cast<int>(from_start_[i] == from_root_[j]) &
                            static_cast<int>(from_start_[i] < infinity) &
                            static_cast<int>(place_[j] == no_partner);
      order_[i] = no_partner + is_mutual * (j - no_partner);
      place_[j] += is_mutual * (i - no_partner);
      open_[open_count] = i;
      open_count += 1 - is_mutual;
    }
    if (open_count == 0) return true;
    if (!search_for_open_starts(open_count)) return false;
    match_in_order(order_, place_, count_);
    return true;
  }

 private:
  enum class Survey { in_place, measured, out_of_range };

  // Finds each start's nearest root, and the squared distance from each start and each root to the
  // nearest of the others. On a tie a start chooses the root in its own place.
  SG_INLINE Survey measure() {
    MaskOf<Lanes> trusted = all_lanes<Lanes>(), in_place = trusted;
    for (int first = 0; first < count_; first += Lanes::width) {
      const Complex<Lanes> start = load_points<Lanes>(starts_ + first, count_ - first),
                           root = load_points<Lanes>(roots_ + first, count_ - first);
      const Lanes own = lesser(norm(start - root), Lanes(infinity));
      Lanes from_start = own, from_root = own, choice = lane_numbers<Lanes>() + first, number = 0.0;
      for (int j = 0; j < count_; ++j, number = number + 1.0) {
        const Lanes distance = norm(start - to_lanes<Lanes>(roots_[j]));
        choice = select(distance < from_start, number, choice);
        from_start = lesser(distance, from_start);
        from_root = lesser(norm(to_lanes<Lanes>(starts_[j]) - root), from_root);
      }
      store(choices_ + first, choice);
      store(from_start_ + first, from_start);
      store(from_root_ + first, from_root);
      trusted = trusted && (has_safe_distances(root) || !(larger_part(root) < Lanes(infinity)));
      in_place = in_place && !(lesser(from_start, from_root) < own);
    }
    return !all(trusted)   ? Survey::out_of_range
           : all(in_place) ? Survey::in_place
                           : Survey::measured;
  }

  // Where many places are open, the starts have little to do with the roots. Only one that is well
  // within the spacing of roots round a circle is then worth a search: it may be near a cluster.
  SG_INLINE int keep_near_starts(int open_count) {
    if (open_count <= few_places) return open_count;
    int kept = 0;
    for (int k = 0; k < open_count; ++k) {
      const int i = open_[k];
      open_[kept] = i;
      kept += from_start_[i] * square(1.0 * count_) < norm(starts_[i]) ? 1 : 0;
    }
    return kept;
  }

  SG_INLINE bool search_for_open_starts(int open_count) {
    const int searches = keep_near_starts(open_count);
    if (searches == 0) return true;
    const Column re(open_count), im(open_count);
    const Scratch<int> free(open_count), queue(open_count);
    if (re == nullptr || im == nullptr || free == nullptr || queue == nullptr) return false;
    for (int j = 0, k = 0; k < open_count; ++j) {
      free[k] = j;
      k += place_[j] == no_partner ? 1 : 0;
    }
    for (int first = 0; first < open_count; first += Lanes::width) {
      const Complex<Lanes> z = gather<Lanes>(
          [&](int lane) { return roots_ + free[lesser(first + lane, open_count - 1)]; });
      store(re + first,
            select(lane_numbers<Lanes>() < Lanes(open_count - first), z.re, Lanes(infinity)));
      store(im + first, z.im);
    }
    form_queue(queue, searches);
    for (int k = 0; k < searches; ++k) {
      const int i = queue[k], slot = take_nearest(starts_[i], re, im, open_count);
      if (slot == no_partner) continue;
      order_[i] = free[slot];
      place_[free[slot]] = i;
      // Its first choice may have gone to a neighbour that drifts with it.
      const int rival = place_[static_cast<int>(choices_[i])];
      const auto move = [&](int start, int to) {
        return norm(roots_[order_[to]] - starts_[start]);
      };
      if (rival == no_partner ||
          !are_crossed(move(i, i), move(rival, rival), move(i, rival) + move(rival, i)))
        continue;
      exchange(place_[order_[i]], place_[order_[rival]]);
      exchange(order_[i], order_[rival]);
    }
    return true;
  }

  // The open starts, from the one that was nearest to a root.
  SG_INLINE void form_queue(int* queue, int count) const {
    for (int k = 0; k < count; ++k) {
      const double own = from_start_[open_[k]];
      int ahead = 0;
      for (int l = 0; l < k; ++l) ahead += from_start_[open_[l]] <= own ? 1 : 0;
      for (int l = k + 1; l < count; ++l) ahead += from_start_[open_[l]] < own ? 1 : 0;
      queue[ahead] = open_[k];
    }
  }

  // Returns the point that is nearest to z, and moves it to infinity.
  static SG_INLINE int take_nearest(const Point& z, const Column& re, const Column& im, int count) {
    Lanes least = infinity, slots = no_partner, numbers = lane_numbers<Lanes>();
    for (int first = 0; first < count; first += Lanes::width, numbers = numbers + Lanes::width) {
      const Lanes distance =
          norm(Complex<Lanes>{re.pack(first), im.pack(first)} - to_lanes<Lanes>(z));
      slots = select(distance < least, numbers, slots);
      least = lesser(distance, least);
    }
    const double slot = lane_of(slots, __builtin_ctz(lane_bits(!(least_of_lanes(least) < least))));
    if (slot < 0) return no_partner;
    // A whole pack is stored, since the next search could not load one from a part without a stall.
    const int first = static_cast<int>(slot) & -Lanes::width;
    store(re + first, select(magnitude(lane_numbers<Lanes>() + (first - slot)) < Lanes(0.5),
                             Lanes(infinity), re.pack(first)));
    return static_cast<int>(slot);
  }

  SG_RARE bool match_at_any_range() {
    fill(order_, count_, no_partner);
    match_closest(order_, place_, count_, [&](int start, int root) {
      return is_finite(starts_[start]) && is_finite(roots_[root])
                 ? modulus(roots_[root] - starts_[start])
                 : not_a_number;
    });
    return true;
  }

  int* order_;
  const Point *starts_, *roots_;
  int count_;
  Scratch<int> place_, open_;
  Column choices_, from_start_, from_root_;
};

}  // namespace

bool find_places(int* order, const Point* starts, const Point* roots, int count) {
  return count == 0 || Matcher(order, starts, roots, count).run();
}

bool move_to_places(Point* roots, double* radii, const Point* starts, int count) {
  const Scratch<int> order(count);
  const Scratch<Point> spare_roots(count);
  const Scratch<double> spare_radii(count);
  if (order == nullptr || spare_roots == nullptr || spare_radii == nullptr ||
      !find_places(order, starts, roots, count))
    return false;
  if (is_identity(order, count)) return true;
  permute<Point>(roots, order, count, spare_roots);
  if (radii != nullptr) permute<double>(radii, order, count, spare_radii);
  return true;
}

}  // namespace sg::SG_ISA
