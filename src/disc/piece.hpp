// A piece of an interval, and what one rule makes of the integrand on it.
#pragma once
#include "disc/outputs.hpp"
#include "disc/rules.hpp"

namespace sg::SG_ISA {

// The variable is start + length u(t), for t from 0 to 1. L is a pack if each lane has its own.
template <class L>
struct Interval {
  L start, length;
  // At a graded end, u goes as this power of t. A square makes a square root smooth, and its
  // reciprocal too. A cube nearly does so for a logarithm.
  bool is_graded[2];
  // A singular output may have a spike as narrow as this beside each end.
  L widths[2];
  Shape shape = general;
  int power = 2;

  template <class T>
  struct Node {
    T u, rate;  // The rate is du / dt.
  };

  template <class T>
  SG_INLINE Node<T> at(const T& t) const {
    if (!is_graded[0] && !is_graded[1]) return {t, 1.0};
    const T v = 1.0 - t;
    if (is_graded[0] && is_graded[1])
      return power == 2 ? Node<T>{square(t) * mul_add(v, T(2.0), T(1.0)), t * v * 6.0}
                        : Node<T>{square(t) * t * mul_add(v, mul_add(v, T(6.0), T(3.0)), T(1.0)),
                                  square(t * v) * 30.0};
    const T near = is_graded[0] ? t : v, factor = power == 2 ? near : square(near);
    return {is_graded[0] ? factor * t : neg_mul_add(factor, v, T(1.0)), factor * (1.0 * power)};
  }
};

// The part of an interval with t between `from` and `to`.
template <class L>
struct Piece : Interval<L> {
  int count;  // Of its rule's nodes.
  double from = 0, to = 1;

  SG_INLINE const Rule& rule() const {
    const Shape own = from == 0 && (to == 1 || this->shape == even) ? this->shape : general;
    return rules[own][__builtin_ctz(static_cast<unsigned>(count)) - 1];
  }

  bool is_periodic() const { return this->shape == periodic && from == 0 && to == 1; }
  bool has_end(int end) const { return end == 0 ? from == 0 : to == 1; }
  L own_length() const { return this->length * (this->at(to).u - this->at(from).u); }

  // Keeps this share of itself, and returns the rest.
  Piece split(double share) {
    Piece rest = *this;
    to = rest.from = from + share * (to - from);
    return rest;
  }

  // The length beside an end that has no node.
  SG_INLINE L blind_length(int end) const {
    if (is_periodic()) return 0.0;
    const double t = from + rule().nodes[end == 0 ? count / 2 : count - 1] * (to - from);
    return this->length * magnitude(this->at(t).u - this->at(end == 0 ? from : to).u);
  }
};

// A piece's nodes, as fractions of its interval, and their derivatives by the rule's own variable.
struct Places {
  double u[longest_rule], rates[longest_rule];

  template <class L>
  SG_INLINE void set(const Piece<L>& piece, int first) {
    const double width = piece.to - piece.from;
    for (int i = first - first % Pack<1>::width; i < piece.count; i += Pack<1>::width) {
      const auto node =
          piece.at(mul_add(Pack<1>::load(piece.rule().nodes + i), width, Pack<1>(piece.from)));
      store(u + i, node.u);
      store(rates + i, node.rate * width);
    }
  }
};

// One output on one piece. V is a Point, or a pack of real values.
template <class V>
struct Sums {
  V samples[longest_rule];
  V integral, ends[2];
  // The norm of the rule's tail, and the error that comes from the samples' own.
  RealOf<V> tail, inherited;
};

// For each of `count` outputs. Here the lanes hold the functionals.
SG_INLINE void apply_rule(Sums<Point>* all, int count, const Piece<double>& piece,
                          const Places& places) {
  using Row = PackFor<functional_count>;
  const Row index = lane_numbers<Row>();
  const MaskOf<Row> is_integral = index < Row(piece.is_periodic() ? functional_count : first_end);
  Row weights[longest_rule];
  for (int i = 0; i < piece.count; ++i)
    weights[i] = Row::load(piece.rule().weights[i]) *
                 select(is_integral, Row(places.rates[i] * piece.length), Row(1.0));
  for (Sums<Point>* sums = all; sums != all + count; ++sums) {
    // Two chains of additions, so that neither waits for the other.
    Complex<Row> even = from_real(Row(0.0)), odd = even;
    for (int i = 0; i < piece.count; i += 2) {
      even = scale_add(to_lanes<Row>(sums->samples[i]), weights[i], even);
      odd = scale_add(to_lanes<Row>(sums->samples[i + 1]), weights[i + 1], odd);
    }
    const Spread<Row> re(even.re + odd.re), im(even.im + odd.im),
        norms(select(is_integral, norm(even + odd), Row(0.0)));
    sums->tail = square_root((norms[1] + norms[2] + norms[3]) + (norms[4] + norms[5]) +
                             (norms[6] + norms[7]));
    sums->integral = {re[mean], im[mean]};
    for (int end = 0; end < 2; ++end) sums->ends[end] = {re[first_end + end], im[first_end + end]};
  }
}

template <int K>
SG_INLINE void apply_rule(Sums<Pack<K>>* all, int count, const Piece<Pack<K>>& piece,
                          const Places& places) {
  for (Sums<Pack<K>>* sums = all; sums != all + count; ++sums) {
    Pack<K> found[functional_count], tail = 0.0;
    fill(found, int{functional_count}, tail);
    for (int i = 1; i < piece.count; ++i) {
      const Pack<K>&plain = sums->samples[i], rated = plain * places.rates[i];
      SG_UNROLL
      for (int k = 0; k < functional_count; ++k)
        found[k] = mul_add(k < first_end ? rated : plain, piece.rule().weights[i][k], found[k]);
    }
    for (int k = first_tail; k < first_end; ++k) tail = mul_add(found[k], found[k], tail);
    sums->tail = square_root(tail) * piece.length;
    sums->integral = found[mean] * piece.length;
    copy(sums->ends, found + first_end, 2);
  }
}

}  // namespace sg::SG_ISA
