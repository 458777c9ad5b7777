  ! ---- Quadruple precision ----
  ! These have names of their own. As new members of a generic name, they would clash with a released
  ! program that has added its own real128 routine to that name.

  recursive subroutine cmplx_roots_solve_quad(roots, poly, degree, flags, status)
    complex(qp), intent(inout) :: roots(:)
    complex(qp), intent(in) :: poly(:)
    integer, intent(in) :: degree
    integer, intent(in), optional :: flags
    integer, intent(out), optional :: status
    complex(qp), target :: own_roots(CMPLX_MAX_QUAD_DEGREE), own_poly(CMPLX_MAX_QUAD_DEGREE + 1)
    integer(c_int) :: code
    real(dp) :: nan
    code = check(degree, size(roots), size(poly) - 1)
    if (degree > CMPLX_MAX_QUAD_DEGREE) code = CMPLX_ERROR_DEGREE
    if (digits(0.0_qp) /= 113) code = CMPLX_ERROR_ARGUMENT
    if (code == ok) then
      own_poly(:degree + 1) = poly(:degree + 1)
      if (iand(int(given(flags, 0)), CMPLX_ROOTS_WARM) /= 0) own_roots(:degree) = roots(:degree)
      code = c_roots_solve_quad(c_loc(own_roots(1)), c_loc(own_poly(1)), to_c(degree), given(flags, 0))
      roots(:degree) = own_roots(:degree)
    else
      call spoil(nan)
      roots = cmplx(nan, nan, qp)
    end if
    call report(code, status)
  end subroutine

  recursive subroutine cmplx_roots_gen_quad(roots, poly, degree, polish_roots_after, &
                                            use_roots_as_starting_points, status)
    complex(qp), intent(inout) :: roots(:)
    complex(qp), intent(in) :: poly(:)
    integer, intent(in) :: degree
    logical, intent(in) :: polish_roots_after, use_roots_as_starting_points
    integer, intent(out), optional :: status
    ! The roots are polished whatever the caller asks.
    call cmplx_roots_solve_quad(roots, poly, degree, merge(0, 0, polish_roots_after) + &
                                merge(CMPLX_ROOTS_WARM, 0, use_roots_as_starting_points), status)
  end subroutine

  ! In the order of ZROOTS. With real coefficients, each pair of conjugates is side by side.
  recursive subroutine cmplx_roots_sorted_quad(roots, poly, degree, status)
    complex(qp), intent(inout) :: roots(:)
    complex(qp), intent(in) :: poly(:)
    integer, intent(in) :: degree
    integer, intent(out), optional :: status
    integer :: code, first, last
    call cmplx_roots_solve_quad(roots, poly, degree, CMPLX_ROOTS_SORTED_FLAG, code)
    if (present(status)) status = code
    if (code < 0) return
    if (any(abs(aimag(poly(:degree + 1))) > 0)) return
    last = 0
    do while (last < degree)
      first = last + 1
      last = first - 1 + count(.not. real(roots(first:degree)) > real(roots(first)))
      call bring_pairs_together(roots(first:last))
    end do
  end subroutine

  ! For roots with one real part, by ascending imaginary part. The outermost pair goes last.
  pure recursive subroutine bring_pairs_together(run)
    complex(qp), intent(inout) :: run(:)
    complex(qp) :: lowest
    integer :: last, i
    do last = size(run), 3, -2
      lowest = run(1)
      do i = 1, last - 2
        run(i) = run(i + 1)
      end do
      run(last - 1) = lowest
    end do
  end subroutine
