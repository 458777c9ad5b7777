  ! ---- One source's images, and the caustics ----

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

  recursive subroutine cmplx_multilens_images(images, magnifications, image_count, source, &
                                              positions, masses, status)
    complex(dp), intent(inout) :: images(:)
    real(dp), intent(inout) :: magnifications(:)
    integer, intent(out) :: image_count
    complex(dp), intent(in) :: source, positions(:)
    real(dp), intent(in) :: masses(:)
    integer, intent(out), optional :: status
    integer(c_int) :: code, found
    found = 0
    code = check_masses(positions, masses)
    if (code == ok) code = check(size(masses)**2 + 1, size(images), size(magnifications))
    if (code == ok) then
      code = c_multilens_images(images, magnifications, found, source, positions, masses, &
                                to_c(size(masses)))
    else
      call spoil(images)
      call spoil(magnifications)
    end if
    image_count = found
    call report(code, status)
  end subroutine

  recursive subroutine cmplx_lens_caustics(caustics, critical_curves, cusps, curve_count, s, q, &
                                           status)
    complex(dp), intent(inout) :: caustics(:, :)
    complex(dp), intent(inout), optional :: critical_curves(:, :)
    integer, intent(inout), optional :: cusps(:, :)
    integer, intent(out) :: curve_count
    real(dp), intent(in) :: s, q
    integer, intent(out), optional :: status
    call outline(caustics, critical_curves, cusps, curve_count, status, s, q)
  end subroutine

  recursive subroutine cmplx_multilens_caustics(caustics, critical_curves, cusps, curve_count, &
                                                positions, masses, status)
    complex(dp), intent(inout) :: caustics(:, :)
    complex(dp), intent(inout), optional :: critical_curves(:, :)
    integer, intent(inout), optional :: cusps(:, :)
    integer, intent(out) :: curve_count
    complex(dp), intent(in) :: positions(:)
    real(dp), intent(in) :: masses(:)
    integer, intent(out), optional :: status
    call outline(caustics, critical_curves, cusps, curve_count, status, 0.0_dp, 0.0_dp, positions, &
                 masses)
  end subroutine

  ! Curve j is caustics(:, j). The lens is the binary unless there are masses.
  recursive subroutine outline(caustics, critical_curves, cusps, curve_count, status, s, q, &
                               positions, masses)
    complex(dp), intent(inout) :: caustics(:, :)
    complex(dp), intent(inout), optional :: critical_curves(:, :)
    integer, intent(inout), optional :: cusps(:, :)
    integer, intent(out) :: curve_count
    integer, intent(out), optional :: status
    real(dp), intent(in) :: s, q
    complex(dp), intent(in), optional :: positions(:)
    real(dp), intent(in), optional :: masses(:)
    complex(dp), allocatable :: curves(:, :), critical(:, :)
    integer(c_int), allocatable :: marks(:, :)
    integer(c_int) :: code, found
    integer :: points, rows, failure
    found = 0
    code = ok
    points = size(caustics, 1)
    rows = 3
    if (present(masses)) then
      code = check_masses(positions, masses)
      rows = 2*size(masses) - 1
    end if
    call require(size(caustics, 2) >= rows, code)
    if (present(critical_curves)) call require(all(shape(critical_curves) >= [points, rows]), code)
    if (present(cusps)) call require(all(shape(cusps) >= [points, rows]), code)
    if (code == ok) then
      allocate (curves(points, rows), critical(points, rows), marks(points, rows), stat=failure)
      if (failure /= 0) then
        code = CMPLX_ERROR_NO_MEMORY
      else
        call trace(curves, critical, marks)
      end if
    end if
    if (code < 0) then
      call spoil(caustics)
      if (present(critical_curves)) call spoil(critical_curves)
      if (present(cusps)) cusps = 0
    end if
    curve_count = found
    call report(code, status)
  contains
    recursive subroutine trace(curves, critical, marks)
      complex(dp), intent(inout) :: curves(points, rows), critical(points, rows)
      integer(c_int), intent(inout) :: marks(points, rows)
      if (present(masses)) then
        code = c_multilens_caustics(curves, critical, marks, found, to_c(points), positions, &
                                    masses, to_c(size(masses)))
      else
        code = c_lens_caustics(curves, critical, marks, found, to_c(points), s, q)
      end if
      caustics(:, :rows) = curves
      if (present(critical_curves)) critical_curves(:points, :rows) = critical
      if (present(cusps)) cusps(:points, :rows) = marks
    end subroutine
  end subroutine
