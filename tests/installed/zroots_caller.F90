! A Fortran 90 caller of zroots, with its own module of interfaces. ONE sets the precision.
module recipes
  implicit none
  integer, parameter :: wp = kind(ONE)
  interface
    subroutine zroots(a, roots, polish)
      import :: wp
      complex(wp), dimension(:), intent(in) :: a
      complex(wp), dimension(:), intent(out) :: roots
      logical, intent(in) :: polish
    end subroutine
    subroutine laguer(a, x, its)
      import :: wp
      complex(wp), dimension(:), intent(in) :: a
      complex(wp), intent(inout) :: x
      integer, intent(out) :: its
    end subroutine
  end interface
end module

program caller
  use recipes
  implicit none
  complex(wp), parameter :: i = (0, 1)
  real(wp), parameter :: tolerance = 20*epsilon(ONE), root_two = sqrt(2*ONE)
  complex(wp) :: table(2, 6), roots(10), high(151), ring(150), x
  integer :: its
  logical :: ok

  ! (z + 3)(z^2 - 2)(z^2 - 2z + 5), in and out through sections with a stride.
  table = 0
  table(2, :) = [-30, 2, 13, -3, 1, 1]
  roots = 7
  call zroots(table(2, :), roots(1::2), .true.)
  ok = all(abs(roots(1::2) - [-3 + 0*i, -root_two + 0*i, 1 - 2*i, 1 + 2*i, root_two + 0*i]) &
           < tolerance) .and. all(abs(roots(2::2) - 7) <= 0) .and. abs(aimag(roots(3))) <= 0

  x = (1, 3)
  call laguer(table(2, :), x, its)
  ok = ok .and. abs(x - (1 + 2*i)) < tolerance .and. its > 1

  ! z^150 - 1 is beyond the original's limit.
  high = 0
  high([1, 151]) = [-1, 1]
  call zroots(high, ring, .false.)
  ok = ok .and. all(abs(abs(ring) - 1) < tolerance) .and. abs(sum(ring)) < 150*tolerance

  ! Too few places for the roots give NaN, for which every comparison is false.
  call zroots(high, roots(:3), .true.)
  ok = ok .and. .not. any(abs(roots(:3)) >= 0) .and. abs(roots(4) - 7) <= 0
  if (ok) print *, 'right'
end program
