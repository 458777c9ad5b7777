// cmplx_roots_sg for C++17: standard containers in and out, over the C API of cmplx_roots_sg.h.
// SPDX-License-Identifier: Apache-2.0
//
// Each function has the C routine's name without its prefix. An input is any contiguous container
// of std::complex<double>, or a braced list. Coefficients may be doubles too, and for real_roots
// they must be. Nothing is thrown for bad input: the result has the C API's status. The C routines
// for one root, five points and arithmetic take std::complex as they are.
#ifndef CMPLX_ROOTS_SG_HPP
#define CMPLX_ROOTS_SG_HPP

#include <cmplx_roots_sg.h>

#include <algorithm>
#include <array>
#include <complex>
#include <exception>
#include <iterator>
#include <limits>
#include <type_traits>
#include <utility>
#include <vector>

namespace cmplx_roots_sg {

using Complex = std::complex<double>;
using Vector = std::vector<Complex>;

struct Roots {
  Vector roots;
  std::vector<double> radii;  // From roots_solve_with_radii only.
  int status;
};

#if CMPLX_HAS_QUAD
using QuadComplex = std::complex<cmplx_quad_real_t>;
using QuadVector = std::vector<QuadComplex>;

struct QuadRoots {
  QuadVector roots;
  int status;
};
#endif

struct Batch {
  Vector roots;  // Those of each polynomial, back to back.
  std::vector<int> statuses;
  int status;
};

struct DistinctRoots {
  Vector roots;
  std::vector<int> multiplicities;
  int status;
};

struct RealRoots {
  std::vector<double> roots;     // `degree` places for each polynomial, with NaN in those unused.
  std::vector<int> root_counts;  // Or a bad polynomial's negative status.
  int status;
};

struct Quintic {
  std::array<Complex, 5> roots;
  bool first_3_roots_order_changed;
  int status;
};

struct Root {
  Complex root;
  int iter, status;
};

struct LensPolynomial {
  std::array<Complex, 6> poly;
  double shift;
  int status;
};

struct LensImages {
  Vector images;
  std::vector<double> magnifications;
  int status;
};

struct PointSources {
  std::vector<double> magnifications;
  std::vector<int> image_counts;
  int status;
};

struct DiscSources {
  std::vector<double> magnifications, errors;
  std::vector<int> statuses;
  int status;
};

struct Discs {
  std::vector<double> magnifications;
  std::vector<int> statuses;
  int status;
};

struct LensModel {
  std::vector<double> magnifications;
  std::vector<std::array<double, 6>> gradients;  // By x, y, s, q, rho and gamma.
  Vector centroids;
  std::vector<int> statuses;
  int status;
};

// What a model computes beside the magnifications. The others are left empty.
struct ModelOutputs {
  bool gradients = true, centroids = true;
};

struct Star {
  double rho = 0;  // Zero is a point.
  int law = CMPLX_LAW_UNIFORM;
  std::array<double, 4> coefficients{};
};

struct Lenses {
  Vector positions;  // One for each mass, or if they move, those of each source back to back.
  std::vector<double> masses;
  double convergence = 0;
  Complex shear{};
};

struct MultilensModel {
  std::vector<double> magnifications;
  std::vector<double> gradients;  // A row of `columns` for each source.
  Vector centroids;
  std::vector<int> statuses;
  size_t columns;
  int status;

  // The column is one of CMPLX_BY_X and the like.
  double derivative(size_t source, size_t column) const {
    return gradients[source * columns + column];
  }
};

struct Caustics {
  struct Curve {
    Vector caustic, critical_curve;
    std::vector<size_t> cusps;  // Indices into both.
  };
  std::vector<Curve> curves;
  int status;
};

namespace detail {

constexpr double nan = std::numeric_limits<double>::quiet_NaN(),
                 infinity = std::numeric_limits<double>::infinity();

inline cmplx_t* to_c(Complex* z) { return reinterpret_cast<cmplx_t*>(z); }
inline const cmplx_t* to_c(const Complex* z) { return reinterpret_cast<const cmplx_t*>(z); }
inline const double* to_c(const double* x) { return x; }

template <class Poly>
constexpr bool is_real =
    std::is_convertible_v<decltype(std::data(std::declval<const Poly&>())), const double*>;

// A complex copy of real coefficients. Complex ones stay where they are.
template <class Poly>
decltype(auto) as_complex(const Poly& poly) {
  if constexpr (is_real<Poly>)
    return Vector(std::data(poly), std::data(poly) + std::size(poly));
  else
    return (poly);
}

// Calls solve(roots, radii, poly, degree). `starts` is empty, or has one value for each root.
template <class Poly, class Solve>
Roots all_roots(const Poly& poly, const Vector& starts, bool with_radii, Solve solve) {
  const size_t length = std::size(poly), count = length > 0 ? length - 1 : 0;
  Roots result{Vector(count, {nan, nan}), std::vector<double>(with_radii ? count : 0, nan),
               CMPLX_ERROR_DEGREE};
  if (length == 0 || count > CMPLX_MAX_DEGREE) return result;
  result.status = CMPLX_ERROR_ARRAY_SIZE;
  if (!starts.empty() && starts.size() != count) return result;
  std::copy(starts.begin(), starts.end(), result.roots.begin());
  result.status = solve(to_c(result.roots.data()), with_radii ? result.radii.data() : nullptr,
                        to_c(std::data(poly)), static_cast<int>(count));
  return result;
}

inline unsigned warm_if(const Vector& starts) {
  return starts.empty() ? 0U : unsigned{CMPLX_ROOTS_WARM};
}

template <class Poly>
Roots solve(const Poly& poly, unsigned flags, const Vector& starts, bool with_radii) {
  return all_roots(poly, starts, with_radii,
                   [&](cmplx_t* roots, double* radii, const auto* coefficients, int degree) {
                     const unsigned all_flags = flags | warm_if(starts);
                     if constexpr (is_real<Poly>)
                       return cmplx_roots_solve_real(roots, radii, coefficients, degree, all_flags);
                     else
                       return cmplx_roots_solve(roots, radii, coefficients, degree, all_flags);
                   });
}

template <class Poly>
Quintic quintic(const Poly& poly, const std::array<Complex, 5>& starts, bool polish_only) {
  Quintic result{starts, true, CMPLX_ERROR_ARRAY_SIZE};
  if (std::size(poly) == 6)
    result.status = cmplx_roots_5(to_c(result.roots.data()), &result.first_3_roots_order_changed,
                                  to_c(std::data(as_complex(poly))), polish_only);
  else
    result.roots.fill({nan, nan});
  return result;
}

// Calls find(images, magnifications, count), with space for this many.
template <class Find>
LensImages images(size_t most, Find find) {
  LensImages result{Vector(most), std::vector<double>(most), CMPLX_OK};
  int count = 0;
  result.status = find(to_c(result.images.data()), result.magnifications.data(), &count);
  result.images.resize(static_cast<size_t>(count));
  result.magnifications.resize(static_cast<size_t>(count));
  return result;
}

// Calls trace(caustics, critical_curves, cusps, curve_count), with space for this many rows.
template <class Trace>
Caustics caustics(size_t rows, int points, Trace trace) {
  const size_t length = static_cast<size_t>(std::max(points, 1));
  Vector caustic(rows * length), critical(rows * length);
  std::vector<int> cusps(rows * length);
  int count = 0;
  const int status = trace(to_c(caustic.data()), to_c(critical.data()), cusps.data(), &count);
  Caustics result{std::vector<Caustics::Curve>(static_cast<size_t>(count)), status};
  for (size_t i = 0; i < result.curves.size() * length; ++i) {
    Caustics::Curve& curve = result.curves[i / length];
    curve.caustic.push_back(caustic[i]);
    curve.critical_curve.push_back(critical[i]);
    if (cusps[i] != 0) curve.cusps.push_back(i % length);
  }
  return result;
}

// Any count over the limit stays over it as an int.
template <class Masses>
int lens_count(const Masses& masses) {
  return static_cast<int>(std::min<size_t>(std::size(masses), CMPLX_MAX_LENSES + 1));
}

}  // namespace detail

// Starting values, wherever they are given, imply CMPLX_ROOTS_WARM.
template <class Poly = Vector>
Roots roots_solve(const Poly& poly, unsigned flags = 0, const Vector& starts = {}) {
  return detail::solve(poly, flags, starts, false);
}

template <class Poly = Vector>
Roots roots_solve_with_radii(const Poly& poly, unsigned flags = 0, const Vector& starts = {}) {
  return detail::solve(poly, flags, starts, true);
}

template <class Poly = Vector>
Roots roots_gen(const Poly& poly, const Vector& starts = {}) {
  return detail::all_roots(
      detail::as_complex(poly), starts, false,
      [&](cmplx_t* roots, double* /*radii*/, const cmplx_t* coefficients, int degree) {
        return cmplx_roots_gen(roots, coefficients, degree, true, !starts.empty());
      });
}

template <class Poly = Vector>
Roots roots_sorted(const Poly& poly, double real_tolerance = 0, double precision = 0) {
  return detail::all_roots(
      detail::as_complex(poly), {}, false,
      [&](cmplx_t* roots, double* /*radii*/, const cmplx_t* coefficients, int degree) {
        return cmplx_roots_sorted(roots, coefficients, degree, real_tolerance, precision);
      });
}

#if CMPLX_HAS_QUAD
template <class Poly = QuadVector>
QuadRoots roots_solve_quad(const Poly& poly, unsigned flags = 0, const QuadVector& starts = {}) {
  const size_t length = std::size(poly), count = length > 0 ? length - 1 : 0;
  QuadRoots result{QuadVector(count, {detail::nan, detail::nan}), CMPLX_ERROR_DEGREE};
  if (length == 0 || count > CMPLX_MAX_QUAD_DEGREE) return result;
  result.status = CMPLX_ERROR_ARRAY_SIZE;
  if (!starts.empty() && starts.size() != count) return result;
  std::copy(starts.begin(), starts.end(), result.roots.begin());
  const QuadComplex* coefficients = std::data(poly);
  result.status = cmplx_roots_solve_quad(
      reinterpret_cast<cmplx_quad_t*>(result.roots.data()),
      reinterpret_cast<const cmplx_quad_t*>(coefficients), static_cast<int>(count),
      flags | (starts.empty() ? 0U : unsigned{CMPLX_ROOTS_WARM}));
  return result;
}
#endif

// The series may be real or complex.
template <class Series = Vector>
Roots chebyshev_roots(const Series& series, unsigned flags = 0) {
  return detail::all_roots(
      Vector(std::begin(series), std::end(series)), {}, false,
      [&](cmplx_t* roots, double* /*radii*/, const cmplx_t* coefficients, int degree) {
        return cmplx_chebyshev_roots(roots, coefficients, degree, flags);
      });
}

template <class Poly = Vector>
DistinctRoots roots_distinct(const Poly& poly, double tolerance = 0) {
  std::vector<int> multiplicities(std::size(poly));
  int count = 0;
  Roots all = detail::all_roots(
      detail::as_complex(poly), {}, false,
      [&](cmplx_t* roots, double* /*radii*/, const cmplx_t* coefficients, int degree) {
        return cmplx_roots_distinct(roots, multiplicities.data(), &count, coefficients, degree,
                                    tolerance);
      });
  all.roots.resize(static_cast<size_t>(count));
  multiplicities.resize(all.roots.size());
  return {std::move(all.roots), std::move(multiplicities), all.status};
}

// `polys` has one polynomial of this degree, or several back to back.
template <class Polys = std::vector<double>>
RealRoots real_roots(const Polys& polys, int degree, double low = -detail::infinity,
                     double high = detail::infinity, int threads = 1) {
  if (degree < 0 || degree > CMPLX_MAX_DEGREE) return {{}, {}, CMPLX_ERROR_DEGREE};
  const size_t length = static_cast<size_t>(degree), count = std::size(polys) / (length + 1);
  RealRoots result{std::vector<double>(count * length, detail::nan),
                   std::vector<int>(count, CMPLX_ERROR_ARRAY_SIZE), CMPLX_ERROR_ARRAY_SIZE};
  if (std::size(polys) == count * (length + 1))
    result.status = cmplx_real_roots(result.roots.data(), result.root_counts.data(),
                                     std::data(polys), degree, count, low, high, threads);
  return result;
}

template <class Poly = Vector>
Quintic roots_5(const Poly& poly) {
  return detail::quintic(poly, {}, false);
}

// The paper's polish_only mode.
template <class Poly = Vector>
Quintic roots_5(const Poly& poly, const std::array<Complex, 5>& starts) {
  return detail::quintic(poly, starts, true);
}

// `starts` has the roots of every polynomial. On a path, those of the first are enough.
template <class Polys = Vector>
Batch roots_batch(const Polys& polys, int degree, unsigned flags = 0, int threads = 1,
                  const Vector& starts = {}) {
  if (degree < 0 || degree > CMPLX_MAX_DEGREE) return {{}, {}, CMPLX_ERROR_DEGREE};
  const size_t length = static_cast<size_t>(degree), count = std::size(polys) / (length + 1);
  Batch result{Vector(count * length, {detail::nan, detail::nan}),
               std::vector<int>(count, CMPLX_ERROR_ARRAY_SIZE), CMPLX_ERROR_ARRAY_SIZE};
  const bool starts_fit = starts.empty() || starts.size() == count * length ||
                          ((flags & CMPLX_ROOTS_PATH) != 0 && starts.size() == length);
  if (std::size(polys) != count * (length + 1) || !starts_fit) return result;
  std::copy_n(starts.begin(), std::min(starts.size(), result.roots.size()), result.roots.begin());
  result.status = cmplx_roots_batch(detail::to_c(result.roots.data()), result.statuses.data(),
                                    detail::to_c(std::data(detail::as_complex(polys))), degree,
                                    count, flags | detail::warm_if(starts), threads);
  return result;
}

// f(z) returns an array of f and its derivatives. Its length, 2 to 4, sets the order. An exception
// from f ends the search, and reaches the caller.
template <class Function>
Root find_root(Function f, Complex start, double tolerance = 0, int max_iter = 100) {
  struct Context {
    Function& f;
    std::exception_ptr thrown;
  } context{f, nullptr};
  const cmplx_function_t call = [](cmplx_t* values, const cmplx_t* z, int /*order*/, void* opaque) {
    Context& own = *static_cast<Context*>(opaque);
    const auto evaluate = [&] {
      const auto derivatives = own.f(*reinterpret_cast<const Complex*>(z));
      std::copy(derivatives.begin(), derivatives.end(), reinterpret_cast<Complex*>(values));
    };
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    try {
      evaluate();
    } catch (...) {
      own.thrown = std::current_exception();
    }
#else
    evaluate();
#endif
    return own.thrown ? 1 : 0;
  };
  constexpr int order = static_cast<int>(std::tuple_size_v<decltype(f(start))>) - 1;
  Root result{start, 0, CMPLX_OK};
  result.status = cmplx_find_root(detail::to_c(&result.root), &result.iter, call, &context, order,
                                  tolerance, max_iter);
  if (context.thrown) std::rethrow_exception(context.thrown);
  return result;
}

inline LensPolynomial lens_polynomial(Complex source, double s, double q) {
  LensPolynomial result{};
  result.status = cmplx_lens_polynomial(detail::to_c(result.poly.data()), &result.shift,
                                        detail::to_c(&source), s, q);
  return result;
}

inline LensImages lens_images(Complex source, double s, double q) {
  return detail::images(5, [&](auto... outputs) {
    return cmplx_lens_images(outputs..., detail::to_c(&source), s, q);
  });
}

template <class Sources = Vector>
PointSources lens_magnification(const Sources& sources, double s, double q, int threads = 1) {
  const size_t count = std::size(sources);
  PointSources result{std::vector<double>(count), std::vector<int>(count), CMPLX_OK};
  result.status = cmplx_lens_magnification(result.magnifications.data(), result.image_counts.data(),
                                           detail::to_c(std::data(sources)), count, s, q, threads);
  return result;
}

template <class Sources = Vector>
Discs lens_disc(const Sources& sources, double s, double q, double rho, double gamma = 0,
                double tolerance = 1e-3, int threads = 1) {
  const size_t count = std::size(sources);
  Discs result{std::vector<double>(count), std::vector<int>(count), CMPLX_OK};
  result.status = cmplx_lens_disc(result.magnifications.data(), result.statuses.data(),
                                  detail::to_c(std::data(sources)), count, s, q, rho, gamma,
                                  tolerance, threads);
  return result;
}

template <class Sources = Vector, class Separations = std::vector<double>>
LensModel lens_model(const Sources& sources, const Separations& separations, double q, double rho,
                     double gamma = 0, double tolerance = 1e-3, int threads = 1,
                     ModelOutputs wanted = {}) {
  using detail::nan;
  const size_t count = std::size(sources);
  LensModel result{std::vector<double>(count, nan),
                   {},
                   {},
                   std::vector<int>(count, CMPLX_ERROR_ARRAY_SIZE),
                   CMPLX_ERROR_ARRAY_SIZE};
  if (wanted.gradients) result.gradients.resize(count, {nan, nan, nan, nan, nan, nan});
  if (wanted.centroids) result.centroids.resize(count, {nan, nan});
  if (std::size(separations) == count)
    result.status = cmplx_lens_model(
        result.magnifications.data(),
        wanted.gradients ? reinterpret_cast<double*>(result.gradients.data()) : nullptr,
        wanted.centroids ? detail::to_c(result.centroids.data()) : nullptr, result.statuses.data(),
        detail::to_c(std::data(sources)), std::data(separations), count, q, rho, gamma, tolerance,
        threads);
  return result;
}

inline Caustics lens_caustics(double s, double q, int points = 500) {
  return detail::caustics(
      3, points, [&](auto... outputs) { return cmplx_lens_caustics(outputs..., points, s, q); });
}

template <class Sources = Vector>
DiscSources lens_hexadecapole(const Sources& sources, double s, double q, double rho,
                              double gamma = 0, int threads = 1) {
  const size_t count = std::size(sources);
  DiscSources result{std::vector<double>(count), std::vector<double>(count),
                     std::vector<int>(count), CMPLX_OK};
  result.status = cmplx_lens_hexadecapole(result.magnifications.data(), result.errors.data(),
                                          result.statuses.data(), detail::to_c(std::data(sources)),
                                          count, s, q, rho, gamma, threads);
  return result;
}

template <class Sources = Vector, class Positions = Vector, class Masses = std::vector<double>>
Discs multilens_disc(const Sources& sources, const Positions& positions, const Masses& masses,
                     double rho, double gamma = 0, double tolerance = 1e-3, int threads = 1) {
  const size_t count = std::size(sources);
  Discs result{std::vector<double>(count, detail::nan),
               std::vector<int>(count, CMPLX_ERROR_ARRAY_SIZE), CMPLX_ERROR_ARRAY_SIZE};
  if (std::size(positions) == std::size(masses))
    result.status = cmplx_multilens_disc(
        result.magnifications.data(), result.statuses.data(), detail::to_c(std::data(sources)),
        count, detail::to_c(std::data(positions)), std::data(masses), detail::lens_count(masses),
        rho, gamma, tolerance, threads);
  return result;
}

template <class Sources = Vector>
MultilensModel multilens_model(const Sources& sources, const Lenses& lenses, const Star& star = {},
                               double tolerance = 1e-3, int threads = 1, ModelOutputs wanted = {}) {
  using detail::nan;
  const size_t count = std::size(sources), masses = lenses.masses.size(),
               columns = CMPLX_BY_LENSES + 3 * masses;
  MultilensModel result{std::vector<double>(count, nan),
                        std::vector<double>(wanted.gradients ? count * columns : 0, nan),
                        Vector(wanted.centroids ? count : 0, {nan, nan}),
                        std::vector<int>(count, CMPLX_ERROR_ARRAY_SIZE),
                        columns,
                        CMPLX_ERROR_ARRAY_SIZE};
  const bool moving = lenses.positions.size() != masses;
  if (moving && lenses.positions.size() != count * masses) return result;
  const cmplx_lenses_t c_lenses{detail::to_c(lenses.positions.data()),
                                lenses.masses.data(),
                                detail::lens_count(lenses.masses),
                                moving ? 1 : 0,
                                lenses.convergence,
                                {lenses.shear.real(), lenses.shear.imag()}};
  const auto& a = star.coefficients;
  const cmplx_star_t c_star{star.rho, star.law, {a[0], a[1], a[2], a[3]}};
  result.status = cmplx_multilens_model(
      result.magnifications.data(), wanted.gradients ? result.gradients.data() : nullptr,
      wanted.centroids ? detail::to_c(result.centroids.data()) : nullptr, result.statuses.data(),
      detail::to_c(std::data(sources)), count, &c_lenses, &c_star, tolerance, threads);
  return result;
}

template <class Positions = Vector, class Masses = std::vector<double>>
LensImages multilens_images(Complex source, const Positions& positions, const Masses& masses) {
  if (std::size(positions) != std::size(masses)) return {{}, {}, CMPLX_ERROR_ARRAY_SIZE};
  const int count = detail::lens_count(masses), most = count * count + 1;
  return detail::images(static_cast<size_t>(most), [&](auto... outputs) {
    return cmplx_multilens_images(outputs..., detail::to_c(&source),
                                  detail::to_c(std::data(positions)), std::data(masses), count);
  });
}

template <class Positions = Vector, class Masses = std::vector<double>>
Caustics multilens_caustics(const Positions& positions, const Masses& masses, int points = 500) {
  if (std::size(positions) != std::size(masses)) return {{}, CMPLX_ERROR_ARRAY_SIZE};
  const int count = detail::lens_count(masses);
  return detail::caustics(2 * static_cast<size_t>(count), points, [&](auto... outputs) {
    return cmplx_multilens_caustics(outputs..., points, detail::to_c(std::data(positions)),
                                    std::data(masses), count);
  });
}

}  // namespace cmplx_roots_sg

#endif
