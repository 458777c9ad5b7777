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

  ! series(k + 1) multiplies T_k.
  recursive subroutine cmplx_chebyshev_roots(roots, series, degree, flags, status)
    complex(dp), intent(inout) :: roots(:)
    complex(dp), intent(in) :: series(:)
    integer, intent(in) :: degree
    integer, intent(in), optional :: flags
    integer, intent(out), optional :: status
    integer(c_int) :: code
    code = check(degree, size(roots), size(series) - 1)
    if (code == ok) then
      code = c_chebyshev_roots(roots, series, to_c(degree), given(flags, 0))
    else
      call spoil(roots)
    end if
    call report(code, status)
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
    complex(dp), allocatable :: some_roots(:, :), some_polys(:, :), last_good(:)
    type(c_ptr) :: codes_address
    integer(c_size_t) :: n, length, a, b
    integer(c_int) :: code, mode
    integer :: failure
    logical :: on_path, packed
    n = size(polys, 2, c_size_t)
    mode = given(flags, 0)
    on_path = iand(int(mode), CMPLX_ROOTS_PATH) /= 0
    code = check(degree, size(roots, 1), size(polys, 1) - 1)
    call require(size(roots, 2, c_size_t) >= n, code)
    if (present(statuses)) call require(size(statuses, 1, c_size_t) >= n, code)
    packed = n == 0 .or. code /= ok
    if (.not. packed) packed = is_packed(roots(:degree, :n))
    if (packed .and. code == ok) packed = is_packed(polys(:degree + 1, :))
    length = max(n, 1_c_size_t)
    if (.not. packed) then
      length = polynomials_in_slice(degree, on_path, threads)
      allocate (some_roots(degree, longest_slice(length, n)), &
                some_polys(degree + 1, longest_slice(length, n)), last_good(degree), stat=failure)
      if (failure /= 0) code = CMPLX_ERROR_NO_MEMORY
    end if
    call borrow(codes, codes_address, present(statuses), longest_slice(length, n), code)
    if (code /= ok) then
      call spoil(roots)
      if (present(statuses)) statuses = code
    else if (packed) then
      code = c_roots_batch(roots(:degree, :n), codes_address, polys(:degree + 1, :), to_c(degree), &
                           n, mode, given(threads, 1))
      if (present(statuses)) statuses(:n) = codes(:n)
    else
      call spoil(last_good)
      if (iand(int(mode), CMPLX_ROOTS_WARM) /= 0) last_good(:) = roots(:degree, 1)
      b = 0
      do while (b < n)
        a = b + 1
        b = slice_end(a, length, n)
        call solve_slice(some_roots, some_polys, b - a + 1)
      end do
    end if
    call report(code, status)
  contains
    ! A path goes on from the last good roots before the slice.
    recursive subroutine solve_slice(own_roots, own_polys, m)
      integer(c_size_t), intent(in) :: m
      complex(dp), intent(inout) :: own_roots(degree, m), own_polys(degree + 1, m)
      integer(c_size_t) :: good
      own_polys = polys(:degree + 1, a:b)
      if (on_path) then
        own_roots(:, 1) = last_good
        if (a > 1) mode = ior(mode, int(CMPLX_ROOTS_WARM, c_int))
      else if (iand(int(mode), CMPLX_ROOTS_WARM) /= 0) then
        own_roots = roots(:degree, a:b)
      end if
      code = worse(code, c_roots_batch(own_roots, codes_address, own_polys, to_c(degree), m, mode, &
                                       given(threads, 1)))
      roots(:degree, a:b) = own_roots
      if (present(statuses)) statuses(a:b) = codes(:m)
      do good = m, 1, -1
        if (any(is_spoilt(own_roots(:, good)))) cycle
        last_good(:) = own_roots(:, good)
        exit
      end do
    end subroutine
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
    real(dp), allocatable :: some_roots(:, :), some_polys(:, :)
    type(c_ptr) :: counts_address
    integer(c_size_t) :: n, length, a, b
    integer(c_int) :: code
    integer :: failure
    logical :: packed
    n = size(polys, 2, c_size_t)
    code = check(degree, size(roots, 1), size(polys, 1) - 1)
    call require(min(size(roots, 2, c_size_t), size(root_counts, 1, c_size_t)) >= n, code)
    packed = n == 0 .or. code /= ok
    if (.not. packed) packed = is_packed(roots(:degree, :n))
    if (packed .and. code == ok) packed = is_packed(polys(:degree + 1, :))
    length = max(n, 1_c_size_t)
    if (.not. packed) then
      length = polynomials_in_slice(degree, .false., threads)
      allocate (some_roots(degree, longest_slice(length, n)), &
                some_polys(degree + 1, longest_slice(length, n)), stat=failure)
      if (failure /= 0) code = CMPLX_ERROR_NO_MEMORY
    end if
    call borrow(counts, counts_address, .true., longest_slice(length, n), code)
    a = 1
    b = n
    if (code /= ok) then
      call spoil(roots)
      root_counts = code
    else if (packed) then
      call solve_slice(roots(:degree, :n), polys(:degree + 1, :))
    else
      do while (a <= n)
        b = slice_end(a, length, n)
        some_polys(:, :b - a + 1) = polys(:degree + 1, a:b)
        call solve_slice(some_roots, some_polys)
        roots(:degree, a:b) = some_roots(:, :b - a + 1)
        a = b + 1
      end do
    end if
    call report(code, status)
  contains
    recursive subroutine solve_slice(own_roots, own_polys)
      real(dp), intent(inout) :: own_roots(*)
      real(dp), intent(in) :: own_polys(*)
      code = worse(code, c_real_roots(own_roots, counts_address, own_polys, to_c(degree), b - a + 1, &
                                      or_infinite(low, -1), or_infinite(high, 1), given(threads, 1)))
      root_counts(a:b) = counts(:b - a + 1)
    end subroutine
  end subroutine
