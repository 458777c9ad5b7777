! Padded and strided arrays get the team and the bits of one call from C, and survive each failed
! allocation. probes.c counts the threads, and fails the allocations.
program team
  use, intrinsic :: iso_c_binding
  use cmplx_roots_sg
  use cmplx_roots_sg_c, only: c_lens_magnification, c_lens_disc
  implicit none
  interface
    integer(c_int) function halvings() bind(c)
      import
    end function
    subroutine fail_allocation(number) bind(c)
      import
      integer(c_int), value :: number
    end subroutine
    integer(c_int) function allocations_made() bind(c)
      import
    end function
  end interface
  integer, parameter :: dp = kind(1d0), n = 400000
  complex(dp), allocatable :: polys(:, :), roots(:, :), packed_polys(:, :), packed_roots(:, :)
  complex(dp), allocatable :: sources(:)
  real(dp), allocatable :: light(:, :), expected(:), reals(:, :), real_roots(:, :)
  integer, allocatable :: counts(:)
  integer :: i, flags, threads, status, call_number, refusals
  logical :: right
  right = .true.

  allocate (polys(7, n), roots(6, n), packed_roots(5, n), light(2, n), expected(n), counts(n))
  allocate (reals(8, n), real_roots(6, n))
  do i = 1, n
    polys(:, i) = [-exp(cmplx(0, 1d-4*i, dp)), (0.1d0, 0d0), (0d0, 0d0), (0d0, 0d0), (0d0, 0d0), &
                   (1d0, 0d0), cmplx(-2 + 1d-5*i, 0.6d0, dp)]
  end do
  packed_polys = polys(:6, :)
  sources = polys(7, :)
  reals(:7, :) = real(polys)

  do flags = 0, CMPLX_ROOTS_PATH, CMPLX_ROOTS_PATH
    call cmplx_roots_batch(packed_roots, polys=packed_polys, degree=5, flags=flags)
    do threads = 1, 33, 32
      call cmplx_roots_batch(roots, polys=polys, degree=5, flags=flags, threads=threads)
      call expect_team(threads)
      right = right .and. all(abs(roots(:5, :) - packed_roots) <= 0)
    end do
  end do
  call cmplx_real_roots(real_roots, counts, reals, 5, threads=33)
  call expect_team(33)
  right = right .and. all(counts == 1)

  status = c_lens_magnification(expected, c_null_ptr, sources, int(n, c_size_t), 1.1d0, 0.02d0, 1)
  do threads = 1, 33, 32
    call cmplx_lens_magnification(light(1, :), sources=polys(7, :), s=1.1d0, q=0.02d0, threads=threads)
    call expect_team(threads)
    right = right .and. all(abs(light(1, :) - expected) <= 0)
  end do
  status = c_lens_disc(expected, c_null_ptr, sources, int(n, c_size_t), 1.1d0, 0.02d0, 1d-3, 0d0, &
                       1d-3, 1)
  call cmplx_lens_disc(light(1, :), sources=sources, s=1.1d0, q=0.02d0, rho=1d-3)
  right = right .and. all(abs(light(1, :) - expected) <= 0)

  do call_number = 1, 4
    refusals = 0
    do i = 1, 1000
      call fail_allocation(i)
      call call_with_gaps(call_number, status)
      if (status == CMPLX_ERROR_NO_MEMORY) refusals = refusals + 1
      right = right .and. (status == CMPLX_OK .or. status == CMPLX_ERROR_NO_MEMORY)
      if (allocations_made() < i) exit
    end do
    call fail_allocation(0)
    right = right .and. refusals > 0 .and. status == CMPLX_OK
  end do
  if (right) print *, 'right'

contains

  ! A team of 33 takes six halvings, and any smaller one takes fewer.
  subroutine expect_team(asked)
    integer, intent(in) :: asked
    if (halvings() /= merge(6, 0, asked == 33)) right = .false.
  end subroutine

  subroutine call_with_gaps(which, code)
    integer, intent(in) :: which
    integer, intent(out) :: code
    select case (which)
    case (1)
      call cmplx_roots_batch(roots, counts, polys(:, :9), 5, status=code)
    case (2)
      call cmplx_real_roots(real_roots, counts, reals(:, :9), 5, status=code)
    case (3)
      call cmplx_lens_model(light(1, :), real_roots, roots(1, :), counts, polys(7, :9), &
                            reals(6, :), 0.1d0, 0.3d0, 0.5d0, status=code)
    case default
      call cmplx_multilens_disc(light(1, :), counts, polys(7, :2), polys(7, 1:n:100000), &
                                reals(6, :3), 0.01d0, status=code)
    end select
  end subroutine
end program
