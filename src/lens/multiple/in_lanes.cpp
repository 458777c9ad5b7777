#include "lens/multiple/in_lanes.hpp"

#include "lens/careful.hpp"
#include "lens/multiple/guesses.hpp"

namespace sg::SG_ISA {
namespace {

// Derived: a point's promise is ten times the binary's, and rounding may use a fifth of its shift.
constexpr double plain_rounding = 10 * rounding_tolerance, rounding_shift = 2e-14;

// The last steps of a search, beside the way to the next root. A close pair of roots takes a sweep
// for each halving of its gap. Nothing here is trusted.
constexpr double rough_search = 1e-2, fine_search = 1e-5;
constexpr int most_sweeps = 120;

const MassesOf<Lanes>& in_all_lanes(MassesOf<Lanes>& lens, const Masses& masses) {
  lens.count = masses.count;
  lens.idle = masses.idle;
  lens.shear = masses.shear;
  lens.shear_size = masses.shear_size;
  copy(lens.mass, masses.mass, max_masses);
  for (int k = 0; k < masses.count + masses.idle; ++k)
    lens.place[k] = to_lanes<Lanes>(masses.place[k]);
  return lens;
}

}  // namespace

MultipleInLanes::MultipleInLanes(const Masses& masses)
    : roots_{{}, in_all_lanes(lens_, masses), nullptr} {
  chosen_ = masses;
  for (int k = 0; k < masses.count + masses.idle; ++k)
    masses_[k] = {masses.mass[k], lens_.place[k]};
  vary_own_parameters();
  const int count = roots_.count();
  if (!slots_.reserve(count) || !trails_.reserve(count) || !own_images_.reserve(count)) return;
  roots_.slots = slots_.begin();
  images_ = own_images_.begin();
}

// row(lane) has that lane's places. Each root goes with the mass that it is measured from.
template <class Row>
void MultipleInLanes::move_masses(Row row) {
  for (int k = 0; k < lens_.count + lens_.idle; ++k)
    masses_[k].place = gather<Lanes>([&](int lane) { return row(lane) + k; });
  for (int i = 0; has_roots_ && i < roots_.count(); ++i) {
    Complex<Lanes> home = masses_[0].place;
    for (int k = 1; k < lens_.count; ++k)
      home = select(0.0 < sum_of_parts(slots_[i].home - lens_.place[k]), home, masses_[k].place);
    slots_[i].home = home;
  }
  for (int k = 0; k < lens_.count + lens_.idle; ++k) lens_.place[k] = masses_[k].place;
}

Masses MultipleInLanes::masses_in(int lane) const {
  Masses masses = chosen_;
  for (int k = 0; k < lens_.count; ++k) masses.place[k] = lane_of(lens_.place[k], lane);
  return masses;
}

bool MultipleInLanes::certify_all(const Complex<Lanes>& y, const Aim& aim) {
  work_.spent += roots_.count() * (4 * lens_.count + roots_.count());
  return all(solved_ = certify(roots_, y, aim));
}

bool MultipleInLanes::search_to(double precision, const Complex<Lanes>& y, const Aim& aim,
                                bool afresh) {
  if (afresh) start_roots(roots_, y);
  has_roots_ = true;
  const int steps =
      improve_roots<Lanes>(roots_, y, precision, most_sweeps, most_sweeps * roots_.count());
  work_.spent += steps * (4 * lens_.count + roots_.count());
  arrange_roots<Lanes>(roots_, y);
  return certify_all(y, aim);
}

// Two close masses make close pairs of roots, whose partners a rough search cannot tell apart. Once
// a finer one has helped, this lens keeps it.
bool MultipleInLanes::search(const Complex<Lanes>& y, const Aim& aim, bool afresh) {
  if (search_to(is_fine_ ? fine_search : rough_search, y, aim, afresh)) return true;
  if (!afresh || is_fine_) return false;
  return is_fine_ = search_to(fine_search, y, aim, true);
}

MaskOf<Lanes> MultipleInLanes::place_masses(const SourceChunk& chunk, const Stride& stride) {
  if (chunk.positions != nullptr)
    move_masses([&](int lane) { return chunk.positions + stride.index(lane) * chunk.lens_count; });
  return all_lanes<Lanes>();
}

Complex<Lanes> MultipleInLanes::advance(const SourceChunk& chunk, const Stride& stride,
                                        const Aim& aim) {
  Complex<Lanes> y = stride.sources(chunk);
  place_masses(chunk, stride);
  tracker_.advance(roots_, trails_.begin(), y, stride.step == 0, [&](bool has_guesses) {
    const bool served = has_guesses && certify_all(y, aim);
    if (!served) search(y, aim, true);
    const MaskOf<Lanes> plainly =
        greatest(roots_, &Found<Lanes>::rounding) < square(plain_rounding);
    if (is_for_points(aim) && !all(plainly))
      solved_ =
          solved_ && (plainly || rounding_is_harmless(roots_, y, Lanes(square(rounding_shift))));
    complete(y, aim);
    return served;
  });
  return y;
}

const Solution& MultipleInLanes::solve_sources(Complex<Lanes>& sources, const SourceChunk& chunk,
                                               const Stride& stride, const Aim& aim) {
  sources = advance(chunk, stride, aim);
  publish(roots_, [&](int i) { return slots_[i].home; });
  return *this;
}

ChosenLens& MultipleInLanes::choose_source(const SourceChunk& chunk, int index) {
  if (chunk.positions != nullptr)
    move_masses([&](int /*lane*/) { return chunk.positions + index * chunk.lens_count; });
  if (!is_traced_ || chunk.positions != nullptr) trace_first_lane();
  is_traced_ = true;
  return *this;
}

// A node starts from the last one's roots. Newton's method is enough if no two can meet on the way.
void MultipleInLanes::solve_nodes(const Complex<Lanes>* nodes, int packs, const Aim& aim,
                                  NodeReader& reader) {
  for (int pack = 0; pack < packs; ++pack) {
    const Complex<Lanes>& y = nodes[pack];
    const Lanes step = norm(y - last_source_);
    const bool served = all(step * source_lipschitz_ < 1.0)
                            ? certify_all(y, aim)
                            : all(solved_ && step < 1.0) && search(y, aim, false);
    if (!served) search(y, aim, true);
    complete(y, aim);
    publish(roots_, [&](int i) { return slots_[i].home; });
    reader.read(pack, *this);
  }
}

void MultipleInLanes::complete(const Complex<Lanes>& y, const Aim& aim) {
  last_source_ = y;
  redone_ = lane_bits(!solved_);
  if (redone_ == 0) return;
  Root<double> slots[max_roots];
  Masses masses = chosen_;
  MultipleRoots<double> alone{{}, masses, slots};
  int last = -1;
  for_each_lane(redone_, [&](int lane) {
    // Spare lanes repeat the last source.
    const Masses own_masses = masses_in(lane);
    if (last >= 0 && is_zero(lane_of(y, lane) - lane_of(y, last)) &&
        are_equal(own_masses, masses)) {
      statuses_[lane] = statuses_[last];
    } else {
      masses = own_masses;
      // NOLINTNEXTLINE(bugprone-narrowing-conversions): it takes infinity to be out of range.
      const double most_work = extent_of(masses).is_tested ? infinity : untested_work;
      alone.image_count = lane_of(roots_.image_count, lane);
      for (int i = 0; i < roots_.count(); ++i)
        slots[i] = {lane_of(slots_[i].home, lane), lane_of(slots_[i].z, lane), {}};
      Work own{work_.spent, lesser(work_.limit, work_.spent + most_work)};
      statuses_[lane] = solve_carefully(alone, to_lanes<DoubleDouble>(lane_of(y, lane)), aim, own);
      work_.spent = own.spent;
    }
    last = lane;
    set_lane(roots_.image_count, lane, alone.image_count);
    for (int i = 0; i < roots_.count(); ++i) {
      set_lane(slots_[i].home, lane, slots[i].home);
      set_lane(slots_[i].z, lane, slots[i].z);
      set_lane(slots_[i].found.magnification, lane, slots[i].found.magnification);
    }
  });
}

}  // namespace sg::SG_ISA
