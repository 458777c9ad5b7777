! cmplx_roots_sg for Fortran: ISO_C_BINDING over the C API, which cmplx_roots_sg.h documents.
! SPDX-License-Identifier: Apache-2.0
!
! Integers and logicals have the default kinds, indices start at 1, and `status` is optional.
! Arrays may be sections, and may be longer than they need to be. One that is too short gives
! CMPLX_ERROR_ARRAY_SIZE and NaN results.
!
! Both modules are in one file, so that users of another compiler have only this to compile.

! The C API as it is.
module cmplx_roots_sg_c
  use, intrinsic :: iso_c_binding
  implicit none

  interface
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

    type(c_ptr) function c_status_message(status) bind(c, name='cmplx_status_message')
      import
      integer(c_int), value :: status
    end function

    type(c_ptr) function c_instruction_set() bind(c, name='cmplx_instruction_set')
      import
    end function
  end interface
end module cmplx_roots_sg_c

module cmplx_roots_sg
  use cmplx_roots_sg_c
  implicit none
  private

  public :: cmplx_version, cmplx_status_message, cmplx_instruction_set
  public :: cmplx_roots_solve, cmplx_roots_batch, cmplx_roots_sorted
  public :: cmplx_roots_distinct, cmplx_real_roots
  public :: cmplx_roots_gen, cmplx_roots_5, solve_quadratic_eq, solve_cubic_eq
  public :: sort_5_points_by_separation, sort_5_points_by_separation_i, find_2_closest_from_5
  public :: cmplx_laguerre, cmplx_newton_spec, cmplx_laguerre2newton
  public :: divide_poly_1, multiply_poly_1, create_poly_from_roots, eval_poly
  public :: cmplx_find_root, cmplx_function
  public :: cmplx_lens_polynomial, cmplx_lens_images
  public :: cmplx_lens_magnification, cmplx_lens_hexadecapole

  integer, parameter, public :: CMPLX_OK = 0, CMPLX_DEGREE_REDUCED = 1, &
    CMPLX_ROOT_OUT_OF_RANGE = 2, CMPLX_CAUSTIC_CROSSED = 3, CMPLX_ON_CAUSTIC = 4
  integer, parameter, public :: CMPLX_ERROR_NULL_POINTER = -1, CMPLX_ERROR_DEGREE = -2, &
    CMPLX_ERROR_NOT_FINITE = -3, CMPLX_ERROR_ZERO_POLYNOMIAL = -4, CMPLX_ERROR_FLAGS = -5, &
    CMPLX_ERROR_ARGUMENT = -6, CMPLX_ERROR_NO_MEMORY = -7, CMPLX_ERROR_NO_CONVERGENCE = -8, &
    CMPLX_ERROR_CALLBACK = -9, CMPLX_ERROR_ARRAY_SIZE = -10
  integer, parameter, public :: CMPLX_ROOTS_WARM = 1, CMPLX_ROOTS_PATH = 2, CMPLX_ROOTS_ACCURATE = 4
  ! Fortran ignores case, so C's name for this flag is that of the routine cmplx_roots_sorted.
  integer, parameter, public :: CMPLX_ROOTS_SORTED_FLAG = 8
  integer, parameter, public :: CMPLX_MAX_DEGREE = 100000

  integer, parameter :: dp = c_double, sp = c_float
  ! Up to this degree, a single call's working arrays are on the stack.
  integer, parameter :: small_degree = 100
  integer(c_int), parameter :: ok = CMPLX_OK, too_short = CMPLX_ERROR_ARRAY_SIZE

  abstract interface
    ! Sets values(0) to f(z), values(1) to f'(z), and so on. Returns 0, or else the search stops.
    integer function cmplx_function(values, z, order)
      import :: dp
      integer, intent(in) :: order
      complex(dp), intent(out) :: values(0:order)
      complex(dp), intent(in) :: z
    end function
  end interface

  type :: function_holder
    procedure(cmplx_function), pointer, nopass :: f
  end type

  interface cmplx_roots_sorted
    module procedure cmplx_roots_sorted, roots_sorted_single
  end interface

  interface cmplx_real_roots
    module procedure real_roots_of_one, real_roots_of_many
  end interface

  interface spoil
    module procedure spoil_complex, spoil_real, spoil_single
  end interface

contains

  ! ---- The library ----

  integer function cmplx_version()
    cmplx_version = c_version()
  end function

  function cmplx_status_message(status) result(message)
    integer, intent(in) :: status
    character(:), allocatable :: message
    call copy_string(message, c_status_message(to_c(status)))
  end function

  function cmplx_instruction_set() result(name)
    character(:), allocatable :: name
    call copy_string(name, c_instruction_set())
  end function

  ! ---- All roots ----

  recursive subroutine cmplx_roots_solve(roots, radii, poly, degree, flags, status)
    complex(dp), intent(inout) :: roots(:)
    real(dp), intent(inout), optional :: radii(:)
    complex(dp), intent(in) :: poly(:)
    integer, intent(in) :: degree
    integer, intent(in), optional :: flags
    integer, intent(out), optional :: status
    integer(c_int) :: code
    code = check(degree, size(roots), size(poly) - 1)
    if (present(radii) .and. code == ok) code = check(degree, size(radii), degree)
    if (code /= ok) then
      call spoil(roots)
      if (present(radii)) call spoil(radii)
    else if (present(radii)) then
      call solve_with(radii(:degree))
    else
      code = c_roots_solve(roots, c_null_ptr, poly, to_c(degree), given(flags, 0))
    end if
    call report(code, status)
  contains
    recursive subroutine solve_with(packed)
      real(dp), intent(inout), target :: packed(*)
      code = c_roots_solve(roots, c_loc(packed), poly, to_c(degree), given(flags, 0))
    end subroutine
  end subroutine

  ! Polynomial j is polys(:degree + 1, j), and its roots are roots(:degree, j).
  recursive subroutine cmplx_roots_batch(roots, statuses, polys, degree, flags, threads, status)
    complex(dp), intent(inout) :: roots(:, :)
    integer, intent(inout), optional :: statuses(:)
    complex(dp), intent(in) :: polys(:, :)
    integer, intent(in) :: degree
    integer, intent(in), optional :: flags, threads
    integer, intent(out), optional :: status
    integer(c_int), allocatable, target :: codes(:)
    type(c_ptr) :: codes_address
    integer(c_size_t) :: n
    integer(c_int) :: code
    n = size(polys, 2, c_size_t)
    code = check(degree, size(roots, 1), size(polys, 1) - 1)
    if (size(roots, 2, c_size_t) < n) code = too_short
    call borrow(codes, codes_address, statuses, n, code)
    if (code == ok) then
      code = c_roots_batch(roots(:degree, :n), codes_address, polys(:degree + 1, :), &
                           to_c(degree), n, given(flags, 0), given(threads, 1))
      if (allocated(codes)) statuses(:n) = codes
    else
      call spoil(roots)
      if (present(statuses)) statuses = code
    end if
    call report(code, status)
  end subroutine

  recursive subroutine cmplx_roots_sorted(roots, poly, degree, real_tolerance, precision, status)
    complex(dp), intent(inout) :: roots(:)
    complex(dp), intent(in) :: poly(:)
    integer, intent(in) :: degree
    real(dp), intent(in), optional :: real_tolerance, precision
    integer, intent(out), optional :: status
    integer(c_int) :: code
    code = check(degree, size(roots), size(poly) - 1)
    if (code /= ok) call spoil(roots)
    if (code == ok) code = c_roots_sorted(roots, poly, to_c(degree), or_zero(real_tolerance), &
                                          or_zero(precision))
    call report(code, status)
  end subroutine

  recursive subroutine roots_sorted_single(roots, poly, degree, real_tolerance, precision, status)
    complex(sp), intent(inout) :: roots(:)
    complex(sp), intent(in) :: poly(:)
    integer, intent(in) :: degree
    real(sp), intent(in), optional :: real_tolerance, precision
    integer, intent(out), optional :: status
    complex(dp) :: small(2*small_degree + 1)
    complex(dp), allocatable :: large(:)
    real(dp) :: limits(2)
    integer(c_int) :: code
    integer :: failure
    limits = 0
    if (present(real_tolerance)) limits(1) = real_tolerance
    if (present(precision)) limits(2) = precision
    code = check(degree, size(roots), size(poly) - 1)
    if (code == ok .and. degree <= small_degree) then
      call solve_in(small)
    else if (code == ok) then
      code = CMPLX_ERROR_NO_MEMORY
      allocate (large(2*degree + 1), stat=failure)
      if (failure == 0) call solve_in(large)
    end if
    if (code < 0) call spoil(roots)
    call report(code, status)
  contains
    recursive subroutine solve_in(work)
      complex(dp), intent(out) :: work(2*degree + 1)
      integer :: i
      work(degree + 1:) = poly(:degree + 1)
      code = c_roots_sorted(work(:degree), work(degree + 1:), to_c(degree), limits(1), limits(2))
      if (code < 0) return
      do i = 1, degree
        roots(i) = cmplx(narrowed(real(work(i))), narrowed(aimag(work(i))), sp)
        if (leaves_single_range(work(i))) code = CMPLX_ROOT_OUT_OF_RANGE
      end do
    end subroutine
  end subroutine

  recursive subroutine cmplx_roots_distinct(roots, multiplicities, root_count, poly, degree, &
                                            tolerance, status)
    complex(dp), intent(inout) :: roots(:)
    integer, intent(inout) :: multiplicities(:)
    integer, intent(out) :: root_count
    complex(dp), intent(in) :: poly(:)
    integer, intent(in) :: degree
    real(dp), intent(in), optional :: tolerance
    integer, intent(out), optional :: status
    integer(c_int) :: code, found, small(small_degree)
    integer(c_int), allocatable :: large(:)
    integer :: failure
    found = 0
    code = check(degree, min(size(roots), size(multiplicities)), size(poly) - 1)
    if (code == ok .and. degree <= small_degree) then
      call solve_with(small)
    else if (code == ok) then
      code = CMPLX_ERROR_NO_MEMORY
      allocate (large(degree), stat=failure)
      if (failure == 0) call solve_with(large)
    end if
    if (code < 0) call spoil(roots)
    if (code < 0) multiplicities = 0
    root_count = found
    call report(code, status)
  contains
    recursive subroutine solve_with(counts)
      integer(c_int), intent(inout) :: counts(degree)
      code = c_roots_distinct(roots, counts, found, poly, to_c(degree), or_zero(tolerance))
      multiplicities(:degree) = counts
    end subroutine
  end subroutine

  recursive subroutine real_roots_of_one(roots, root_count, poly, degree, low, high, status)
    real(dp), intent(inout) :: roots(:)
    integer, intent(out) :: root_count
    real(dp), intent(in) :: poly(:)
    integer, intent(in) :: degree
    real(dp), intent(in), optional :: low, high
    integer, intent(out), optional :: status
    integer(c_int), target :: found
    integer(c_int) :: code
    code = check(degree, size(roots), size(poly) - 1)
    found = code
    if (code /= ok) call spoil(roots)
    if (code == ok) code = c_real_roots(roots, c_loc(found), poly, to_c(degree), 1_c_size_t, &
                                        or_infinite(low, -1), or_infinite(high, 1), 1_c_int)
    root_count = found
    call report(code, status)
  end subroutine

  ! Polynomial j is polys(:degree + 1, j), and its roots are roots(:root_counts(j), j).
  recursive subroutine real_roots_of_many(roots, root_counts, polys, degree, low, high, threads, &
                                          status)
    real(dp), intent(inout) :: roots(:, :)
    integer, intent(inout) :: root_counts(:)
    real(dp), intent(in) :: polys(:, :)
    integer, intent(in) :: degree
    real(dp), intent(in), optional :: low, high
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: status
    integer(c_int), allocatable, target :: counts(:)
    type(c_ptr) :: counts_address
    integer(c_size_t) :: n
    integer(c_int) :: code
    n = size(polys, 2, c_size_t)
    code = check(degree, size(roots, 1), size(polys, 1) - 1)
    if (size(roots, 2, c_size_t) < n) code = too_short
    call borrow(counts, counts_address, root_counts, n, code)
    if (code == ok) then
      code = c_real_roots(roots(:degree, :n), counts_address, polys(:degree + 1, :), to_c(degree), &
                          n, or_infinite(low, -1), or_infinite(high, 1), given(threads, 1))
      if (allocated(counts)) root_counts(:n) = counts
    else
      call spoil(roots)
      root_counts = code
    end if
    call report(code, status)
  end subroutine

  recursive subroutine cmplx_roots_gen(roots, poly, degree, polish_roots_after, &
                                       use_roots_as_starting_points, status)
    complex(dp), intent(inout) :: roots(:)
    complex(dp), intent(in) :: poly(:)
    integer, intent(in) :: degree
    logical, intent(in) :: polish_roots_after, use_roots_as_starting_points
    integer, intent(out), optional :: status
    integer(c_int) :: code
    code = check(degree, size(roots), size(poly) - 1)
    if (code /= ok) call spoil(roots)
    if (code == ok) code = c_roots_gen(roots, poly, to_c(degree), &
      logical(polish_roots_after, c_bool), logical(use_roots_as_starting_points, c_bool))
    call report(code, status)
  end subroutine

  recursive subroutine cmplx_roots_5(roots, first_3_roots_order_changed, poly, polish_only, status)
    complex(dp), intent(inout) :: roots(:)
    logical, intent(out) :: first_3_roots_order_changed
    complex(dp), intent(in) :: poly(:)
    logical, intent(in) :: polish_only
    integer, intent(out), optional :: status
    integer(c_int) :: code
    logical(c_bool) :: changed
    changed = .true.
    code = check(5, size(roots), size(poly) - 1)
    if (code /= ok) call spoil(roots)
    if (code == ok) code = c_roots_5(roots, changed, poly, logical(polish_only, c_bool))
    first_3_roots_order_changed = changed
    call report(code, status)
  end subroutine

  recursive subroutine solve_quadratic_eq(x0, x1, poly, status)
    complex(dp), intent(out) :: x0, x1
    complex(dp), intent(in) :: poly(:)
    integer, intent(out), optional :: status
    integer(c_int) :: code
    call spoil(x0)
    x1 = x0
    code = too_short
    if (size(poly) >= 3) code = c_solve_quadratic_eq(x0, x1, poly)
    call report(code, status)
  end subroutine

  recursive subroutine solve_cubic_eq(x0, x1, x2, poly, status)
    complex(dp), intent(out) :: x0, x1, x2
    complex(dp), intent(in) :: poly(:)
    integer, intent(out), optional :: status
    integer(c_int) :: code
    call spoil(x0)
    x1 = x0
    x2 = x0
    code = too_short
    if (size(poly) >= 4) code = c_solve_cubic_eq(x0, x1, x2, poly)
    call report(code, status)
  end subroutine

  ! ---- Five points ----

  recursive subroutine sort_5_points_by_separation(points, status)
    complex(dp), intent(inout) :: points(:)
    integer, intent(out), optional :: status
    integer(c_int) :: code
    code = too_short
    if (size(points) >= 5) code = c_sort_5_points_by_separation(points)
    call report(code, status)
  end subroutine

  recursive subroutine sort_5_points_by_separation_i(sorted_points, points, status)
    integer, intent(inout) :: sorted_points(:)
    complex(dp), intent(in) :: points(:)
    integer, intent(out), optional :: status
    integer(c_int) :: code, order(5)
    code = check(5, size(sorted_points), size(points))
    if (code == ok) then
      code = c_sort_5_points_by_separation_i(order, points)
      sorted_points(:5) = order + 1
    else
      sorted_points = 1
    end if
    call report(code, status)
  end subroutine

  recursive subroutine find_2_closest_from_5(i1, i2, d2min, points, status)
    integer, intent(out) :: i1, i2
    real(dp), intent(out) :: d2min
    complex(dp), intent(in) :: points(:)
    integer, intent(out), optional :: status
    integer(c_int) :: code, first, second
    first = 0
    second = 0
    call spoil(d2min)
    code = too_short
    if (size(points) >= 5) code = c_find_2_closest_from_5(first, second, d2min, points)
    i1 = first + 1
    i2 = second + 1
    call report(code, status)
  end subroutine

  ! ---- One root ----

  recursive subroutine cmplx_laguerre(poly, degree, root, iter, success, status)
    complex(dp), intent(in) :: poly(:)
    integer, intent(in) :: degree
    complex(dp), intent(inout) :: root
    integer, intent(out) :: iter
    logical, intent(out) :: success
    integer, intent(out), optional :: status
    integer(c_int) :: code, steps
    logical(c_bool) :: found
    code = check(degree, degree, size(poly) - 1)
    if (code == ok) code = c_laguerre(poly, to_c(degree), root, steps, found)
    call report_search(code, steps, root, iter, success, status)
  end subroutine

  recursive subroutine cmplx_newton_spec(poly, degree, root, iter, success, status)
    complex(dp), intent(in) :: poly(:)
    integer, intent(in) :: degree
    complex(dp), intent(inout) :: root
    integer, intent(out) :: iter
    logical, intent(out) :: success
    integer, intent(out), optional :: status
    integer(c_int) :: code, steps
    logical(c_bool) :: found
    code = check(degree, degree, size(poly) - 1)
    if (code == ok) code = c_newton_spec(poly, to_c(degree), root, steps, found)
    call report_search(code, steps, root, iter, success, status)
  end subroutine

  recursive subroutine cmplx_laguerre2newton(poly, degree, root, iter, success, starting_mode, &
                                             status)
    complex(dp), intent(in) :: poly(:)
    integer, intent(in) :: degree, starting_mode
    complex(dp), intent(inout) :: root
    integer, intent(out) :: iter
    logical, intent(out) :: success
    integer, intent(out), optional :: status
    integer(c_int) :: code, steps
    logical(c_bool) :: found
    code = check(degree, degree, size(poly) - 1)
    if (code == ok) code = c_laguerre2newton(poly, to_c(degree), root, steps, found, &
                                             to_c(starting_mode))
    call report_search(code, steps, root, iter, success, status)
  end subroutine

  recursive subroutine cmplx_find_root(root, iter, f, order, tolerance, max_iter, status)
    complex(dp), intent(inout) :: root
    integer, intent(out) :: iter
    procedure(cmplx_function) :: f
    integer, intent(in) :: order
    real(dp), intent(in), optional :: tolerance
    integer, intent(in), optional :: max_iter
    integer, intent(out), optional :: status
    type(function_holder), target :: holder
    integer(c_int) :: code, steps
    holder%f => f
    code = c_find_root(root, steps, c_funloc(call_held_function), c_loc(holder), to_c(order), &
                       or_zero(tolerance), given(max_iter, 100))
    iter = steps
    call report(code, status)
  end subroutine

  ! ---- Polynomial arithmetic ----

  ! poly_out may be poly_in, here and in multiply_poly_1.
  recursive subroutine divide_poly_1(poly_out, remainder, p, poly_in, degree, status)
    complex(dp), intent(inout), target :: poly_out(:)
    complex(dp), intent(out) :: remainder
    complex(dp), intent(in) :: p
    complex(dp), intent(in), target :: poly_in(:)
    integer, intent(in) :: degree
    integer, intent(out), optional :: status
    integer(c_int) :: code
    code = check(degree, size(poly_out), size(poly_in) - 1)
    if (code == ok) then
      code = c_divide_poly_1(poly_out, remainder, p, poly_in, to_c(degree))
    else
      call spoil(remainder)
      call spoil_unless_shared(poly_out, poly_in)
    end if
    call report(code, status)
  end subroutine

  recursive subroutine multiply_poly_1(poly_out, p, poly_in, degree, status)
    complex(dp), intent(inout), target :: poly_out(:)
    complex(dp), intent(in) :: p
    complex(dp), intent(in), target :: poly_in(:)
    integer, intent(in) :: degree
    integer, intent(out), optional :: status
    integer(c_int) :: code
    code = check(degree, size(poly_out) - 2, size(poly_in) - 1)
    if (code /= ok) call spoil_unless_shared(poly_out, poly_in)
    if (code == ok) code = c_multiply_poly_1(poly_out, p, poly_in, to_c(degree))
    call report(code, status)
  end subroutine

  recursive subroutine create_poly_from_roots(poly, degree, a, roots, status)
    complex(dp), intent(inout) :: poly(:)
    integer, intent(in) :: degree
    complex(dp), intent(in) :: a, roots(:)
    integer, intent(out), optional :: status
    integer(c_int) :: code
    code = check(degree, size(roots), size(poly) - 1)
    if (code /= ok) call spoil(poly)
    if (code == ok) code = c_create_poly_from_roots(poly, to_c(degree), a, roots)
    call report(code, status)
  end subroutine

  recursive function eval_poly(x, poly, degree, errk, status) result(p)
    complex(dp), intent(in) :: x, poly(:)
    integer, intent(in) :: degree
    real(dp), intent(out) :: errk
    integer, intent(out), optional :: status
    complex(dp) :: p
    integer(c_int) :: code
    call spoil(p)
    call spoil(errk)
    code = check(degree, degree, size(poly) - 1)
    if (code == ok) code = c_eval_poly(p, x, poly, to_c(degree), errk)
    call report(code, status)
  end function

  ! ---- The binary lens ----

  recursive subroutine cmplx_lens_polynomial(poly, shift, source, s, q, status)
    complex(dp), intent(inout) :: poly(:)
    real(dp), intent(out) :: shift
    complex(dp), intent(in) :: source
    real(dp), intent(in) :: s, q
    integer, intent(out), optional :: status
    integer(c_int) :: code
    call spoil(shift)
    code = check(6, size(poly), 6)
    if (code /= ok) call spoil(poly)
    if (code == ok) code = c_lens_polynomial(poly(:6), shift, source, s, q)
    call report(code, status)
  end subroutine

  recursive subroutine cmplx_lens_images(images, magnifications, image_count, source, s, q, status)
    complex(dp), intent(inout) :: images(:)
    real(dp), intent(inout) :: magnifications(:)
    integer, intent(out) :: image_count
    complex(dp), intent(in) :: source
    real(dp), intent(in) :: s, q
    integer, intent(out), optional :: status
    integer(c_int) :: code, found
    found = 0
    code = check(5, size(images), size(magnifications))
    if (code == ok) then
      code = c_lens_images(images(:5), magnifications(:5), found, source, s, q)
    else
      call spoil(images)
      call spoil(magnifications)
    end if
    image_count = found
    call report(code, status)
  end subroutine

  recursive subroutine cmplx_lens_magnification(magnifications, image_counts, sources, s, q, &
                                                threads, status)
    real(dp), intent(inout) :: magnifications(:)
    integer, intent(inout), optional :: image_counts(:)
    complex(dp), intent(in) :: sources(:)
    real(dp), intent(in) :: s, q
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: status
    integer(c_int), allocatable, target :: counts(:)
    type(c_ptr) :: counts_address
    integer(c_size_t) :: n
    integer(c_int) :: code
    n = size(sources, 1, c_size_t)
    code = merge(ok, too_short, size(magnifications, 1, c_size_t) >= n)
    call borrow(counts, counts_address, image_counts, n, code)
    if (code == ok) then
      code = c_lens_magnification(magnifications(:n), counts_address, sources, n, s, q, &
                                  given(threads, 1))
      if (allocated(counts)) image_counts(:n) = counts
    else
      call spoil(magnifications)
      if (present(image_counts)) image_counts = 0
    end if
    call report(code, status)
  end subroutine

  recursive subroutine cmplx_lens_hexadecapole(magnifications, errors, statuses, sources, s, q, &
                                               rho, gamma, threads, status)
    real(dp), intent(inout) :: magnifications(:)
    real(dp), intent(inout), optional :: errors(:)
    integer, intent(inout), optional :: statuses(:)
    complex(dp), intent(in) :: sources(:)
    real(dp), intent(in) :: s, q, rho
    real(dp), intent(in), optional :: gamma
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: status
    integer(c_int), allocatable, target :: codes(:)
    type(c_ptr) :: codes_address
    integer(c_size_t) :: n
    integer(c_int) :: code
    n = size(sources, 1, c_size_t)
    code = merge(ok, too_short, size(magnifications, 1, c_size_t) >= n)
    if (present(errors)) code = merge(code, too_short, size(errors, 1, c_size_t) >= n)
    call borrow(codes, codes_address, statuses, n, code)
    if (code /= ok) then
      call spoil(magnifications)
      if (present(errors)) call spoil(errors)
      if (present(statuses)) statuses = code
    else
      if (present(errors)) call magnify_with(errors(:n))
      if (.not. present(errors)) call magnify(c_null_ptr)
      if (allocated(codes)) statuses(:n) = codes
    end if
    call report(code, status)
  contains
    recursive subroutine magnify_with(packed)
      real(dp), intent(inout), target :: packed(*)
      call magnify(c_loc(packed))
    end subroutine

    recursive subroutine magnify(errors_address)
      type(c_ptr), intent(in) :: errors_address
      code = c_lens_hexadecapole(magnifications(:n), errors_address, codes_address, sources, n, &
                                 s, q, rho, or_zero(gamma), given(threads, 1))
    end subroutine
  end subroutine

  ! ---- Conversions ----

  ! Whether the degree is valid, and no more than two arrays have room for.
  pure integer(c_int) function check(degree, room, other_room)
    integer, intent(in) :: degree, room, other_room
    check = merge(ok, too_short, min(room, other_room) >= degree)
    if (degree < 0 .or. degree > CMPLX_MAX_DEGREE) check = CMPLX_ERROR_DEGREE
  end function

  ! A default integer may have eight bytes. One that does not fit stays out of every valid range.
  pure integer(c_int) function to_c(n)
    integer, intent(in) :: n
    integer, parameter :: largest = huge(0_c_int)
    to_c = int(max(-largest, min(largest, n)), c_int)
  end function

  pure integer(c_int) function given(n, otherwise)
    integer, intent(in), optional :: n
    integer, intent(in) :: otherwise
    given = to_c(otherwise)
    if (present(n)) given = to_c(n)
  end function

  pure real(dp) function or_zero(x)
    real(dp), intent(in), optional :: x
    or_zero = 0
    if (present(x)) or_zero = x
  end function

  pure real(dp) function or_infinite(x, side)
    real(dp), intent(in), optional :: x
    integer, intent(in) :: side
    integer(c_int64_t) :: bits
    bits = ishft(merge(4095_c_int64_t, 2047_c_int64_t, side < 0), 52)
    or_infinite = transfer(bits, or_infinite)
    if (present(x)) or_infinite = x
  end function

  ! An infinity converts without tripping a trap, as a number that overflows does not.
  pure real(sp) function narrowed(x)
    real(dp), intent(in) :: x
    narrowed = real(merge(sign(or_infinite(side=1), x), x, abs(x) > huge(0.0_sp)), sp)
  end function

  pure logical function leaves_single_range(z)
    complex(dp), intent(in) :: z
    real(dp) :: part
    part = max(abs(real(z)), abs(aimag(z)))
    leaves_single_range = (part > huge(0.0_sp) .and. part <= huge(part)) .or. &
                          (part > 0 .and. part < tiny(0.0_sp))
  end function

  ! Room for C's integers, to stand in for an optional array of default ones.
  recursive subroutine borrow(buffer, address, wanted, n, code)
    integer(c_int), allocatable, target, intent(out) :: buffer(:)
    type(c_ptr), intent(out) :: address
    integer, intent(in), optional :: wanted(:)
    integer(c_size_t), intent(in) :: n
    integer(c_int), intent(inout) :: code
    integer :: failure
    address = c_null_ptr
    if (.not. present(wanted) .or. n == 0 .or. code /= ok) return
    code = too_short
    if (size(wanted, 1, c_size_t) < n) return
    code = CMPLX_ERROR_NO_MEMORY
    allocate (buffer(n), stat=failure)
    if (failure /= 0) return
    code = ok
    address = c_loc(buffer)
  end subroutine

  pure subroutine report(code, status)
    integer(c_int), intent(in) :: code
    integer, intent(out), optional :: status
    if (present(status)) status = code
  end subroutine

  ! `steps` is not set if the search was refused before it began.
  pure subroutine report_search(code, steps, root, iter, success, status)
    integer(c_int), intent(in) :: code, steps
    complex(dp), intent(inout) :: root
    integer, intent(out) :: iter
    logical, intent(out) :: success
    integer, intent(out), optional :: status
    success = code == ok
    iter = 0
    if (success .or. code == CMPLX_ERROR_NO_CONVERGENCE) then
      iter = steps
    else
      call spoil(root)
    end if
    call report(code, status)
  end subroutine

  ! These bits are a quiet NaN. Using ieee_arithmetic would save the mode on every call.
  elemental subroutine spoil_real(x)
    real(dp), intent(out) :: x
    x = transfer(-1_c_int64_t, x)
  end subroutine

  elemental subroutine spoil_complex(z)
    complex(dp), intent(out) :: z
    real(dp) :: part
    call spoil_real(part)
    z = cmplx(part, part, dp)
  end subroutine

  elemental subroutine spoil_single(z)
    complex(sp), intent(out) :: z
    complex(dp) :: wide
    call spoil_complex(wide)
    z = cmplx(wide, kind=sp)
  end subroutine

  ! A refused call must not destroy an input that was to be changed in place.
  recursive subroutine spoil_unless_shared(output, input)
    complex(dp), intent(inout), target :: output(:)
    complex(dp), intent(in), target :: input(:)
    if (size(output) > 0 .and. size(input) > 0) then
      if (c_associated(c_loc(output(1)), c_loc(input(1)))) return
    end if
    call spoil(output)
  end subroutine

  recursive subroutine copy_string(text, address)
    character(:), allocatable, intent(out) :: text
    type(c_ptr), intent(in) :: address
    character(kind=c_char), pointer :: letters(:)
    integer :: length
    call c_f_pointer(address, letters, [1000])
    text = ''
    do length = 1, size(letters)
      if (letters(length) == c_null_char) exit
      text = text//letters(length)
    end do
  end subroutine

  recursive function call_held_function(values, z, order, context) result(code) bind(c, name='')
    integer(c_int), value :: order
    complex(c_double_complex), intent(out) :: values(0:order)
    complex(c_double_complex), intent(in) :: z
    type(c_ptr), value :: context
    integer(c_int) :: code
    type(function_holder), pointer :: holder
    call c_f_pointer(context, holder)
    code = to_c(holder%f(values, z, int(order)))
  end function

end module cmplx_roots_sg
