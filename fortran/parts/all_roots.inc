  ! ---- One polynomial ----

  recursive subroutine cmplx_roots_solve(roots, radii, poly, degree, flags, status)
    complex(dp), intent(inout) :: roots(:)
    real(dp), intent(inout), optional :: radii(:)
    complex(dp), intent(in) :: poly(:)
    integer, intent(in) :: degree
    integer, intent(in), optional :: flags
    integer, intent(out), optional :: status
    integer(c_int) :: code
    code = check_solve(roots, radii, size(poly), degree)
    if (code == ok .and. present(radii)) then
      call solve_with(radii(:degree))
    else if (code == ok) then
      code = c_roots_solve(roots, c_null_ptr, poly, to_c(degree), given(flags, 0))
    end if
    call report(code, status)
  contains
    recursive subroutine solve_with(packed)
      real(dp), intent(inout), target :: packed(*)
      code = c_roots_solve(roots, c_loc(packed), poly, to_c(degree), given(flags, 0))
    end subroutine
  end subroutine

  recursive subroutine cmplx_roots_solve_real(roots, radii, poly, degree, flags, status)
    complex(dp), intent(inout) :: roots(:)
    real(dp), intent(inout), optional :: radii(:)
    real(dp), intent(in) :: poly(:)
    integer, intent(in) :: degree
    integer, intent(in), optional :: flags
    integer, intent(out), optional :: status
    integer(c_int) :: code
    code = check_solve(roots, radii, size(poly), degree)
    if (code == ok .and. present(radii)) then
      call solve_with(radii(:degree))
    else if (code == ok) then
      code = c_roots_solve_real(roots, c_null_ptr, poly, to_c(degree), given(flags, 0))
    end if
    call report(code, status)
  contains
    recursive subroutine solve_with(packed)
      real(dp), intent(inout), target :: packed(*)
      code = c_roots_solve_real(roots, c_loc(packed), poly, to_c(degree), given(flags, 0))
    end subroutine
  end subroutine

  ! It spoils the outputs of a call that it refuses.
  recursive integer(c_int) function check_solve(roots, radii, length, degree) result(code)
    complex(dp), intent(inout) :: roots(:)
    real(dp), intent(inout), optional :: radii(:)
    integer, intent(in) :: length, degree
    code = check(degree, size(roots), length - 1)
    if (present(radii) .and. code == ok) code = check(degree, size(radii), degree)
    if (code /= ok) call spoil(roots)
    if (code /= ok .and. present(radii)) call spoil(radii)
  end function

  recursive subroutine short_solve(roots, coefficients, degree, flags, status)
    complex(dp), intent(inout) :: roots(:)
    complex(dp), intent(in) :: coefficients(:)
    integer, intent(in) :: degree
    integer, intent(in), optional :: flags
    integer, intent(out), optional :: status
    call cmplx_roots_solve(roots, poly=coefficients, degree=degree, flags=flags, status=status)
  end subroutine

  recursive subroutine short_solve_real(roots, coefficients, degree, flags, status)
    complex(dp), intent(inout) :: roots(:)
    real(dp), intent(in) :: coefficients(:)
    integer, intent(in) :: degree
    integer, intent(in), optional :: flags
    integer, intent(out), optional :: status
    call cmplx_roots_solve_real(roots, poly=coefficients, degree=degree, flags=flags, status=status)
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
