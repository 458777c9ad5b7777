// The rim integral. With W the sum of parity z over the images, and <> a mean round the rim,
//   magnification = <W e^(-i theta)> / r,   by Green's theorem.
// The moment and the derivatives by the lens's parameters put their own sums in the place of W.
// With m the magnification of a point, the derivatives by the source are 2 <m e^(i theta)> / r, and
// that by log r is 2 (<m> - magnification).
#include "disc/integral.hpp"
#include "disc/sampler.hpp"

namespace sg::SG_ISA {

constexpr GaussRule gauss_rules[rule_count] = {gauss_rule(3), gauss_rule(6), gauss_rule(8),
                                               gauss_rule(16)};

namespace {

static_assert(GaussRule::most_nodes <= most_nodes);

// What turns the highest coefficients into a bound on the error. A smooth W needs far less, but the
// ridge beyond a cusp is a step like a cube root, and no cut marks it. Rerun the soak if these
// change.
constexpr double trapezoid_safety = 1.5, gauss_safety = 2.5, jump_weight = 3;

double size_of(const Complex<Lanes>& terms) { return square_root(norm(sum_of_lanes(terms))); }

// Weighted sums round a rim, still in lanes.
struct Means {
  Complex<Lanes> w, squares, slope;
  Lanes brightness, by_parameter[2];
};

class Rim {
 public:
  Rim(Sampler& sampler, double radius)
      : sampler_(sampler), wanted_(sampler.wanted()), radius_(radius) {}

  // The trapezoid rule, for a rim that needs no cut. It doubles its nodes up to a limit. The error
  // shows in the three Fourier coefficients about the highest that the nodes can hold.
  Estimate by_trapezoids(const Accuracy& accuracy) {
    constexpr int first_count = 8, last_count = 64;
    Means means{};
    Complex<Lanes> highest[2][3]{}, lowest[2][3]{};
    Estimate estimate{};
    const auto add_nodes = [&](int count, double shift) {
      for (int first = 0; first < count; first += most_nodes) {
        const int packs = lesser(count, most_nodes) / Lanes::width;
        const auto index = [&](int pack) {
          return lane_numbers<Lanes>() + (first + pack * Lanes::width);
        };
        sample(packs, [&](int pack) {
          return turn_by<3>(mul_add(index(pack) + shift, Lanes(2 * pi / count), Lanes(-pi)));
        });
        for (int pack = 0; pack < packs; ++pack) {
          add(means, pack, 1.0);
          const Lanes half = index(pack) * 0.5,
                      sign = shift > 0 ? -1.0
                                       : select(magnitude(half - nearest_whole(half)) < 0.25,
                                                Lanes(1.0), -1.0);
          for (int kind = 0; kind < kinds(); ++kind) {
            const Complex<Lanes> value = watched(kind, pack),
                                 terms[] = {value, value * turns_[pack],
                                            times_conj(value, turns_[pack])};
            for (int j = 0; j < 3; ++j) {
              lowest[kind][j] = lowest[kind][j] + terms[j];
              highest[kind][j] = scale_add(terms[j], sign, highest[kind][j]);
            }
          }
        }
      }
    };
    add_nodes(first_count, 0);
    for (int count = first_count;; count *= 2) {
      estimate = estimate_of(means, 1.0 / count, highest, trapezoid_safety);
      if (!accuracy.is_missed_by(estimate) || count == last_count) return estimate;
      for (int kind = 0; kind < kinds(); ++kind) copy(highest[kind], lowest[kind], 3);
      add_nodes(count, 0.5);
    }
  }

  void by_gauss(Piece& piece) {
    const GaussRule& rule = gauss_rules[piece.rule];
    const int packs = rule.count / Lanes::width;
    const Complex<Lanes> middle = to_lanes<Lanes>(polar(1, piece.start + 0.5 * piece.length));
    Lanes rates[most_packs];
    sample(packs, [&](int pack) {
      const Piece::Node<Lanes> node = piece.at(Lanes::load(rule.node + pack * Lanes::width));
      rates[pack] = node.rate;
      return middle * turn_by<3>(node.offset - 0.5 * piece.length);
    });
    Means means{};
    Complex<Lanes> highest[2][2]{}, ends[2]{};
    for (int pack = 0; pack < packs; ++pack) {
      const auto weights = [&](const double* all) {
        return Lanes::load(all + pack * Lanes::width) * rates[pack];
      };
      add(means, pack, weights(rule.weight));
      for (int kind = 0; kind < kinds(); ++kind) {
        const Complex<Lanes> term = times_conj(watched(kind, pack), turns_[pack]);
        for (int j = 0; j < 2; ++j) {
          highest[kind][j] = scale_add(term, weights(rule.highest[j]), highest[kind][j]);
          if (kind == 0)
            ends[j] = scale_add(term, Lanes::load(rule.ends[j] + pack * Lanes::width), ends[j]);
        }
      }
    }
    piece.estimate = estimate_of(means, 0.5 / pi, highest, gauss_safety);
    for (int j = 0; j < 2; ++j) piece.ends[j] = sum_of_lanes(ends[j]) * (0.5 / (pi * radius_));
  }

  // What the estimates lack, as they are of the values less the reference.
  Sums completed(Sums sums) const {
    if (wanted_.gradient) sums.by_log_radius += 2 * lane_of(reference_.brightness, 0);
    return sums;
  }

 private:
  // The error is watched for W, and for the brightness if there is a gradient.
  int kinds() const { return wanted_.gradient ? 2 : 1; }
  SG_INLINE Complex<Lanes> watched(int kind, int pack) const {
    return kind == 0 ? values_[pack].w : from_real(values_[pack].brightness);
  }

  // The terms are 1 / r times the result, so one node's values are taken from all.
  template <class Turn>
  SG_INLINE void sample(int packs, Turn turn) {
    Complex<Lanes> offsets[most_packs];
    for (int pack = 0; pack < packs; ++pack) {
      turns_[pack] = turn(pack);
      offsets[pack] = turns_[pack] * radius_;
    }
    sampler_.sample(values_, offsets, packs);
    const int middle = packs * Lanes::width / 2;
    const auto subtract = [&](auto entry) SG_INLINE_LAMBDA {
      if (!has_reference_)
        spread_lane(entry(reference_), entry(values_[middle / Lanes::width]),
                    middle % Lanes::width);
      for (int pack = 0; pack < packs; ++pack)
        entry(values_[pack]) = entry(values_[pack]) - entry(reference_);
    };
    subtract([](RimValues & v) -> auto& { return v.w; });
    subtract([](RimValues & v) -> auto& { return v.brightness; });
    if (wanted_.moment) subtract([](RimValues & v) -> auto& { return v.squares; });
    if (wanted_.gradient) {
      for (int p = 0; p < 2; ++p)
        subtract([p](RimValues & v) -> auto& { return v.by_parameter[p]; });
    }
    has_reference_ = true;
  }

  static void spread_lane(Lanes& to, const Lanes& from, int lane) { to = lane_of(from, lane); }
  static void spread_lane(Complex<Lanes>& to, const Complex<Lanes>& from, int lane) {
    to = to_lanes<Lanes>(lane_of(from, lane));
  }

  SG_INLINE void add(Means& means, int pack, const Lanes& weight) const {
    const RimValues& values = values_[pack];
    const Complex<Lanes> turn = turns_[pack] * weight;
    means.w = means.w + times_conj(values.w, turn);
    if (wanted_.moment) means.squares = means.squares + times_conj(values.squares, turn);
    means.slope = scale_add(turn, values.brightness, means.slope);
    if (!wanted_.gradient) return;
    means.brightness = mul_add(values.brightness, weight, means.brightness);
    for (int p = 0; p < 2; ++p)
      means.by_parameter[p] = means.by_parameter[p] + dot(values.by_parameter[p], turn);
  }

  template <int Count>
  Estimate estimate_of(const Means& means, double weight, const Complex<Lanes> (&highest)[2][Count],
                       double safety) const {
    const double scale = weight / radius_;
    Estimate estimate{};
    Sums& sums = estimate.sums;
    sums.magnification = sum_of_lanes(means.w.re) * scale;
    for (const Complex<Lanes>& terms : highest[0])
      estimate.error += size_of(terms) * (scale * safety);
    if (wanted_.moment) sums.moment = sum_of_lanes(means.squares) * scale;
    sums.by_source = sum_of_lanes(means.slope) * (2 * scale);
    if (!wanted_.gradient) return estimate;
    sums.by_log_radius = 2 * (sum_of_lanes(means.brightness) * weight - sums.magnification);
    for (int p = 0; p < 2; ++p) sums.by_parameter[p] = sum_of_lanes(means.by_parameter[p]) * scale;
    for (const Complex<Lanes>& terms : highest[1])
      estimate.roughness += size_of(terms) * (weight * safety);
    return estimate;
  }

  Complex<Lanes> turns_[most_packs];
  RimValues values_[most_packs], reference_;
  Sampler& sampler_;
  Wanted wanted_;
  double radius_;
  bool has_reference_ = false;
};

// The first pieces of the arc between two cuts. A short arc has little to add, and a long one would
// fail a single rule.
void add_arc(Growing<Piece>& arcs, double start, double length, double tolerance) {
  if (!(length > 0)) return;
  const double load = length * guess_power(tolerance * 1e3, -0.25);
  if (load > 3.2) {
    arcs.push({start, length, sixteen_nodes, 0, 0.5});
    arcs.push({start, length, sixteen_nodes, 0.5, 1});
  } else {
    arcs.push({start, length, load < 0.4 ? eight_nodes : sixteen_nodes});
  }
}

}  // namespace

Estimate integrate_rim(Sampler& sampler, Workspace& workspace, double radius,
                       const Accuracy& accuracy) {
  const Growing<double>& cuts = workspace.nearby.cuts(radius);
  Growing<Piece>& arcs = workspace.arcs;
  Rim rim(sampler, radius);
  Estimate estimate{};
  arcs.clear();
  const int count = cuts.size();
  if (count == 0) {
    estimate = rim.by_trapezoids(accuracy);
    // Beyond a cusp, a ridge can be too sharp for evenly spaced nodes.
    for (int quarter = 0; quarter < 4 && accuracy.is_missed_by(estimate); ++quarter)
      arcs.push({0, 2 * pi, sixteen_nodes, 0.25 * quarter, 0.25 * (quarter + 1)});
  } else {
    const auto length = [&](int i) {
      return (i + 1 < count ? cuts[i + 1] : cuts[0] + 2 * pi) - cuts[i];
    };
    // The longest arc goes first, so that the reference is far from any caustic.
    int longest = 0;
    for (int i = 1; i < count; ++i)
      if (length(i) > length(longest)) longest = i;
    for (int i = longest; i < longest + count; ++i)
      add_arc(arcs, cuts[i % count], length(i % count), accuracy.error);
  }
  if (arcs.size() > 0 || !arcs.is_whole())
    estimate = integrate(
        arcs, accuracy, jump_weight, [&](Piece& piece) { rim.by_gauss(piece); },
        [&] { return sampler.may_go_on(); });
  estimate.sums = rim.completed(estimate.sums);
  return estimate;
}

}  // namespace sg::SG_ISA
