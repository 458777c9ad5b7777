! Every routine of the module, with array sections, optional arguments and bad input.
module checks
  use cmplx_roots_sg
  implicit none
  integer, parameter :: dp = kind(1d0)
  complex(dp), parameter :: truth(5) = [(1d0, 0d0), (0d0, 2d0), (-3d0, 0d0), (4d0, 1d0), (5d0, 1d0)]
  complex(dp), parameter :: one = 1
  complex(dp) :: quintic(6)
  integer :: wrong = 0

contains

  subroutine expect(condition, name)
    logical, intent(in) :: condition
    character(*), intent(in) :: name
    if (condition) return
    print *, 'wrong: ', name
    wrong = wrong + 1
  end subroutine

  elemental logical function near(a, b)
    complex(dp), intent(in) :: a, b
    near = abs(a - b) < 1d-13
  end function

  elemental logical function is_nan(z)
    complex(dp), intent(in) :: z
    is_nan = .not. abs(z) >= 0
  end function

  subroutine check_all_roots()
    complex(dp) :: table(3, 6), spaced(10), roots(5), x0, x1, x2
    real(dp) :: radii(10)
    logical :: changed
    integer :: status
    table(2, :) = quintic
    spaced = 7
    call cmplx_roots_gen(spaced(1::2), table(2, :), 5, .true., .false.)
    call expect(all(near(spaced(1::2), truth([5, 3, 2, 4, 1]))) .and. &
                all(near(spaced(2::2), 7*one)), 'gen on sections')
    roots = truth + 0.01_dp
    call cmplx_roots_gen(roots=roots, poly=quintic, degree=5, polish_roots_after=.true., &
                         use_roots_as_starting_points=.true., status=status)
    call expect(all(near(roots, truth)) .and. status == CMPLX_OK, 'gen from starts')
    call cmplx_roots_5(roots, changed, quintic, .true.)
    call expect(.not. changed .and. all(near(roots, truth)), 'quintic polish')
    call cmplx_roots_5(roots, first_3_roots_order_changed=changed, poly=quintic, polish_only=.false.)
    call expect(changed .and. all(near(roots(:3), truth([3, 2, 1]))), 'quintic')
    radii = -1
    roots = truth
    call cmplx_roots_solve(roots, radii(2::2), quintic, 5, CMPLX_ROOTS_WARM + CMPLX_ROOTS_ACCURATE)
    call expect(all(abs(roots - truth) <= radii(2::2)) .and. all(radii < 1d-14) .and. &
                all(radii(1::2) < 0), 'radii')
    call cmplx_roots_solve(roots, poly=[2*one, -one, 0*one], degree=2, status=status)
    call expect(near(roots(1), 2*one) .and. status == CMPLX_DEGREE_REDUCED, 'solve')
    call cmplx_roots_sorted(roots, quintic, 5)
    call expect(all(near(roots, truth([3, 2, 1, 4, 5]))), 'sorted')
    call solve_quadratic_eq(x0, x1, [2, -3, 1]*one)
    call expect(near(x0, 2*one) .and. near(x1, one), 'quadratic')
    call solve_cubic_eq(x0, x1, x2, [-6, 11, -6, 1]*one)
    call expect(all(near([x0, x1, x2], [3, 2, 1]*one)), 'cubic')
    call cmplx_roots_solve(roots, poly=quintic, degree=5, flags=CMPLX_ROOTS_SORTED_FLAG)
    call expect(all(near(roots, truth([3, 2, 1, 4, 5]))), 'the flag for sorting')
  end subroutine

  ! Real arrays go under the same names, and the optional second argument may be left out.
  subroutine check_real_coefficients()
    real(dp), parameter :: cubic(4) = [-6, 11, -6, 1]
    complex(dp), parameter :: whole(3) = [1, 2, 3]
    complex(dp) :: roots(130)
    real(dp) :: radii(3), spaced(8), long(131)
    complex(dp), allocatable :: table(:, :)
    real(dp), allocatable :: polys(:, :)
    complex :: short(3)
    integer :: status, statuses(3000), j
    call cmplx_roots_solve(roots, quintic, 5)
    call expect(near(sum(roots(:5)), sum(truth)), 'solve, with no radii')
    call cmplx_roots_solve(roots, cubic, 3, CMPLX_ROOTS_SORTED_FLAG, status)
    call expect(all(near(roots(:3), whole)) .and. status == CMPLX_OK, 'real, with no radii')
    spaced(::2) = cubic
    roots(:3) = whole(3:1:-1) + 0.1_dp
    call cmplx_roots_solve(roots, radii, spaced(::2), 3, flags=CMPLX_ROOTS_WARM)
    call expect(all(abs(roots(3:1:-1) - whole) <= radii(3:1:-1)) .and. all(radii < 1d-12), 'real')
    call cmplx_roots_solve_real(roots, poly=cubic, degree=4, status=status)
    call expect(status == CMPLX_ERROR_ARRAY_SIZE .and. is_nan(roots(1)), 'short real')
    call cmplx_roots_sorted(roots, cubic, 3)
    call cmplx_roots_sorted(short, real(cubic), 3, status=status)
    call expect(all(near(roots(:3), whole)) .and. all(abs(short - whole) < 1d-6), 'sorted real')
    call cmplx_roots_sorted(roots, cubic, 4, status=status)
    call expect(status == CMPLX_ERROR_ARRAY_SIZE .and. is_nan(roots(1)), 'short sorted real')
    long = 0
    long([1, 131]) = [-1, 1]
    call cmplx_roots_sorted(roots, long, 130)
    call expect(all(near(roots([1, 130]), [-one, one])), 'sorted real, of high degree')
    allocate (table(4, 3000), polys(5, 3000))
    do j = 1, 3000
      polys(:4, j) = cubic*j
    end do
    polys(:, 2500) = 0
    table = 7
    call cmplx_roots_batch(table, statuses, polys, 3, CMPLX_ROOTS_SORTED_FLAG)
    call expect(all(near(table(:, 3000), [whole, 7*one])) .and. count(statuses == 0) == 2999 .and. &
                statuses(2500) == CMPLX_ERROR_ZERO_POLYNOMIAL, 'real batch')
    table(:3, 1) = whole(3:1:-1)
    call cmplx_roots_batch(table, polys, 3, CMPLX_ROOTS_PATH + CMPLX_ROOTS_WARM)
    call expect(all(near(table(3:1:-1, 3000), whole)), 'real path, with no statuses')
    call cmplx_roots_batch(table, polys*one, 3, CMPLX_ROOTS_SORTED_FLAG)
    call expect(all(near(table(:3, 3000), whole)), 'batch, with no statuses')
    call cmplx_roots_batch(table, polys(:, :0), 3, flags=99, status=status)
    call expect(status == CMPLX_ERROR_FLAGS, 'empty real batch')
  end subroutine

  subroutine check_single_precision()
    integer, parameter :: sp = selected_real_kind(6)
    complex(sp) :: roots(130), poly(131)
    integer :: status
    call cmplx_roots_sorted(roots, cmplx(quintic, kind=sp), 5, status=status)
    call expect(all(abs(roots(:5) - truth([3, 2, 1, 4, 5])) < 1d-6) .and. status == 0, 'single')
    poly = 0
    poly([1, 131]) = [-1.0_sp, 1.0_sp]
    call cmplx_roots_sorted(roots, poly, 130, 2e-12_sp)
    call expect(all(abs(roots([1, 130]) - [-1.0_sp, 1.0_sp]) < 1d-7), 'single, of high degree')
    call cmplx_roots_sorted(roots, cmplx([1e30_sp, 1e-30_sp], kind=sp), 1, status=status)
    call expect(real(roots(1)) < -huge(0.0_sp) .and. status == CMPLX_ROOT_OUT_OF_RANGE, 'overflow')
    call cmplx_roots_sorted(roots(:4), poly, 5, status=status)
    call expect(status == CMPLX_ERROR_ARRAY_SIZE .and. .not. abs(roots(4)) >= 0, 'short single')
  end subroutine

  subroutine check_real_and_distinct()
    real(dp) :: polys(5, 3), found(4, 3)
    complex(dp) :: roots(130), poly(131)
    integer :: counts(260), count, status
    polys(:4, 1) = [-6, 11, -6, 1]
    polys(:4, 2) = 0
    polys(:4, 3) = [-2, 5, -4, 1]
    found = 7
    call cmplx_real_roots(found, counts(1::2), polys, 3, high=2.5_dp, status=status)
    call expect(all(counts(1:5:2) == [2, CMPLX_ERROR_ZERO_POLYNOMIAL, 3]) .and. status < 0 .and. &
                all(abs(found(:, 3) - [1, 1, 2, 7]) < 1d-13), 'real roots of many')
    call cmplx_real_roots(found(1, :), count, polys(:, 1), 3, low=2.5_dp)
    call expect(count == 1 .and. abs(found(1, 1) - 3) < 1d-13, 'real roots of one')
    call cmplx_real_roots(found(:2, 1), count, polys(:, 1), 3)
    call expect(count == CMPLX_ERROR_ARRAY_SIZE, 'short real roots')
    call cmplx_roots_distinct(roots, counts(1::2), count, polys(:4, 3)*one, 3)
    call expect(count == 2 .and. all(counts(1:5:2) == [2, 1, 0]) .and. &
                all(near(roots(:2), [1, 2]*one)), 'distinct')
    poly = 0
    poly([1, 66, 131]) = [1, -2, 1]
    call cmplx_roots_distinct(roots, counts, count, poly, 130, 1e-12_dp)
    call expect(count == 65 .and. all(counts(:65) == 2), 'distinct, of high degree')
    call cmplx_roots_distinct(roots, counts(:2), count, poly, 3, status=status)
    call expect(count == 0 .and. status == CMPLX_ERROR_ARRAY_SIZE, 'short multiplicities')
  end subroutine

  subroutine check_batch()
    complex(dp) :: polys(8, 40), roots(7, 40)
    integer :: statuses(80), status, j
    polys = 0
    do j = 1, 40
      call create_poly_from_roots(polys(:, j), 5, one, truth + 0.01_dp*j)
    end do
    polys(:, 9) = 0
    roots = 7
    roots(:5, 1) = truth
    statuses = 99
    call cmplx_roots_batch(roots, statuses(1::2), polys, 5, CMPLX_ROOTS_PATH + CMPLX_ROOTS_WARM, &
                           threads=2, status=status)
    call expect(all(abs(roots(:5, 40) - truth - 0.4_dp) < 1d-11) .and. &
                all(near(roots(6:, :), 7*one)) .and. all(is_nan(roots(:5, 9))), 'batch roots')
    call expect(status == CMPLX_ERROR_ZERO_POLYNOMIAL .and. statuses(17) == status .and. &
                count(statuses == CMPLX_OK) == 39 .and. all(statuses(2::2) == 99), 'batch statuses')
    call cmplx_roots_batch(roots(:, :3), polys=polys, degree=5, status=status)
    call expect(status == CMPLX_ERROR_ARRAY_SIZE, 'short batch')
  end subroutine

  integer function exponential(values, z, order)
    integer, intent(in) :: order
    complex(dp), intent(out) :: values(0:order)
    complex(dp), intent(in) :: z
    values = exp(z)
    values(0) = values(0) - 2
    exponential = 0
  end function

  subroutine check_one_root()
    complex(dp) :: x(4)
    logical :: success(3)
    integer :: iter(4), status
    x = [truth(:3) + 0.1_dp, one]
    call cmplx_laguerre(quintic, 5, x(1), iter(1), success(1))
    call cmplx_newton_spec(quintic, 5, x(2), iter(2), success(2))
    call cmplx_laguerre2newton(quintic, 5, x(3), iter(3), success(3), starting_mode=1)
    call cmplx_find_root(x(4), iter(4), exponential, 3, status=status)
    call expect(all(near(x, [truth(:3), log(2*one)])) .and. all(success) .and. all(iter > 1) .and. &
                all(iter < 8) .and. status == CMPLX_OK, 'one root')
  end subroutine

  subroutine check_helpers()
    complex(dp) :: points(5), poly(7), remainder, value
    real(dp) :: d2min, errk
    integer :: order(5), i1, i2
    points = [18, 5, 7, 10, 1]
    call sort_5_points_by_separation_i(order, points)
    call find_2_closest_from_5(i1, i2, d2min, points)
    call sort_5_points_by_separation(points)
    call expect(all(order == [1, 5, 4, 2, 3]) .and. i1 == 2 .and. i2 == 3 .and. &
                abs(d2min - 4) <= 0 .and. all(near(points, [18, 1, 10, 5, 7]*one)), 'five points')
    poly(:6) = quintic
    call multiply_poly_1(poly, 2*one, poly, 5)
    value = eval_poly(2*one, poly, 6, errk)
    call divide_poly_1(poly, remainder, 2*one, poly, 6)
    call expect(all(near(poly(:6), quintic)) .and. abs(value) + abs(remainder) <= 0 .and. &
                errk > 1, 'arithmetic in place')
  end subroutine

  subroutine check_lens()
    real(dp), parameter :: s = 1.12_dp, q = 0.0039_dp
    complex(dp) :: sources(2), poly(6), images(5)
    real(dp) :: points(4), discs(2), errors(4), signed(5), shift, errk
    integer :: counts(2), statuses(2), image_count, status
    sources = [(0.1866_dp, -0.0053_dp), (0.5_dp, 0.5_dp)]
    call cmplx_lens_magnification(points(1::2), counts, sources, s, q)
    call cmplx_lens_images(images, signed, image_count, sources(1), s, q)
    call expect(all(counts == [5, 3]) .and. image_count == 5 .and. abs(sum(signed) - 1) < 1d-10 &
                .and. abs(sum(abs(signed)) - points(1)) < 1d-10, 'images')
    call cmplx_lens_polynomial(poly, shift, sources(1), s, q)
    call expect(abs(eval_poly(images(1) - shift, poly, 5, errk)) < 1d-13, 'lens polynomial')
    call cmplx_lens_hexadecapole(discs, errors(1::2), statuses, sources, s, q, 1d-3, 0.5_dp)
    call expect(all(abs(discs - points(1::2)) < 1d-2) .and. all(errors(1::2) < 1d-4) .and. &
                all(statuses == CMPLX_OK), 'hexadecapole')
    call cmplx_lens_hexadecapole(discs, sources=sources, s=s, q=q, rho=-1d0, status=status)
    call expect(status == CMPLX_ERROR_ARGUMENT, 'negative radius')
    call cmplx_lens_magnification(points(:1), sources=sources, s=s, q=q, status=status)
    call expect(status == CMPLX_ERROR_ARRAY_SIZE, 'short magnifications')
  end subroutine

  subroutine check_discs()
    real(dp), parameter :: s = 1.4_dp, q = 0.1_dp, rho = 1d-3, masses(3) = [1d0, q, 0d0]/(1 + q)
    real(dp), parameter :: uniform = 18.86234448_dp, darkened = 13.17319027_dp
    complex(dp), parameter :: positions(3) = [-q, 1d0, 5d0]*s/(1 + q)
    complex(dp) :: sources(2), centroids(4), images(10), curves(50, 6), critical(51, 6)
    real(dp) :: discs(2), gradients(7, 2), signed(10)
    integer :: statuses(2), cusps(50, 6), found, status
    sources = (-0.08768_dp, 0.019172_dp)
    call cmplx_lens_disc(discs, statuses, sources, s, q, rho, 1d0, 1d-6)
    call expect(all(abs(discs - darkened) < 2d-5) .and. all(statuses == CMPLX_OK), 'disc')
    gradients = 7
    call cmplx_lens_model(discs, gradients, centroids(1::2), statuses, sources, [-1d0, s], q, rho, &
                          tolerance=1d-6, status=status)
    call expect(abs(discs(2) - uniform) < 2d-5 .and. all(statuses == [status, CMPLX_OK]) .and. &
                status == CMPLX_ERROR_ARGUMENT .and. abs(gradients(7, 2) - 7) <= 0 .and. &
                abs(gradients(6, 2) - darkened + uniform) < 1d-2 .and. &
                abs(centroids(3) - (-0.2796883506_dp, 0.05606597924_dp)) < 1d-6, 'model')
    call cmplx_lens_model(discs, gradients(:5, :), sources=sources, separations=[s, s], q=q, &
                          rho=rho, status=status)
    call expect(status == CMPLX_ERROR_ARRAY_SIZE, 'short gradients')
    call cmplx_multilens_disc(discs, sources=sources, positions=positions, masses=masses, rho=rho)
    call expect(all(abs(discs - uniform) < 2d-2), 'multilens disc')
    call cmplx_multilens_images(images, signed, found, (0.2_dp, 0d0), positions, masses)
    call expect(found == 5 .and. abs(sum(signed) - 1) < 1d-9, 'multilens images')
    call cmplx_multilens_images(images(:9), signed, found, sources(1), positions, masses, status)
    call expect(found == 0 .and. status == CMPLX_ERROR_ARRAY_SIZE, 'short images')
    call cmplx_lens_caustics(curves, critical, cusps, found, 3d0, q)
    call expect(found == 2 .and. sum(cusps(:, :3)) == 8 .and. near(curves(1, 2), curves(50, 2)) &
                .and. near(critical(1, 2), critical(50, 2)), 'caustics')
    call cmplx_multilens_caustics(curves, curve_count=found, positions=positions, masses=masses)
    call expect(found == 1 .and. all(is_nan(curves(:, 2:5))), 'multilens caustics')
    call cmplx_lens_caustics(curves(:, :2), curve_count=found, s=s, q=q, status=status)
    call expect(found == 0 .and. status == CMPLX_ERROR_ARRAY_SIZE, 'short caustics')
  end subroutine

  subroutine check_general_model()
    real(dp), parameter :: masses(2) = [1d0, 0.1_dp]/1.1_dp, rho = 1d-3, darkened = 13.17319027_dp
    complex(dp), parameter :: positions(2) = [-0.1_dp, 1d0]*1.4_dp/1.1_dp
    complex(dp) :: sources(2), centroids(2), orbits(3, 2)
    real(dp) :: light(2), gradients(17, 2)
    integer :: statuses(2), status
    sources = (-0.08768_dp, 0.019172_dp)
    gradients = 7
    call cmplx_multilens_model(light, gradients, centroids, statuses, sources, positions, masses, rho, &
                               CMPLX_LAW_LINEAR, [1d0], tolerance=1d-6)
    call expect(all(abs(light - darkened) < 2d-5) .and. all(statuses == CMPLX_OK) .and. &
                all(abs(gradients(17, :) - 7) + abs(gradients(CMPLX_BY_A2, :)) <= 0) .and. &
                abs(sum(gradients([CMPLX_BY_X, CMPLX_BY_LENSES, CMPLX_BY_LENSES + 3], 2))) < 1, 'general model')
    orbits(:2, 1) = positions
    orbits(:2, 2) = positions + 1
    sources(2) = sources(1) + 1
    call cmplx_multilens_model(light, sources=sources, positions=orbits, masses=masses, rho=rho)
    call expect(all(abs(light - 18.86234448_dp) < 2d-2), 'moving lenses')
    call cmplx_multilens_model(light, sources=[(1d9, 0d0), one], positions=positions, masses=masses, &
                               convergence=0.5_dp, shear=(0d0, 0.3_dp))
    call expect(abs(light(1) - 6.25_dp) < 1d-9, 'a field')
    call cmplx_multilens_model(light, gradients(:15, :), sources=sources, positions=positions, &
                               masses=masses, status=status)
    call expect(status == CMPLX_ERROR_ARRAY_SIZE, 'short general gradients')
    call cmplx_multilens_model(light, sources=sources, positions=orbits(:, :1), masses=masses, status=status)
    call expect(status == CMPLX_ERROR_ARRAY_SIZE, 'short orbits')
    call cmplx_multilens_model(light, sources=sources, positions=positions, masses=masses, rho=rho, &
                               coefficients=[0.5_dp], status=status)
    call expect(status == CMPLX_ERROR_ARGUMENT, 'coefficients without a law')
  end subroutine

  subroutine check_chebyshev()
    complex(dp) :: roots(6)
    integer :: status
    call cmplx_chebyshev_roots(roots(::2), [0, -1, 0, 1]*one, 3, CMPLX_ROOTS_SORTED_FLAG, status)
    call expect(all(abs(roots(::2) - [-1, 0, 1]) <= 0) .and. status == CMPLX_OK, 'chebyshev')
    call cmplx_chebyshev_roots(roots(:2), [0, -1, 0, 1]*one, 3, status=status)
    call expect(status == CMPLX_ERROR_ARRAY_SIZE, 'short chebyshev roots')
  end subroutine

  ! No function of quad numbers is called, since not every compiler's runtime has them.
  subroutine check_quad()
    use, intrinsic :: iso_fortran_env, only: qp => real128
    complex(qp) :: roots(8), poly(5)
    integer :: status
    poly = cmplx([12, -14, 11, -4, 1], kind=qp)
    call cmplx_roots_solve_quad(roots(::2), poly, 4, CMPLX_ROOTS_SORTED_FLAG, status)
    call expect(all(abs(aimag(roots(::2))**2 - [3, 2, 2, 3]) < 1e-32_qp) .and. status == CMPLX_OK, 'quad')
    roots(:4) = cmplx(1, [1.4, -1.7, 1.7, -1.4], qp)
    call cmplx_roots_gen_quad(roots, poly, 4, .true., .true.)
    call expect(all(abs(aimag(roots(:4)) - [1.4, -1.7, 1.7, -1.4]) < 0.1), 'quad from starts')
    poly = cmplx([10, -14, 11, -4, 1], kind=qp)
    call cmplx_roots_sorted_quad(roots, poly, 4)
    call expect(all(abs(aimag(roots(:4)) - [-1, 1, -2, 2]) < 1e-32_qp), 'sorted quad')
    call cmplx_roots_sorted_quad(roots(:3), poly, 4, status)
    call expect(status == CMPLX_ERROR_ARRAY_SIZE .and. .not. abs(real(roots(3))) >= 0, 'short quad roots')
  end subroutine

  subroutine check_bad_input()
    complex(dp) :: roots(5), poly(6)
    integer :: status, iter
    logical :: success
    roots = 7
    call cmplx_roots_gen(roots(:4), quintic, 5, .true., .false., status)
    call expect(status == CMPLX_ERROR_ARRAY_SIZE .and. all(is_nan(roots(:4))) .and. &
                near(roots(5), 7*one), 'short roots')
    ! With 8-byte integers, this degree must not wrap round to a small one.
    call cmplx_roots_gen(roots, quintic, huge(0), .true., .false., status)
    call expect(status == CMPLX_ERROR_DEGREE .and. all(is_nan(roots)), 'huge degree')
    call cmplx_laguerre(quintic(:5), 5, roots(1), iter, success, status)
    call expect(status == CMPLX_ERROR_ARRAY_SIZE .and. .not. success .and. iter == 0, 'short poly')
    poly = quintic
    call multiply_poly_1(poly, one, poly, 5, status)
    call expect(status == CMPLX_ERROR_ARRAY_SIZE .and. all(near(poly, quintic)), 'no room in place')
    call expect(cmplx_status_message(CMPLX_OK) == 'Success.' .and. cmplx_version() >= 10000, 'text')
    call expect(len(cmplx_instruction_set()) >= 4, 'instruction set')
  end subroutine

end module

program caller
  use checks
  implicit none
  call create_poly_from_roots(quintic, 5, one, truth)
  call check_all_roots()
  call check_real_coefficients()
  call check_single_precision()
  call check_real_and_distinct()
  call check_batch()
  call check_one_root()
  call check_helpers()
  call check_lens()
  call check_discs()
  call check_general_model()
  call check_chebyshev()
  call check_quad()
  call check_bad_input()
  if (wrong == 0) print *, 'right'
end program
