  ! ---- Slices ----
  ! Arrays that C cannot take as they are go through buffers, a slice at a time. A slice has work
  ! for every thread, and is a whole number of the chunks of src/dispatch/chunks.hpp. So the team
  ! and the results are those of one call from C.

  ! The default team's size is known only to C, so it is taken to be a large one.
  pure integer(c_size_t) function team_bound(threads)
    integer, intent(in), optional :: threads
    team_bound = max(4_c_int, min(given(threads, 1), 1024_c_int))
    if (given(threads, 1) == 0) team_bound = 256
  end function

  pure recursive integer(c_size_t) function polynomials_in_slice(degree, on_path, threads)
    integer, intent(in) :: degree
    logical, intent(in) :: on_path
    integer, intent(in), optional :: threads
    integer :: chunk, least_share
    chunk = merge(merge(4008, 512, on_path), 32, degree <= 32)
    least_share = 100000/(max(0, min(degree, 1000)) + 1)**2
    polynomials_in_slice = chunk*(1 + least_share/chunk)*team_bound(threads)
  end function

  ! This many are whole chunks of points and of discs, and are enough for 16 threads.
  pure integer(c_size_t) function sources_in_slice(threads)
    integer, intent(in), optional :: threads
    sources_in_slice = 67848*((team_bound(threads) + 15)/16)
  end function

  ! The end of the slice that starts at `first`. The last slice takes in what is too short for one.
  pure integer(c_size_t) function slice_end(first, length, n)
    integer(c_size_t), intent(in) :: first, length, n
    slice_end = first + length - 1
    if (n - slice_end < length) slice_end = n
  end function

  pure integer(c_size_t) function longest_slice(length, n)
    integer(c_size_t), intent(in) :: length, n
    longest_slice = max(1_c_size_t, min(n, length + mod(n, length)))
  end function

  ! These stand in for is_contiguous, which gfortran has only from version 9.
  pure logical function are_apart(first, second, reals)
    type(c_ptr), intent(in) :: first, second
    integer, intent(in) :: reals
    are_apart = transfer(second, 0_c_intptr_t) - transfer(first, 0_c_intptr_t) == 8_c_intptr_t*reals
  end function

  recursive logical function real_list_is_packed(a) result(packed)
    real(dp), intent(in), target :: a(:)
    packed = size(a, 1, c_size_t) < 2
    if (.not. packed) packed = are_apart(c_loc(a(1)), c_loc(a(2)), 1)
  end function

  recursive logical function complex_list_is_packed(a) result(packed)
    complex(dp), intent(in), target :: a(:)
    packed = size(a, 1, c_size_t) < 2
    if (.not. packed) packed = are_apart(c_loc(a(1)), c_loc(a(2)), 2)
  end function

  recursive logical function real_table_is_packed(a) result(packed)
    real(dp), intent(in), target :: a(:, :)
    packed = size(a, 1) == 0 .or. size(a, 2, c_size_t) == 0
    if (packed) return
    packed = is_packed(a(:, 1))
    if (packed .and. size(a, 2, c_size_t) > 1) &
      packed = are_apart(c_loc(a(1, 1)), c_loc(a(1, 2)), size(a, 1))
  end function

  recursive logical function complex_table_is_packed(a) result(packed)
    complex(dp), intent(in), target :: a(:, :)
    packed = size(a, 1) == 0 .or. size(a, 2, c_size_t) == 0
    if (packed) return
    packed = is_packed(a(:, 1))
    if (packed .and. size(a, 2, c_size_t) > 1) &
      packed = are_apart(c_loc(a(1, 1)), c_loc(a(1, 2)), 2*size(a, 1))
  end function

  ! Room for C's integers, to stand in for an optional array of default ones.
  recursive subroutine borrow(buffer, address, wanted, n, code)
    integer(c_int), allocatable, target, intent(out) :: buffer(:)
    type(c_ptr), intent(out) :: address
    logical, intent(in) :: wanted
    integer(c_size_t), intent(in) :: n
    integer(c_int), intent(inout) :: code
    integer :: failure
    address = c_null_ptr
    if (.not. wanted .or. code /= ok) return
    allocate (buffer(n), stat=failure)
    if (failure == 0) address = c_loc(buffer)
    if (failure /= 0) code = CMPLX_ERROR_NO_MEMORY
  end subroutine
