  ! ---- Arrays of sources ----

  recursive subroutine cmplx_lens_magnification(magnifications, image_counts, sources, s, q, &
                                                threads, status)
    real(dp), intent(inout) :: magnifications(:)
    integer, intent(inout), optional :: image_counts(:)
    complex(dp), intent(in) :: sources(:)
    real(dp), intent(in) :: s, q
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: status
    call magnify(scene(as_points, s, q), magnifications, image_counts, sources, threads, status)
  end subroutine

  recursive subroutine cmplx_lens_hexadecapole(magnifications, errors, statuses, sources, s, q, &
                                               rho, gamma, threads, status)
    real(dp), intent(inout) :: magnifications(:)
    real(dp), intent(inout), optional :: errors(:)
    integer, intent(inout), optional :: statuses(:)
    complex(dp), intent(in) :: sources(:)
    real(dp), intent(in) :: s, q, rho
    real(dp), intent(in), optional :: gamma
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: status
    call magnify(scene(by_hexadecapole, s, q, rho), magnifications, statuses, sources, threads, &
                 status, gamma, errors=errors)
  end subroutine

  recursive subroutine cmplx_lens_disc(magnifications, statuses, sources, s, q, rho, gamma, &
                                       tolerance, threads, status)
    real(dp), intent(inout) :: magnifications(:)
    integer, intent(inout), optional :: statuses(:)
    complex(dp), intent(in) :: sources(:)
    real(dp), intent(in) :: s, q, rho
    real(dp), intent(in), optional :: gamma, tolerance
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: status
    call magnify(scene(as_discs, s, q, rho), magnifications, statuses, sources, threads, status, &
                 gamma, tolerance)
  end subroutine

  ! The derivatives of source j are gradients(:6, j).
  recursive subroutine cmplx_lens_model(magnifications, gradients, centroids, statuses, sources, &
                                        separations, q, rho, gamma, tolerance, threads, status)
    real(dp), intent(inout) :: magnifications(:)
    real(dp), intent(inout), optional :: gradients(:, :)
    complex(dp), intent(inout), optional :: centroids(:)
    integer, intent(inout), optional :: statuses(:)
    complex(dp), intent(in) :: sources(:)
    real(dp), intent(in) :: separations(:), q, rho
    real(dp), intent(in), optional :: gamma, tolerance
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: status
    call magnify(scene(as_model, q=q, rho=rho), magnifications, statuses, sources, threads, status, &
                 gamma, tolerance, gradients=gradients, centroids=centroids, separations=separations)
  end subroutine

  recursive subroutine cmplx_multilens_disc(magnifications, statuses, sources, positions, masses, &
                                            rho, gamma, tolerance, threads, status)
    real(dp), intent(inout) :: magnifications(:)
    integer, intent(inout), optional :: statuses(:)
    complex(dp), intent(in) :: sources(:), positions(:)
    real(dp), intent(in) :: masses(:), rho
    real(dp), intent(in), optional :: gamma, tolerance
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: status
    call magnify(scene(behind_masses, rho=rho), magnifications, statuses, sources, threads, status, &
                 gamma, tolerance, positions=positions, masses=masses)
  end subroutine

  ! The derivatives of source j are gradients(:10 + 3*size(masses), j).
  recursive subroutine model_of_fixed_lenses(magnifications, gradients, centroids, statuses, sources, &
      positions, masses, rho, law, coefficients, convergence, shear, tolerance, threads, status)
    real(dp), intent(inout) :: magnifications(:)
    real(dp), intent(inout), optional :: gradients(:, :)
    complex(dp), intent(inout), optional :: centroids(:)
    integer, intent(inout), optional :: statuses(:)
    complex(dp), intent(in) :: sources(:), positions(:)
    real(dp), intent(in) :: masses(:)
    real(dp), intent(in), optional :: rho, coefficients(:), convergence, tolerance
    complex(dp), intent(in), optional :: shear
    integer, intent(in), optional :: law, threads
    integer, intent(out), optional :: status
    call magnify(general_scene(rho, law, coefficients, convergence, shear), magnifications, statuses, &
                 sources, threads, status, tolerance=tolerance, gradients=gradients, &
                 centroids=centroids, positions=positions, masses=masses)
  end subroutine

  ! The positions for source j are positions(:size(masses), j).
  recursive subroutine model_of_moving_lenses(magnifications, gradients, centroids, statuses, sources, &
      positions, masses, rho, law, coefficients, convergence, shear, tolerance, threads, status)
    real(dp), intent(inout) :: magnifications(:)
    real(dp), intent(inout), optional :: gradients(:, :)
    complex(dp), intent(inout), optional :: centroids(:)
    integer, intent(inout), optional :: statuses(:)
    complex(dp), intent(in) :: sources(:), positions(:, :)
    real(dp), intent(in) :: masses(:)
    real(dp), intent(in), optional :: rho, coefficients(:), convergence, tolerance
    complex(dp), intent(in), optional :: shear
    integer, intent(in), optional :: law, threads
    integer, intent(out), optional :: status
    call magnify(general_scene(rho, law, coefficients, convergence, shear), magnifications, statuses, &
                 sources, threads, status, tolerance=tolerance, gradients=gradients, &
                 centroids=centroids, orbits=positions, masses=masses)
  end subroutine

  ! Coefficients that are not given are zero. Without a law, a star that has some is an error.
  pure recursive type(scene) function general_scene(rho, law, coefficients, convergence, shear) result(at)
    real(dp), intent(in), optional :: rho, coefficients(:), convergence
    integer, intent(in), optional :: law
    complex(dp), intent(in), optional :: shear
    integer :: n
    at = scene(in_general, rho=or_zero(rho), convergence=or_zero(convergence))
    if (present(shear)) at%shear = shear
    at%law = given(law, merge(-1, CMPLX_LAW_UNIFORM, present(coefficients)))
    if (.not. present(coefficients)) return
    n = min(4, size(coefficients))
    at%coefficients(:n) = coefficients(:n)
  end function

  ! `integers` are the statuses, or the image counts of points.
  recursive subroutine magnify(at, magnifications, integers, sources, threads, status, gamma, &
                               tolerance, errors, gradients, centroids, separations, positions, &
                               orbits, masses)
    type(scene), intent(in) :: at
    real(dp), intent(inout) :: magnifications(:)
    integer, intent(inout), optional :: integers(:)
    complex(dp), intent(in) :: sources(:)
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: status
    real(dp), intent(in), optional :: gamma, tolerance, separations(:), masses(:)
    real(dp), intent(inout), optional :: errors(:), gradients(:, :)
    complex(dp), intent(inout), optional :: centroids(:)
    complex(dp), intent(in), optional :: positions(:), orbits(:, :)
    ! C's optional outputs for one slice. The reals are the errors or the gradients.
    integer(c_int), allocatable, target :: some_integers(:)
    real(dp), allocatable, target :: some_reals(:, :)
    complex(dp), allocatable, target :: some_centroids(:), some_orbits(:, :)
    ! And its other arrays, where the caller's have gaps.
    real(dp), allocatable :: some_magnifications(:), some_separations(:)
    complex(dp), allocatable :: some_sources(:)
    type(c_ptr) :: to_integers, to_reals, to_centroids
    integer(c_size_t) :: n, length, a, b, m
    integer(c_int) :: code
    integer :: failures(5), columns
    n = size(sources, 1, c_size_t)
    length = longest_slice(sources_in_slice(threads), n)
    code = ok
    if (present(positions)) code = check_masses(positions, masses)
    if (present(orbits)) then
      if (size(masses) < 1 .or. size(masses) > CMPLX_MAX_LENSES) code = CMPLX_ERROR_ARGUMENT
      call require(size(orbits, 1) >= size(masses) .and. size(orbits, 2, c_size_t) >= n, code)
    end if
    columns = merge(1, 6, present(errors))
    if (at%method == in_general) columns = 10 + 3*min(size(masses), CMPLX_MAX_LENSES)
    call require(size(magnifications, 1, c_size_t) >= n, code)
    if (present(integers)) call require(size(integers, 1, c_size_t) >= n, code)
    if (present(errors)) call require(size(errors, 1, c_size_t) >= n, code)
    if (present(centroids)) call require(size(centroids, 1, c_size_t) >= n, code)
    if (present(separations)) call require(size(separations, 1, c_size_t) >= n, code)
    if (present(gradients)) &
      call require(size(gradients, 1) >= columns .and. size(gradients, 2, c_size_t) >= n, code)

    call borrow(some_integers, to_integers, present(integers), length, code)
    failures = 0
    if (present(errors) .or. present(gradients)) &
      allocate (some_reals(columns, length), stat=failures(1))
    if (present(centroids)) allocate (some_centroids(length), stat=failures(2))
    if (present(separations)) allocate (some_separations(length), stat=failures(3))
    if (.not. all([is_packed(magnifications), is_packed(sources)])) &
      allocate (some_magnifications(length), some_sources(length), stat=failures(4))
    if (present(orbits) .and. code == ok) allocate (some_orbits(size(masses), length), stat=failures(5))
    if (any(failures /= 0)) code = CMPLX_ERROR_NO_MEMORY
    to_reals = c_null_ptr
    to_centroids = c_null_ptr
    if (allocated(some_reals)) to_reals = c_loc(some_reals)
    if (allocated(some_centroids)) to_centroids = c_loc(some_centroids)

    if (code == ok) then
      a = 1
      do
        b = slice_end(a, sources_in_slice(threads), n)
        m = b - a + 1
        if (allocated(some_sources)) then
          some_sources(:m) = sources(a:b)
          call magnify_slice(some_magnifications, some_sources)
          magnifications(a:b) = some_magnifications(:m)
        else
          call magnify_slice(magnifications(a:b), sources(a:b))
        end if
        if (b == n) exit
        a = b + 1
      end do
    else
      call spoil(magnifications)
      if (present(integers)) integers = merge(ok, code, at%method == as_points)
      if (present(errors)) call spoil(errors)
      if (present(gradients)) call spoil(gradients)
      if (present(centroids)) call spoil(centroids)
    end if
    call report(code, status)
  contains
    recursive subroutine magnify_slice(light, centres)
      real(dp), intent(inout) :: light(*)
      complex(dp), intent(in) :: centres(*)
      integer(c_int) :: team, own
      real(dp) :: darkening, allowed
      real(dp), target :: own_masses(CMPLX_MAX_LENSES)
      complex(dp), target :: own_positions(CMPLX_MAX_LENSES)
      type(c_lenses) :: lenses
      if (present(masses)) own_masses(:size(masses)) = masses
      if (present(positions)) own_positions(:size(masses)) = positions(:size(masses))
      team = given(threads, 1)
      darkening = or_zero(gamma)
      allowed = 1e-3_dp
      if (present(tolerance)) allowed = tolerance
      select case (at%method)
      case (as_points)
        own = c_lens_magnification(light, to_integers, centres, m, at%s, at%q, team)
      case (by_hexadecapole)
        own = c_lens_hexadecapole(light, to_reals, to_integers, centres, m, at%s, at%q, at%rho, &
                                  darkening, team)
      case (as_discs)
        own = c_lens_disc(light, to_integers, centres, m, at%s, at%q, at%rho, darkening, allowed, team)
      case (as_model)
        some_separations(:m) = separations(a:b)
        own = c_lens_model(light, to_reals, to_centroids, to_integers, centres, some_separations, m, &
                           at%q, at%rho, darkening, allowed, team)
      case (in_general)
        lenses = c_lenses(c_loc(own_positions), c_loc(own_masses), to_c(size(masses)), 0_c_int, &
                          at%convergence, [real(at%shear), aimag(at%shear)])
        if (present(orbits)) then
          some_orbits(:, :m) = orbits(:size(masses), a:b)
          lenses%positions = c_loc(some_orbits)
          lenses%moving = 1
        end if
        own = c_multilens_model(light, to_reals, to_centroids, to_integers, centres, m, lenses, &
                                c_star(at%rho, to_c(at%law), at%coefficients), allowed, team)
      case default
        own = c_multilens_disc(light, to_integers, centres, m, own_positions, own_masses, &
                               to_c(size(masses)), at%rho, darkening, allowed, team)
      end select
      code = worse(code, own)
      if (present(integers)) integers(a:b) = some_integers(:m)
      if (present(errors)) errors(a:b) = some_reals(1, :m)
      if (present(gradients)) gradients(:columns, a:b) = some_reals(:, :m)
      if (present(centroids)) centroids(a:b) = some_centroids(:m)
    end subroutine
  end subroutine
