// The entry point for the real roots of real polynomials.
#include "api/arguments.hpp"
#include "dispatch/chunks.hpp"

using namespace sg;

namespace {

// A number that rises with x, and is the same for both zeros.
std::int64_t rank_of(double x) {
  const auto size = static_cast<std::int64_t>(magnitude_bits(x) >> 1U);
  return __builtin_signbit(x) != 0 ? -size : size;
}

bool is_interval(double low, double high) {
  return rank_of(-infinity) <= rank_of(low) && rank_of(low) <= rank_of(high) &&
         rank_of(high) <= rank_of(infinity);
}

}  // namespace

int cmplx_real_roots(double* roots, int* root_counts, const double* polys, int degree, size_t count,
                     double low, double high, int threads) {
  const size_t row_length = is_valid_degree(degree) ? static_cast<size_t>(degree) : 0;
  if (count > 1 && !fits_in_memory(count, row_length + 1)) return CMPLX_ERROR_ARRAY_SIZE;
  int status = check_polynomial(roots, polys, degree);
  if (status == CMPLX_OK && root_counts == nullptr) status = CMPLX_ERROR_NULL_POINTER;
  if (status == CMPLX_ERROR_NULL_POINTER && count == 0) status = CMPLX_OK;
  if (threads < 0 || !is_interval(low, high)) status = CMPLX_ERROR_ARGUMENT;
  if (count == 0) return status;
  if (status == CMPLX_OK)
    return run_real({roots, root_counts, polys, degree, 1, {low, high}}, count, threads);
  baseline::fill(root_counts, count, status);
  baseline::fill(roots, degree > CMPLX_MAX_DEGREE ? 1 : count * row_length, not_a_number);
  return status;
}
