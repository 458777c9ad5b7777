! The module in a host with threads of its own, and with no room for a copy of its arrays.
program host
  use cmplx_roots_sg
  implicit none
  integer, parameter :: dp = kind(1d0), n = 1500000
  complex(dp), allocatable :: polys(:, :), roots(:, :)
  real(dp), allocatable :: light(:, :)
  character(200) :: expected(0:3)
  integer :: i, wrong, status
  wrong = 0

  allocate (polys(4, n), roots(3, n), light(2, n))
  do i = 1, n
    polys(:, i) = [-exp(cmplx(0, 1d-4*i, dp)), (0d0, 0d0), (1d0, 0d0), (7d0, 0d0)]
  end do
  polys(:, 48095:48096) = 0  ! The end of the first slice.
  roots(:, 1) = [1, -1, 7]
  call cmplx_roots_batch(roots, polys=polys, degree=2, flags=CMPLX_ROOTS_PATH + CMPLX_ROOTS_WARM, &
                         status=status)
  if (status /= CMPLX_ERROR_ZERO_POLYNOMIAL) wrong = 1
  do i = 1, n
    if (abs(polys(1, i)) > 0 .neqv. abs(roots(1, i) - exp(cmplx(0, 5d-5*i, dp))) < 1d-12) wrong = 1
  end do
  call cmplx_lens_disc(light(1, :), sources=polys(1, :), s=0d0, q=0d0, rho=1d-3, status=status)
  if (status /= CMPLX_OK .or. count(abs(light(1, :) - 3/sqrt(5d0)) < 1d-3) /= n - 2) wrong = 1

  do i = 0, 3
    expected(i) = cmplx_status_message(-i)
  end do
  !$omp parallel do num_threads(2) reduction(+: wrong)
  do i = 1, 1000000
    if (cmplx_status_message(-mod(i, 4))//'|' /= trim(expected(mod(i, 4)))//'|') wrong = wrong + 1
  end do
  if (wrong == 0) print *, 'right'
end program
