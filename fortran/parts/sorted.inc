  ! ---- Roots in the order of ZROOTS ----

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

  recursive subroutine roots_sorted_real(roots, poly, degree, real_tolerance, precision, status)
    complex(dp), intent(inout) :: roots(:)
    real(dp), intent(in) :: poly(:)
    integer, intent(in) :: degree
    real(dp), intent(in), optional :: real_tolerance, precision
    integer, intent(out), optional :: status
    complex(dp) :: small(small_degree + 1)
    complex(dp), allocatable :: large(:)
    integer :: length, failure
    length = min(size(poly), max(0, min(degree, CMPLX_MAX_DEGREE)) + 1)
    if (length <= size(small)) then
      small(:length) = cmplx(poly(:length), kind=dp)
      call cmplx_roots_sorted(roots, small(:length), degree, real_tolerance, precision, status)
      return
    end if
    allocate (large(length), stat=failure)
    if (failure == 0) then
      large(:) = cmplx(poly(:length), kind=dp)
      call cmplx_roots_sorted(roots, large, degree, real_tolerance, precision, status)
    else
      call spoil(roots)
      if (present(status)) status = CMPLX_ERROR_NO_MEMORY
    end if
  end subroutine

  recursive subroutine roots_sorted_real_single(roots, poly, degree, real_tolerance, precision, status)
    complex(sp), intent(inout) :: roots(:)
    real(sp), intent(in) :: poly(:)
    integer, intent(in) :: degree
    real(sp), intent(in), optional :: real_tolerance, precision
    integer, intent(out), optional :: status
    complex(sp) :: small(small_degree + 1)
    complex(sp), allocatable :: large(:)
    integer :: length, failure
    length = min(size(poly), max(0, min(degree, CMPLX_MAX_DEGREE)) + 1)
    if (length <= size(small)) then
      small(:length) = cmplx(poly(:length), kind=sp)
      call cmplx_roots_sorted(roots, small(:length), degree, real_tolerance, precision, status)
      return
    end if
    allocate (large(length), stat=failure)
    if (failure == 0) then
      large(:) = cmplx(poly(:length), kind=sp)
      call cmplx_roots_sorted(roots, large, degree, real_tolerance, precision, status)
    else
      call spoil(roots)
      if (present(status)) status = CMPLX_ERROR_NO_MEMORY
    end if
  end subroutine
