// Adaptive quadrature of several integrands at once, for the tests' own answers.
#pragma once
#include <functional>

#include "support/extended.hpp"

namespace support {

using Numbers = std::vector<Long>;

struct Estimated {
  Numbers values, errors;
};

// Between consecutive cuts, with a sine that crowds the nodes toward each. It stops when each error
// is within `allowed`, or after `most_halvings`. f(point, weight) may report errors, which are
// integrated too.
Estimated integral(const std::function<Estimated(Long, Long)>& f, const std::vector<Long>& cuts,
                   const Numbers& allowed, int most_halvings);

}  // namespace support
