  ! ---- Many polynomials ----

  ! Polynomial j is polys(:degree + 1, j), and its roots are roots(:degree, j).
  recursive subroutine cmplx_roots_batch(roots, statuses, polys, degree, flags, threads, status)
    complex(dp), intent(inout) :: roots(:, :)
    integer, intent(inout), optional :: statuses(:)
    complex(dp), intent(in) :: polys(:, :)
    integer, intent(in) :: degree
    integer, intent(in), optional :: flags, threads
    integer, intent(out), optional :: status
    call solve_batch(roots, statuses, shape(polys, c_size_t), degree, flags, threads, status, &
                     polys=polys)
  end subroutine

  recursive subroutine roots_batch_real(roots, statuses, polys, degree, flags, threads, status)
    complex(dp), intent(inout) :: roots(:, :)
    integer, intent(inout), optional :: statuses(:)
    real(dp), intent(in) :: polys(:, :)
    integer, intent(in) :: degree
    integer, intent(in), optional :: flags, threads
    integer, intent(out), optional :: status
    call solve_batch(roots, statuses, shape(polys, c_size_t), degree, flags, threads, status, &
                     real_polys=polys)
  end subroutine

  recursive subroutine short_batch(roots, coefficients, degree, flags, threads, status)
    complex(dp), intent(inout) :: roots(:, :)
    complex(dp), intent(in) :: coefficients(:, :)
    integer, intent(in) :: degree
    integer, intent(in), optional :: flags, threads
    integer, intent(out), optional :: status
    call cmplx_roots_batch(roots, polys=coefficients, degree=degree, flags=flags, threads=threads, &
                           status=status)
  end subroutine

  recursive subroutine short_batch_real(roots, coefficients, degree, flags, threads, status)
    complex(dp), intent(inout) :: roots(:, :)
    real(dp), intent(in) :: coefficients(:, :)
    integer, intent(in) :: degree
    integer, intent(in), optional :: flags, threads
    integer, intent(out), optional :: status
    call cmplx_roots_batch(roots, polys=coefficients, degree=degree, flags=flags, threads=threads, &
                           status=status)
  end subroutine

  ! It takes one of the last two, whose shape is `extents`. Real ones become complex in slices.
  recursive subroutine solve_batch(roots, statuses, extents, degree, flags, threads, status, polys, &
                                   real_polys)
    complex(dp), intent(inout) :: roots(:, :)
    integer, intent(inout), optional :: statuses(:)
    integer(c_size_t), intent(in) :: extents(2)
    integer, intent(in) :: degree
    integer, intent(in), optional :: flags, threads
    integer, intent(out), optional :: status
    complex(dp), intent(in), optional :: polys(:, :)
    real(dp), intent(in), optional :: real_polys(:, :)
    integer(c_int), allocatable, target :: codes(:)
    complex(dp), allocatable :: some_roots(:, :), some_polys(:, :), last_good(:)
    type(c_ptr) :: codes_address
    integer(c_size_t) :: n, length, a, b
    integer(c_int) :: code, mode
    integer :: failure
    logical :: on_path, packed
    n = extents(2)
    mode = given(flags, 0)
    on_path = iand(int(mode), CMPLX_ROOTS_PATH) /= 0
    code = check(degree, size(roots, 1), int(min(extents(1), CMPLX_MAX_DEGREE + 1_c_size_t)) - 1)
    call require(size(roots, 2, c_size_t) >= n, code)
    if (present(statuses)) call require(size(statuses, 1, c_size_t) >= n, code)
    packed = n == 0 .or. code /= ok
    if (.not. packed .and. present(polys)) packed = is_packed(roots(:degree, :n))
    if (packed .and. code == ok .and. present(polys)) packed = is_packed(polys(:degree + 1, :))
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
    else if (n == 0) then
      ! C still judges the flags and the threads.
      code = c_roots_batch(roots, codes_address, [(0.0_dp, 0.0_dp)], to_c(degree), n, mode, &
                           given(threads, 1))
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
        call solve_slice(some_roots, some_polys, b - a + 1, polys, real_polys)
        if (present(statuses)) statuses(a:b) = codes(:b - a + 1)
      end do
    end if
    call report(code, status)
  contains
    ! A path goes on from the last good roots before the slice. GCC 16 would warn of any optional
    ! array that this took from its host.
    recursive subroutine solve_slice(own_roots, own_polys, m, polys, real_polys)
      integer(c_size_t), intent(in) :: m
      complex(dp), intent(inout) :: own_roots(degree, m), own_polys(degree + 1, m)
      complex(dp), intent(in), optional :: polys(:, :)
      real(dp), intent(in), optional :: real_polys(:, :)
      integer(c_size_t) :: good
      if (present(polys)) own_polys = polys(:degree + 1, a:b)
      if (present(real_polys)) own_polys = cmplx(real_polys(:degree + 1, a:b), kind=dp)
      if (on_path) then
        own_roots(:, 1) = last_good
        if (a > 1) mode = ior(mode, int(CMPLX_ROOTS_WARM, c_int))
      else if (iand(int(mode), CMPLX_ROOTS_WARM) /= 0) then
        own_roots = roots(:degree, a:b)
      end if
      code = worse(code, c_roots_batch(own_roots, codes_address, own_polys, to_c(degree), m, mode, &
                                       given(threads, 1)))
      roots(:degree, a:b) = own_roots
      do good = m, 1, -1
        if (any(is_spoilt(own_roots(:, good)))) cycle
        last_good(:) = own_roots(:, good)
        exit
      end do
    end subroutine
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
        call solve_copy(some_roots, some_polys, b - a + 1)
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

    ! The buffers come with explicit shapes. gfortran cannot see that they were allocated, and would
    ! warn that their own bounds may be unset.
    recursive subroutine solve_copy(own_roots, own_polys, m)
      integer(c_size_t), intent(in) :: m
      real(dp), intent(inout) :: own_roots(degree, m), own_polys(degree + 1, m)
      own_polys = polys(:degree + 1, a:b)
      call solve_slice(own_roots, own_polys)
      roots(:degree, a:b) = own_roots
    end subroutine
  end subroutine
