// Adaptive quadrature of all the outputs at once. It serves the way round a rim, and the way in
// from the limb behind any lens. docs/error_control.md derives its estimate.
//
// An integrand has
//   sample(nodes)    which sets its outputs at some Nodes, or puts that off until finish(),
//   allowed(values)  the errors that those totals may have, and
//   may_go_on()      which is false when more samples would be of no use.
#pragma once
#include <initializer_list>

#include "arith/growing.hpp"
#include "disc/piece.hpp"

namespace sg::SG_ISA {

enum class Stop {
  met,       // Every error is within what is allowed.
  spent,     // The error that the total began with leaves too little for the integral.
  rounding,  // A singular output would need nodes within rounding of a cut, or is not finite.
  work       // The pieces, the memory or the integrand's work have run out.
};

// The nodes of a piece from `first` on. The sums are those of the wanted outputs, in order.
template <class V>
struct Nodes {
  const Piece<RealOf<V>>& piece;
  const Places& places;
  int first;
  Sums<V>* sums;

  SG_INLINE RealOf<V> place(int i) const {
    return mul_add(piece.length, RealOf<V>(places.u[i]), piece.start);
  }
  // What a sample is multiplied by in the integral.
  SG_INLINE RealOf<V> weight(int i) const {
    return piece.length * (places.rates[i] * piece.rule().weights[i][mean]);
  }
};

template <class V>
class Quadrature {
  using L = RealOf<V>;

 public:
  // Starts a new integral. No node of a singular output may come nearer to a cut than `least_gap`.
  void begin(Outputs wanted, const TailFactors& factors, double least_gap) {
    parts_.clear();
    sums_.clear();
    wanted_ = wanted;
    output_count_ = __builtin_popcountll(wanted);
    factors_ = factors;
    least_gap_ = least_gap;
  }

  // The intervals come in order. A spike shows in a tail only if a node reaches it, so a piece that
  // is too long for that gives up its ends.
  void add(Piece<L> piece) {
    for (int end = 0; end < 2 && (wanted_ & singular_outputs) != 0; ++end) {
      const L narrowest = greater(piece.widths[end], L(spike_reach * least_gap_));
      if (!piece.has_end(end) || !any(narrowest * spike_reach < piece.own_length())) continue;
      const int count = piece.count;
      Piece<L> second = piece.split(end == 0 ? 0.25 : 0.75);
      (end == 0 ? piece : second).count = lesser(count, 8);
      add(piece);
      return add(second);
    }
    insert(piece, parts_.size() - 1);
  }

  // Adds the integral to the total's values, and its error to the total's errors. The last piece is
  // sampled first. A continuous output's integrand is so from one interval to the next. It is the
  // same at the two far ends if the way `is_closed`, and otherwise zero there.
  template <class Integrand>
  SG_INLINE Stop integrate(Estimate<V>& total, Integrand& integrand, bool is_closed) {
    if (!has_memory() || parts_.size() == 0) return Stop::work;
    if (is_closed) parts_[parts_[0].neighbours[0] = parts_.size() - 1].neighbours[1] = 0;
    Estimate<V> begun, best;
    begun.assign(total, wanted_);
    double least_ratio = infinity;
    // Refining into the rounding makes things worse, so a failure leaves the best that there was.
    const auto fail = [&](Stop reason) {
      if (least_ratio < infinity) total.assign(best, wanted_);
      return reason;
    };
    for (;;) {
      for (int i = parts_.size() - 1; i >= 0; --i)
        if (parts_[i].sampled < parts_[i].count) sample(i, integrand);
      integrand.finish();
      for (int i = 0; i < parts_.size(); ++i)
        if (parts_[i].sampled < parts_[i].count) evaluate(i);
      for_each_rank(wanted_, [&](int j, int rank) {
        total.values[j] = begun.values[j];
        total.errors[j] = begun.errors[j];
        for (int i = 0; i < parts_.size(); ++i) {
          total.values[j] = total.values[j] + sums_of(i)[rank].integral;
          total.errors[j] = total.errors[j] + error_of(i, j, rank);
        }
      });
      const PerOutput<L> allowed = integrand.allowed(total.values);
      const Excess excess(total.errors, allowed, wanted_);
      const int j = excess.output;
      if (excess.ratio <= 1) return Stop::met;
      if (excess.ratio < least_ratio) best.assign(total, wanted_);
      least_ratio = lesser(excess.ratio, least_ratio);
      if (excess.ratio == infinity) return fail(Stop::rounding);
      if (any(allowed[j] * (1 - least_share) < begun.errors[j])) return Stop::spent;
      if (parts_.size() >= most_pieces || !integrand.may_go_on()) return fail(Stop::work);
      if (!refine(worst_part(j, allowed[j]), (singular_outputs & bit(j)) != 0))
        return fail(Stop::rounding);
      if (!has_memory()) return Stop::work;
    }
  }

  bool has_memory() const { return parts_.has_memory() && sums_.has_memory(); }

 private:
  static constexpr int most_pieces = 500;

  struct Part : Piece<L> {
    int neighbours[2], sampled;
    L blind[2], shortfall;
    Places places;
  };

  SG_INLINE Sums<V>* sums_of(int i) const { return &sums_[i * output_count_]; }

  void insert(const Piece<L>& piece, int before) {
    const int place = parts_.size(), after = before < 0 ? -1 : parts_[before].neighbours[1];
    Part* part = sums_.extend(output_count_) != nullptr ? parts_.extend() : nullptr;
    if (part == nullptr) return;
    static_cast<Piece<L>&>(*part) = piece;
    part->neighbours[0] = before;
    part->neighbours[1] = after;
    part->sampled = 0;
    if (before >= 0) parts_[before].neighbours[1] = place;
    if (after >= 0) parts_[after].neighbours[0] = place;
  }

  // It doubles the rule, or else halves the piece. Returns whether rounding allows either.
  bool refine(int i, bool is_singular) {
    const auto is_too_fine = [&](const Piece<L>& piece) {
      return is_singular && !piece.is_periodic() &&
             all(lesser(piece.blind_length(0), piece.blind_length(1)) < L(least_gap_));
    };
    Part& part = parts_[i];
    Piece<L> first = part;
    first.count *= 2;
    if (part.count < longest_rule && !is_too_fine(first)) {
      part.count = first.count;
      return true;
    }
    // The halves keep the nodes as close together, so that nothing that was seen is lost.
    first.count = greater(part.count / 2, 16);
    Piece<L> second = first.split(0.5);
    for (Piece<L>* half : {&first, &second}) {
      while (half->count > 8 && is_too_fine(*half)) half->count /= 2;
      if (is_too_fine(*half)) return false;
    }
    static_cast<Piece<L>&>(part) = first;
    part.sampled = 0;
    insert(second, i);
    return true;
  }

  template <class Integrand>
  SG_INLINE void sample(int i, Integrand& integrand) {
    Part& part = parts_[i];
    part.places.set(part, part.sampled);
    const Nodes<V> nodes{part, part.places, part.sampled, sums_of(i)};
    // Doubling a rule halves the weights of its old nodes.
    for (int rank = 0; rank < output_count_; ++rank)
      nodes.sums[rank].inherited = part.sampled > 0 ? nodes.sums[rank].inherited * 0.5 : L(0.0);
    integrand.sample(nodes);
  }

  SG_OUTLINE void evaluate(int i) {
    Part& part = parts_[i];
    apply_rule(sums_of(i), output_count_, part, part.places);
    part.shortfall = 0.0;
    for (int end = 0; end < 2; ++end) {
      part.blind[end] = part.blind_length(end);
      if (!part.has_end(end)) continue;
      // A tail understates a feature that only the first nodes reach. This is (t / its t)^2 there.
      const L reach = lesser(part.blind[end] / part.widths[end], L(1.0)) + 1e-30;
      part.shortfall =
          part.shortfall + guess_power(reach, part.is_graded[end] ? 2.0 / part.power : 2);
    }
    part.sampled = part.count;
  }

  // A step beyond the last node shows as a jump to the next piece.
  SG_INLINE L error_of(int i, int j, int rank) const {
    const Sums<V>& own = sums_of(i)[rank];
    const L& shortfall = parts_[i].shortfall;
    if ((singular_outputs & bit(j)) != 0)
      return mul_add(own.tail, shortfall * factors_.end + factors_.singular, own.inherited);
    L error = mul_add(own.tail, shortfall, own.tail);
    for (int end = 0; end < 2; ++end) {
      const int other = parts_[i].neighbours[end];
      const V jump = other < 0 ? own.ends[end] : own.ends[end] - sums_of(other)[rank].ends[1 - end];
      error = mul_add(size_of(jump), parts_[i].blind[end], error);
    }
    return error * factors_.continuous + own.inherited;
  }

  int worst_part(int j, const L& allowed) const {
    const int rank = __builtin_popcountll(wanted_ & bits(0, j));
    int worst = 0;
    double most = 0;
    for (int i = 0; i < parts_.size() && parts_.size() > 1; ++i) {
      const double share = greatest_lane(error_of(i, j, rank) / allowed);
      if (share > most) worst = i;
      most = greater(share, most);
    }
    return worst;
  }

  Growing<Part> parts_;
  Growing<Sums<V>> sums_;  // For each part, those of each wanted output.
  Outputs wanted_ = 0;
  int output_count_ = 0;
  TailFactors factors_{};
  double least_gap_ = 0;
};

}  // namespace sg::SG_ISA
