#include "lens/binary/in_lanes.hpp"

#include "iterate/polish.hpp"
#include "lens/binary/guesses.hpp"
#include "lens/binary/images.hpp"
#include "lens/binary/limits.hpp"
#include "lens/binary/polynomial.hpp"
#include "solve/fast/estimate.hpp"

namespace sg::SG_ISA {
namespace {

// Measured: the work of certifying a pack, and of a source alone: for an extreme lens, and in once
// and twice the precision.
constexpr double pack_work = 70, limit_work = 15, alone_work = 200, careful_work = 3000;

// Fitted: between two separations, a caustic strays from its ends by less than its knots move.
constexpr double drift_margin = 1.5;

Complex<Lanes> frame_origin(int /*root*/) { return from_real(Lanes(0.0)); }

}  // namespace

BinaryInLanes::BinaryInLanes(const Lens& lens, bool has_own_parameters)
    : unit_(lighter_frame<double>({1, lens.q})), q_(lens.q) {
  images_ = own_images_;
  chosen_.count = 2;
  chosen_.idle = 0;
  chosen_.shear = {};
  chosen_.shear_size = 0;
  masses_[0].mass = unit_.mass;
  masses_[1].mass = unit_.other_mass;
  if (has_own_parameters) {
    if (lens.s == 0 && q_ == 0) {
      chosen_.count = 1;
      masses_[0].mass = 1.0;
    }
    vary_own_parameters();
  } else {
    parameters_.count = 2;
    parameters_.each[0] = {1, 1, 0};
    // The mass fraction's derivative by q is 1 / (1 + q)^2.
    parameters_.each[1] = {unit_.mass, square(q_ > 1 ? unit_.mass : unit_.other_mass), 1};
    parameters_.binary = &rates_;
  }
  rates_.moment_by_s = -unit_.other_x * unit_.mass * unit_.other_mass;
  rates_.mass_by_q = -unit_.other_x;
  set_frame(lens.s);
}

void BinaryInLanes::set_frame(const Lanes& separations) {
  s_ = separations;
  ordinary_ = is_extreme({1, q_}) ? no_lanes<Lanes>()
                                  : !(s_ < least_separation) && !(greatest_separation < s_);
  // An extreme lens acts as its heavier mass, so that is its frame, as in find_images.
  const auto choose = [&](double light, double heavy) {
    return select(ordinary_, Lanes(light), Lanes(heavy));
  };
  const Lanes side = choose(unit_.other_x, -unit_.other_x);  // 1 if the other mass is to the right.
  const Lanes mass = choose(unit_.mass, unit_.other_mass),
              other_mass = choose(unit_.other_mass, unit_.mass);
  roots_.frame = {mass, other_mass, side * s_, -(side * s_ * other_mass)};
  origin_ = from_real(roots_.frame.origin);
  masses_[0].place = from_real(select(ordinary_, Lanes(0.0), roots_.frame.other_x));
  masses_[1].place = from_real(select(ordinary_, roots_.frame.other_x, Lanes(0.0)));
  for (int k = 0; k < 2; ++k) rates_.moment_by_q[k] = -s_ * masses_[k].mass;
}

const Solution& BinaryInLanes::solve_sources(Complex<Lanes>& sources, const SourceChunk& chunk,
                                             const Stride& stride, const Aim& aim) {
  sources = advance(chunk, stride, aim);
  publish(roots_, frame_origin);
  return *this;
}

// Separations mostly drift slowly, so the caustics of the least and the greatest bound the rest.
SharedCaustics BinaryInLanes::trace_for_all(const SourceChunk& chunk, const int* indices,
                                            int count) {
  double least = infinity, greatest = 0;
  for (int i = 0; chunk.separations != nullptr && i < count; ++i) {
    least = lesser(least, chunk.separations[indices[i]]);
    greatest = greater(greatest, chunk.separations[indices[i]]);
  }
  const auto trace = [&](double s) {
    return caustics_.trace(distinct_masses(masses_of({s, q_}))) == CMPLX_OK;
  };
  if (!(least < greatest && trace(least) && trace(greatest))) return {};
  return {&caustics_, drift_margin * caustics_.last_move()};
}

ChosenLens& BinaryInLanes::choose_source(const SourceChunk& chunk, int index) {
  const double s = chunk.separations != nullptr ? chunk.separations[index] : lane_of(s_, 0);
  if (s != traced_s_) {
    separate(traced_s_ = s);
    trace_first_lane();
  }
  return *this;
}

// The search is one long chain of operations, so two packs can go through it side by side.
template <int Packs>
SG_OUTLINE void BinaryInLanes::guess_about(const Complex<Lanes>* y, int first,
                                           const Complex<Lanes>* near_roots) {
  const Cluster<Lanes> cluster = cluster_of(near_roots);
  const auto repeated = [](const Complex<Lanes>& z) {
    return joined_points<Packs>([&](int /*pack*/) { return z; });
  };
  Complex<Lanes> polys[Packs][6];
  for (int j = 0; j < Packs; ++j) lens_quintic(polys[j], roots_.frame, roots_.frame.global(y[j]));
  Complex<Pack<Packs>> poly[6], z[5];
  for (int k = 0; k <= 5; ++k) poly[k] = joined_points<Packs>([&](int j) { return polys[j][k]; });
  roots_about(z, poly,
              {repeated(cluster.centre), {repeated(cluster.far[0]), repeated(cluster.far[1])}});
  for (int j = 0; j < Packs; ++j)
    for (int i = 0; i < 5; ++i) guesses_[first + j][i] = part_of(z[i], j);
}

void BinaryInLanes::certify_guess(int pack, const Complex<Lanes>& y, const Aim& aim) {
  work_.spent += pack_work;
  const MaskOf<Lanes> far = is_far(roots_.frame, y);
  if (!all(far)) {
    copy(roots_.points, guesses_[pack], 5);
    classify(roots_, y);
  }
  if (any(far)) guess_far(roots_, far, y);
  solved_ = certify(roots_, y, aim);
}

// The paper's search and a polish. Where that fails, its roots still show where the cluster is.
void BinaryInLanes::solve_cold(const Complex<Lanes>& y, const Aim& aim) {
  solved_ = ordinary_;
  if (!any(ordinary_)) return;
  Complex<Lanes> poly[6], z[5];
  lens_quintic(poly, roots_.frame, roots_.frame.global(y));
  const bool is_near = !all(is_far(roots_.frame, y));
  if (is_near) estimate_roots<5, Ending::cubic>(z, poly);
  for (int i = 0; is_near && i < 5; ++i)
    guesses_[0][i] = unchecked_polish(horner<2>(poly, 5, z[i]), z[i], infinity).z;
  certify_guess(0, y, aim);
  for (int attempt = 0; attempt < 3 && is_near && !all(solved_ || !ordinary_); ++attempt) {
    guess_about<1>(&y, 0, attempt == 0 ? z : guesses_[0]);
    certify_guess(0, y, aim);
  }
}

void BinaryInLanes::solve_nodes(const Complex<Lanes>* y, int packs, const Aim& aim,
                                NodeReader& reader) {
  for (int first = 0; first < packs && any(ordinary_); first += 2) {
    if (first + 1 < packs)
      guess_about<2>(y + first, first, roots_.points);
    else
      guess_about<1>(y + first, first, roots_.points);
  }
  for (int pack = 0; pack < packs; ++pack) {
    if (any(ordinary_)) certify_guess(pack, y[pack], aim);
    if (!all(solved_)) solve_cold(y[pack], aim);
    complete(roots_.frame.global(y[pack]), aim);
    publish(roots_, frame_origin);
    reader.read(pack, *this);
  }
}

void BinaryInLanes::redo_alone(const Complex<Lanes>& sources, const Aim& aim) {
  Images images{};
  Point last_source = unknown_point;
  double last_s = 0;
  for_each_lane(redone_, [&](int lane) {
    const Point source = lane_of(sources, lane);
    const double s = lane_of(s_, lane);
    // Spare lanes repeat the last source.
    if (s != last_s || !is_zero(source - last_source))
      images = find_images({s, q_}, source, Origin::frame, aim);
    work_.spent += images.is_careful ? careful_work : is_extreme({s, q_}) ? limit_work : alone_work;
    last_source = source;
    last_s = s;
    const int slots = images.count > 3 ? 5 : 3;
    statuses_[lane] = images.status;
    missing_images_[lane] = slots - images.count;
    set_lane(roots_.image_count, lane, slots);
    for (int i = 0; i < 5; ++i) {
      if (i < images.count) set_lane(roots_.points[i], lane, images.positions[i]);
      set_lane(roots_.results[i].magnification, lane,
               images.count == 0 ? not_a_number : images.magnifications[i]);
    }
  });
}

}  // namespace sg::SG_ISA
