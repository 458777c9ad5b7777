! A program for release 1.1 could pass the module's routines on, and add real128 ones of its own.
module extended
  use, intrinsic :: iso_fortran_env, only: real128
  use cmplx_roots_sg
  implicit none

  interface cmplx_roots_sorted
    module procedure own_sorted
  end interface

contains

  subroutine own_sorted(roots, poly, degree)
    complex(real128), intent(inout) :: roots(:)
    complex(real128), intent(in) :: poly(:)
    integer, intent(in) :: degree
    roots(:degree) = -poly(1)/poly(2)
  end subroutine

  subroutine solve_with(solver, batch_solver, roots)
    procedure(cmplx_roots_solve) :: solver
    procedure(cmplx_roots_batch) :: batch_solver
    complex(kind(1d0)), intent(inout) :: roots(:, :)
    call batch_solver(roots, polys=reshape(cmplx([-4, 1], kind=kind(1d0)), [2, 1]), degree=1)
    call solver(roots(:, 1), poly=[-roots(1, 1), (2d0, 0d0)], degree=1)
  end subroutine

  subroutine solve_by(solver, roots)
    procedure(cmplx_roots_gen) :: solver
    complex(kind(1d0)), intent(inout) :: roots(:)
    call solver(roots, cmplx([-2, 1], kind=kind(1d0)), 1, .true., .false.)
  end subroutine
end module

program extender
  use extended
  implicit none
  complex(real128) :: long(1)
  complex(kind(1d0)) :: short(1), table(1, 1)
  call cmplx_roots_sorted(long, cmplx([-3, 1], kind=real128), 1)
  call solve_by(cmplx_roots_gen, short)
  call solve_with(cmplx_roots_solve, cmplx_roots_batch, table)
  if (abs(long(1) - 3) + abs(short(1) - 2) + abs(table(1, 1) - 2) < 1e-15) print *, 'right'
end program
