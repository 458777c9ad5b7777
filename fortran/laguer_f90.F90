! LAGUER in its Fortran 90 dialect. SG_COMPLEX is the kind of its complex numbers.
recursive subroutine laguer(a, x, its)
  use, intrinsic :: iso_c_binding
  implicit none
  complex(SG_COMPLEX), intent(in) :: a(:)
  complex(SG_COMPLEX), intent(inout) :: x
  integer, intent(out) :: its
  integer(c_int) :: steps
  interface
    subroutine bridge(a, m, x, its) bind(c, name='cmplx_f90_laguer')
      import
      complex(SG_COMPLEX), intent(in) :: a(*)
      integer(c_int), value :: m
      complex(SG_COMPLEX), intent(inout) :: x
      integer(c_int), intent(out) :: its
    end subroutine
  end interface
  call bridge(a, size(a, kind=c_int) - 1_c_int, x, steps)
  its = steps
end subroutine
