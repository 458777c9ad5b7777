  ! ---- The paper's solvers ----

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
