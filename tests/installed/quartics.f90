! All monic quartics with integer coefficients in -3..3, as a plasma code would solve them: from an
! OpenMP loop, with floating-point traps on.
program quartics
  implicit none
  integer, parameter :: dp = kind(1d0), qp = selected_real_kind(30)
  integer :: n, wrong
  external :: zroots, cmplx_roots_gen

  wrong = 0
  !$omp parallel do reduction(+:wrong) num_threads(4)
  do n = 0, 7**4 - 1
    if (.not. is_right([mod(n/[1, 7, 49, 343], 7) - 3, 1])) wrong = wrong + 1
  end do
  if (wrong == 0) print *, 'right'

contains

  logical function is_right(a)
    integer, intent(in) :: a(0:4)
    complex(dp) :: poly(0:4), sorted(4), roots(4)
    integer :: i
    poly = a
    call zroots(poly, 4, sorted, .true.)
    call cmplx_roots_gen(roots, poly, 4, .true., .false.)
    is_right = are_the_roots(a, sorted) .and. are_the_roots(a, roots) .and. &
               all(real(sorted(:3)) <= real(sorted(2:)))
    do i = 1, 4
      is_right = is_right .and. any(abs(sorted - conjg(sorted(i))) <= 0)
      ! In this family distinct roots are over 0.1 apart. So this root is simple and real.
      if (abs(aimag(sorted(i))) < 1d-3 .and. count(abs(sorted - sorted(i)) < 1d-2) == 1) &
        is_right = is_right .and. abs(aimag(sorted(i))) <= 0
    end do
    if (.not. is_right) print *, a
  end function

  ! Each meets the residual bound, and together they multiply out to the polynomial.
  logical function are_the_roots(a, roots)
    integer, intent(in) :: a(0:4)
    complex(dp), intent(in) :: roots(4)
    complex(qp) :: powers(0:4), expanded(0:4)
    integer :: i, k
    are_the_roots = .true.
    expanded = [1, 0, 0, 0, 0]
    do i = 1, 4
      powers(0) = 1
      do k = 1, 4
        powers(k) = powers(k - 1)*roots(i)
      end do
      are_the_roots = are_the_roots .and. &
                      abs(sum(a*powers)) <= 32*2.0_qp**(-53)*sum(abs(a*powers))
      expanded = eoshift(expanded, -1) - roots(i)*expanded
    end do
    are_the_roots = are_the_roots .and. all(abs(expanded - a) < 1d-7)
  end function

end program
