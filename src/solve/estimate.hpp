// The paper's "robust" stage: search, divide, and finish with a closed form.
#pragma once
#include "arith/closed_forms.hpp"
#include "iterate/search.hpp"

namespace sg::SG_ISA {

// The general solver searches down to a quadratic (section 2.5), which sets the order of its roots.
// The quintic solver stops at a cubic (section 4.1). That is faster, but fails more often.
enum class Ending { quadratic, cubic };

// Rough roots, the last one found first. They are unchecked. Each degree is a function of its own,
// which all higher degrees share.
template <int N, Ending ending, class L>
SG_OUTLINE void estimate_roots(Complex<L>* roots, const Complex<L>* poly) {
  if constexpr (N == 2) {
    quadratic_formula(roots, poly);
  } else if constexpr (N == 3 && ending == Ending::cubic) {
    rough_cubic_formula(roots, poly);
  } else {
    Complex<L> quotient[N];
    const Complex<L> root = search_root<N>(poly);
    roots[N - 1] = root;
    deflate(quotient, poly, N, root);
    estimate_roots<N - 1, ending>(roots, quotient);
  }
}

}  // namespace sg::SG_ISA
