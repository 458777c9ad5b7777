! ZROOTS in its Fortran 90 dialect. SG_COMPLEX is the kind of its complex numbers.
recursive subroutine zroots(a, roots, polish)
  use, intrinsic :: iso_c_binding
  implicit none
  complex(SG_COMPLEX), intent(in) :: a(:)
  complex(SG_COMPLEX), intent(inout) :: roots(:)
  logical, intent(in) :: polish
  interface
    subroutine bridge(a, m, roots, root_count, polish) bind(c, name='cmplx_f90_zroots')
      import
      complex(SG_COMPLEX), intent(in) :: a(*)
      complex(SG_COMPLEX), intent(inout) :: roots(*)
      integer(c_int), value :: m, root_count
      logical(c_bool), value :: polish
    end subroutine
  end interface
  call bridge(a, size(a, kind=c_int) - 1_c_int, roots, size(roots, kind=c_int), &
              logical(polish, c_bool))
end subroutine
