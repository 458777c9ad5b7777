  ! ---- Conversions ----

  ! Whether the degree is valid, and no more than two arrays can hold.
  pure integer(c_int) function check(degree, length, other_length)
    integer, intent(in) :: degree, length, other_length
    check = merge(ok, too_short, min(length, other_length) >= degree)
    if (degree < 0 .or. degree > CMPLX_MAX_DEGREE) check = CMPLX_ERROR_DEGREE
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

  pure recursive real(dp) function or_infinite(x, side)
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

  pure recursive logical function leaves_single_range(z)
    complex(dp), intent(in) :: z
    real(dp) :: part
    part = max(abs(real(z)), abs(aimag(z)))
    leaves_single_range = (part > huge(0.0_sp) .and. part <= huge(part)) .or. &
                          (part > 0 .and. part < tiny(0.0_sp))
  end function

  pure integer(c_int) function check_masses(positions, masses)
    complex(dp), intent(in) :: positions(:)
    real(dp), intent(in) :: masses(:)
    check_masses = merge(ok, too_short, size(positions) >= size(masses))
    if (size(masses) < 1 .or. size(masses) > CMPLX_MAX_LENSES) check_masses = CMPLX_ERROR_ARGUMENT
  end function

  pure subroutine require(has_room, code)
    logical, intent(in) :: has_room
    integer(c_int), intent(inout) :: code
    if (code == ok .and. .not. has_room) code = too_short
  end subroutine

  pure integer(c_int) function worse(a, b)
    integer(c_int), intent(in) :: a, b
    worse = merge(min(a, b), max(a, b), min(a, b) < 0)
  end function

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
    z = transfer([-1_c_int64_t, -1_c_int64_t], z)
  end subroutine

  elemental subroutine spoil_single(z)
    complex(sp), intent(out) :: z
    z = transfer(-1_c_int64_t, z)
  end subroutine

  ! By its bits, as comparing a NaN could trip a trap.
  elemental logical function is_spoilt(z)
    complex(dp), intent(in) :: z
    is_spoilt = ibclr(transfer(real(z), 0_c_int64_t), 63) > ishft(2047_c_int64_t, 52)
  end function

  ! A refused call must not destroy an input that was to be changed in place.
  recursive subroutine spoil_unless_shared(output, input)
    complex(dp), intent(inout), target :: output(:)
    complex(dp), intent(in), target :: input(:)
    if (size(output) > 0 .and. size(input) > 0) then
      if (c_associated(c_loc(output(1)), c_loc(input(1)))) return
    end if
    call spoil(output)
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
