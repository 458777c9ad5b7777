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
    integer(c_size_t) :: n, length, a, b
    integer(c_int) :: code, mode
    logical :: on_path
    n = size(polys, 2, c_size_t)
    code = check(degree, size(roots, 1), size(polys, 1) - 1)
    call require(size(roots, 2, c_size_t) >= n, code)
    if (present(statuses)) call require(size(statuses, 1, c_size_t) >= n, code)
    length = slice_length(n, degree, size(roots, 1), size(polys, 1), &
                          is_contiguous(roots) .and. is_contiguous(polys))
    call borrow(codes, codes_address, present(statuses), length, code)
    mode = given(flags, 0)
    on_path = iand(int(mode), CMPLX_ROOTS_PATH) /= 0
    if (code == ok) then
      do a = 1, max(n, 1_c_size_t), length
        b = min(n, a + length - 1)
        if (a > 1 .and. on_path) call resume_path(roots(:degree, :a), mode)
        code = worse(code, c_roots_batch(roots(:degree, a:b), codes_address, &
                     polys(:degree + 1, a:b), to_c(degree), b - a + 1, mode, given(threads, 1)))
        if (present(statuses)) statuses(a:b) = codes(:b - a + 1)
      end do
    else
      call spoil(roots)
      if (present(statuses)) statuses = code
    end if
    call report(code, status)
  end subroutine

  ! Starts the last column from the last good roots before it.
  recursive subroutine resume_path(roots, flags)
    complex(dp), intent(inout) :: roots(:, :)
    integer(c_int), intent(inout) :: flags
    integer(c_size_t) :: last, good
    last = size(roots, 2, c_size_t)
    do good = last - 1, 2, -1
      if (.not. any(is_spoilt(roots(:, good)))) exit
    end do
    roots(:, last) = roots(:, good)
    flags = ior(flags, int(CMPLX_ROOTS_WARM, c_int))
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
    integer(c_size_t) :: n, length, a, b
    integer(c_int) :: code
    n = size(polys, 2, c_size_t)
    code = check(degree, size(roots, 1), size(polys, 1) - 1)
    call require(min(size(roots, 2, c_size_t), size(root_counts, 1, c_size_t)) >= n, code)
    length = slice_length(n, degree, size(roots, 1), size(polys, 1), &
                          is_contiguous(roots) .and. is_contiguous(polys))
    call borrow(counts, counts_address, .true., length, code)
    if (code == ok) then
      do a = 1, max(n, 1_c_size_t), length
        b = min(n, a + length - 1)
        code = worse(code, c_real_roots(roots(:degree, a:b), counts_address, &
                     polys(:degree + 1, a:b), to_c(degree), b - a + 1, or_infinite(low, -1), &
                     or_infinite(high, 1), given(threads, 1)))
        root_counts(a:b) = counts(:b - a + 1)
      end do
    else
      call spoil(roots)
      root_counts = code
    end if
    call report(code, status)
  end subroutine
