    ! The C API as it is.

    integer(c_int) function c_version() bind(c, name='cmplx_version')
      import
    end function

    integer(c_int) function c_roots_solve(roots, radii, poly, degree, flags) &
        bind(c, name='cmplx_roots_solve')
      import
      complex(c_double_complex), intent(inout) :: roots(*)
      type(c_ptr), value :: radii
      complex(c_double_complex), intent(in) :: poly(*)
      integer(c_int), value :: degree, flags
    end function

    integer(c_int) function c_roots_solve_real(roots, radii, poly, degree, flags) &
        bind(c, name='cmplx_roots_solve_real')
      import
      complex(c_double_complex), intent(inout) :: roots(*)
      type(c_ptr), value :: radii
      real(c_double), intent(in) :: poly(*)
      integer(c_int), value :: degree, flags
    end function

    integer(c_int) function c_roots_batch(roots, statuses, polys, degree, count, flags, threads) &
        bind(c, name='cmplx_roots_batch')
      import
      complex(c_double_complex), intent(inout) :: roots(*)
      type(c_ptr), value :: statuses
      complex(c_double_complex), intent(in) :: polys(*)
      integer(c_int), value :: degree, flags, threads
      integer(c_size_t), value :: count
    end function

    integer(c_int) function c_roots_sorted(roots, poly, degree, real_tolerance, precision) &
        bind(c, name='cmplx_roots_sorted')
      import
      complex(c_double_complex), intent(inout) :: roots(*)
      complex(c_double_complex), intent(in) :: poly(*)
      integer(c_int), value :: degree
      real(c_double), value :: real_tolerance, precision
    end function

    integer(c_int) function c_roots_distinct(roots, multiplicities, root_count, poly, degree, &
        tolerance) bind(c, name='cmplx_roots_distinct')
      import
      complex(c_double_complex), intent(inout) :: roots(*)
      integer(c_int), intent(inout) :: multiplicities(*)
      integer(c_int), intent(out) :: root_count
      complex(c_double_complex), intent(in) :: poly(*)
      integer(c_int), value :: degree
      real(c_double), value :: tolerance
    end function

    integer(c_int) function c_real_roots(roots, root_counts, polys, degree, count, low, high, &
        threads) bind(c, name='cmplx_real_roots')
      import
      real(c_double), intent(inout) :: roots(*)
      type(c_ptr), value :: root_counts
      real(c_double), intent(in) :: polys(*)
      integer(c_int), value :: degree, threads
      integer(c_size_t), value :: count
      real(c_double), value :: low, high
    end function

    integer(c_int) function c_roots_gen(roots, poly, degree, polish, warm) &
        bind(c, name='cmplx_roots_gen')
      import
      complex(c_double_complex), intent(inout) :: roots(*)
      complex(c_double_complex), intent(in) :: poly(*)
      integer(c_int), value :: degree
      logical(c_bool), value :: polish, warm
    end function

    integer(c_int) function c_roots_5(roots, changed, poly, polish_only) &
        bind(c, name='cmplx_roots_5')
      import
      complex(c_double_complex), intent(inout) :: roots(5)
      logical(c_bool), intent(out) :: changed
      complex(c_double_complex), intent(in) :: poly(6)
      logical(c_bool), value :: polish_only
    end function

    integer(c_int) function c_sort_5_points_by_separation(points) &
        bind(c, name='sort_5_points_by_separation')
      import
      complex(c_double_complex), intent(inout) :: points(5)
    end function

    integer(c_int) function c_sort_5_points_by_separation_i(sorted_points, points) &
        bind(c, name='sort_5_points_by_separation_i')
      import
      integer(c_int), intent(out) :: sorted_points(5)
      complex(c_double_complex), intent(in) :: points(5)
    end function

    integer(c_int) function c_find_2_closest_from_5(i1, i2, d2min, points) &
        bind(c, name='find_2_closest_from_5')
      import
      integer(c_int), intent(out) :: i1, i2
      real(c_double), intent(out) :: d2min
      complex(c_double_complex), intent(in) :: points(5)
    end function

    integer(c_int) function c_laguerre(poly, degree, root, iter, success) &
        bind(c, name='cmplx_laguerre')
      import
      complex(c_double_complex), intent(in) :: poly(*)
      integer(c_int), value :: degree
      complex(c_double_complex), intent(inout) :: root
      integer(c_int), intent(out) :: iter
      logical(c_bool), intent(out) :: success
    end function

    integer(c_int) function c_newton_spec(poly, degree, root, iter, success) &
        bind(c, name='cmplx_newton_spec')
      import
      complex(c_double_complex), intent(in) :: poly(*)
      integer(c_int), value :: degree
      complex(c_double_complex), intent(inout) :: root
      integer(c_int), intent(out) :: iter
      logical(c_bool), intent(out) :: success
    end function

    integer(c_int) function c_laguerre2newton(poly, degree, root, iter, success, starting_mode) &
        bind(c, name='cmplx_laguerre2newton')
      import
      complex(c_double_complex), intent(in) :: poly(*)
      integer(c_int), value :: degree, starting_mode
      complex(c_double_complex), intent(inout) :: root
      integer(c_int), intent(out) :: iter
      logical(c_bool), intent(out) :: success
    end function

    integer(c_int) function c_solve_quadratic_eq(x0, x1, poly) bind(c, name='solve_quadratic_eq')
      import
      complex(c_double_complex), intent(out) :: x0, x1
      complex(c_double_complex), intent(in) :: poly(3)
    end function

    integer(c_int) function c_solve_cubic_eq(x0, x1, x2, poly) bind(c, name='solve_cubic_eq')
      import
      complex(c_double_complex), intent(out) :: x0, x1, x2
      complex(c_double_complex), intent(in) :: poly(4)
    end function

    integer(c_int) function c_divide_poly_1(poly_out, remainder, p, poly_in, degree) &
        bind(c, name='divide_poly_1')
      import
      complex(c_double_complex), intent(inout) :: poly_out(*)
      complex(c_double_complex), intent(out) :: remainder
      complex(c_double_complex), intent(in) :: p, poly_in(*)
      integer(c_int), value :: degree
    end function

    integer(c_int) function c_multiply_poly_1(poly_out, p, poly_in, degree) &
        bind(c, name='multiply_poly_1')
      import
      complex(c_double_complex), intent(inout) :: poly_out(*)
      complex(c_double_complex), intent(in) :: p, poly_in(*)
      integer(c_int), value :: degree
    end function

    integer(c_int) function c_create_poly_from_roots(poly, degree, a, roots) &
        bind(c, name='create_poly_from_roots')
      import
      complex(c_double_complex), intent(inout) :: poly(*)
      integer(c_int), value :: degree
      complex(c_double_complex), intent(in) :: a, roots(*)
    end function

    integer(c_int) function c_eval_poly(p, x, poly, degree, errk) bind(c, name='eval_poly')
      import
      complex(c_double_complex), intent(out) :: p
      complex(c_double_complex), intent(in) :: x, poly(*)
      integer(c_int), value :: degree
      real(c_double), intent(out) :: errk
    end function

    integer(c_int) function c_find_root(root, iter, f, context, order, tolerance, max_iter) &
        bind(c, name='cmplx_find_root')
      import
      complex(c_double_complex), intent(inout) :: root
      integer(c_int), intent(out) :: iter
      type(c_funptr), value :: f
      type(c_ptr), value :: context
      integer(c_int), value :: order, max_iter
      real(c_double), value :: tolerance
    end function

    integer(c_int) function c_lens_polynomial(poly, shift, source, s, q) &
        bind(c, name='cmplx_lens_polynomial')
      import
      complex(c_double_complex), intent(out) :: poly(6)
      real(c_double), intent(out) :: shift
      complex(c_double_complex), intent(in) :: source
      real(c_double), value :: s, q
    end function

    integer(c_int) function c_lens_images(images, magnifications, image_count, source, s, q) &
        bind(c, name='cmplx_lens_images')
      import
      complex(c_double_complex), intent(out) :: images(5)
      real(c_double), intent(out) :: magnifications(5)
      integer(c_int), intent(out) :: image_count
      complex(c_double_complex), intent(in) :: source
      real(c_double), value :: s, q
    end function

    integer(c_int) function c_lens_magnification(magnifications, image_counts, sources, count, s, &
        q, threads) bind(c, name='cmplx_lens_magnification')
      import
      real(c_double), intent(out) :: magnifications(*)
      type(c_ptr), value :: image_counts
      complex(c_double_complex), intent(in) :: sources(*)
      integer(c_size_t), value :: count
      real(c_double), value :: s, q
      integer(c_int), value :: threads
    end function

    integer(c_int) function c_lens_hexadecapole(magnifications, errors, statuses, sources, count, &
        s, q, rho, gamma, threads) bind(c, name='cmplx_lens_hexadecapole')
      import
      real(c_double), intent(out) :: magnifications(*)
      type(c_ptr), value :: errors, statuses
      complex(c_double_complex), intent(in) :: sources(*)
      integer(c_size_t), value :: count
      real(c_double), value :: s, q, rho, gamma
      integer(c_int), value :: threads
    end function

    integer(c_int) function c_lens_disc(magnifications, statuses, sources, count, s, q, rho, gamma, &
        tolerance, threads) bind(c, name='cmplx_lens_disc')
      import
      real(c_double), intent(out) :: magnifications(*)
      type(c_ptr), value :: statuses
      complex(c_double_complex), intent(in) :: sources(*)
      integer(c_size_t), value :: count
      real(c_double), value :: s, q, rho, gamma, tolerance
      integer(c_int), value :: threads
    end function

    integer(c_int) function c_lens_model(magnifications, gradients, centroids, statuses, sources, &
        separations, count, q, rho, gamma, tolerance, threads) bind(c, name='cmplx_lens_model')
      import
      real(c_double), intent(out) :: magnifications(*)
      type(c_ptr), value :: gradients, centroids, statuses
      complex(c_double_complex), intent(in) :: sources(*)
      real(c_double), intent(in) :: separations(*)
      integer(c_size_t), value :: count
      real(c_double), value :: q, rho, gamma, tolerance
      integer(c_int), value :: threads
    end function

    integer(c_int) function c_lens_caustics(caustics, critical_curves, cusps, curve_count, points, &
        s, q) bind(c, name='cmplx_lens_caustics')
      import
      complex(c_double_complex), intent(inout) :: caustics(*), critical_curves(*)
      integer(c_int), intent(inout) :: cusps(*)
      integer(c_int), intent(out) :: curve_count
      integer(c_int), value :: points
      real(c_double), value :: s, q
    end function

    integer(c_int) function c_multilens_disc(magnifications, statuses, sources, count, positions, &
        masses, lens_count, rho, gamma, tolerance, threads) bind(c, name='cmplx_multilens_disc')
      import
      real(c_double), intent(out) :: magnifications(*)
      type(c_ptr), value :: statuses
      complex(c_double_complex), intent(in) :: sources(*), positions(*)
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: masses(*)
      integer(c_int), value :: lens_count, threads
      real(c_double), value :: rho, gamma, tolerance
    end function

    integer(c_int) function c_roots_solve_quad(roots, poly, degree, flags) &
        bind(c, name='cmplx_roots_solve_quad')
      import
      type(c_ptr), value :: roots, poly
      integer(c_int), value :: degree, flags
    end function

    integer(c_int) function c_chebyshev_roots(roots, series, degree, flags) &
        bind(c, name='cmplx_chebyshev_roots')
      import
      complex(c_double_complex), intent(inout) :: roots(*)
      complex(c_double_complex), intent(in) :: series(*)
      integer(c_int), value :: degree, flags
    end function

    integer(c_int) function c_multilens_model(magnifications, gradients, centroids, statuses, &
        sources, count, lenses, star, tolerance, threads) bind(c, name='cmplx_multilens_model')
      import
      real(c_double), intent(out) :: magnifications(*)
      type(c_ptr), value :: gradients, centroids, statuses
      complex(c_double_complex), intent(in) :: sources(*)
      integer(c_size_t), value :: count
      type(c_lenses), intent(in) :: lenses
      type(c_star), intent(in) :: star
      real(c_double), value :: tolerance
      integer(c_int), value :: threads
    end function

    integer(c_int) function c_multilens_images(images, magnifications, image_count, source, &
        positions, masses, lens_count) bind(c, name='cmplx_multilens_images')
      import
      complex(c_double_complex), intent(inout) :: images(*)
      real(c_double), intent(inout) :: magnifications(*)
      integer(c_int), intent(out) :: image_count
      complex(c_double_complex), intent(in) :: source, positions(*)
      real(c_double), intent(in) :: masses(*)
      integer(c_int), value :: lens_count
    end function

    integer(c_int) function c_multilens_caustics(caustics, critical_curves, cusps, curve_count, &
        points, positions, masses, lens_count) bind(c, name='cmplx_multilens_caustics')
      import
      complex(c_double_complex), intent(inout) :: caustics(*), critical_curves(*)
      integer(c_int), intent(inout) :: cusps(*)
      integer(c_int), intent(out) :: curve_count
      integer(c_int), value :: points, lens_count
      complex(c_double_complex), intent(in) :: positions(*)
      real(c_double), intent(in) :: masses(*)
    end function
