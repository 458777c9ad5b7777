! cmplx_roots_sg for Fortran: ISO_C_BINDING over the C API, which cmplx_roots_sg.h documents.
! SPDX-License-Identifier: Apache-2.0
!
! Integers and logicals have the default kinds, indices start at 1, and `status` is optional.
! Arrays may be sections, and may be longer than they need to be. One that is too short gives
! CMPLX_ERROR_ARRAY_SIZE and NaN results.
!
! The installed copy has its parts written in, so users of another compiler have one file to compile.

module cmplx_roots_sg_c
  use, intrinsic :: iso_c_binding
  implicit none

  type, bind(c) :: c_star
    real(c_double) :: rho
    integer(c_int) :: law
    real(c_double) :: coefficients(4)
  end type

  type, bind(c) :: c_lenses
    type(c_ptr) :: positions, masses
    integer(c_int) :: lens_count, moving
    real(c_double) :: convergence, shear(2)
  end type

  interface
    include 'parts/c_api.inc'

    include 'parts/c_strings.inc'
  end interface
end module cmplx_roots_sg_c

include 'parts/text.inc'

module cmplx_roots_sg
  use, intrinsic :: iso_fortran_env, only: real128
  use cmplx_roots_sg_c
  use cmplx_roots_sg_text, only: cmplx_status_message, cmplx_instruction_set, to_c
  implicit none
  private

  public :: cmplx_version, cmplx_status_message, cmplx_instruction_set
  public :: cmplx_roots_solve, cmplx_roots_solve_real, cmplx_roots_batch, cmplx_roots_sorted
  public :: cmplx_roots_distinct, cmplx_real_roots, cmplx_chebyshev_roots
  public :: cmplx_roots_solve_quad, cmplx_roots_gen_quad, cmplx_roots_sorted_quad
  public :: cmplx_roots_gen, cmplx_roots_5, solve_quadratic_eq, solve_cubic_eq
  public :: sort_5_points_by_separation, sort_5_points_by_separation_i, find_2_closest_from_5
  public :: cmplx_laguerre, cmplx_newton_spec, cmplx_laguerre2newton
  public :: divide_poly_1, multiply_poly_1, create_poly_from_roots, eval_poly
  public :: cmplx_find_root, cmplx_function
  public :: cmplx_lens_polynomial, cmplx_lens_images
  public :: cmplx_lens_magnification, cmplx_lens_hexadecapole
  public :: cmplx_lens_disc, cmplx_lens_model, cmplx_lens_caustics
  public :: cmplx_multilens_disc, cmplx_multilens_images, cmplx_multilens_caustics
  public :: cmplx_multilens_model

  integer, parameter, public :: CMPLX_OK = 0, CMPLX_DEGREE_REDUCED = 1, &
    CMPLX_ROOT_OUT_OF_RANGE = 2, CMPLX_CAUSTIC_CROSSED = 3, CMPLX_ON_CAUSTIC = 4, &
    CMPLX_TOLERANCE_NOT_MET = 5
  integer, parameter, public :: CMPLX_ERROR_NULL_POINTER = -1, CMPLX_ERROR_DEGREE = -2, &
    CMPLX_ERROR_NOT_FINITE = -3, CMPLX_ERROR_ZERO_POLYNOMIAL = -4, CMPLX_ERROR_FLAGS = -5, &
    CMPLX_ERROR_ARGUMENT = -6, CMPLX_ERROR_NO_MEMORY = -7, CMPLX_ERROR_NO_CONVERGENCE = -8, &
    CMPLX_ERROR_CALLBACK = -9, CMPLX_ERROR_ARRAY_SIZE = -10
  integer, parameter, public :: CMPLX_ROOTS_WARM = 1, CMPLX_ROOTS_PATH = 2, CMPLX_ROOTS_ACCURATE = 4
  ! Fortran ignores case, so C's name for this flag is that of the routine cmplx_roots_sorted.
  integer, parameter, public :: CMPLX_ROOTS_SORTED_FLAG = 8
  integer, parameter, public :: CMPLX_MAX_DEGREE = 100000, CMPLX_MAX_LENSES = 10
  integer, parameter, public :: CMPLX_MAX_QUAD_DEGREE = 1000
  integer, parameter, public :: CMPLX_LAW_UNIFORM = 0, CMPLX_LAW_LINEAR = 1, CMPLX_LAW_QUADRATIC = 2, &
    CMPLX_LAW_SQUARE_ROOT = 3, CMPLX_LAW_LOGARITHMIC = 4, CMPLX_LAW_CLARET = 5
  ! These are indices, so each is one more than C's. Lens k's begin at CMPLX_BY_LENSES + 3*(k - 1).
  integer, parameter, public :: CMPLX_BY_X = 1, CMPLX_BY_Y = 2, CMPLX_BY_RHO = 3, CMPLX_BY_A1 = 4, &
    CMPLX_BY_A2 = 5, CMPLX_BY_A3 = 6, CMPLX_BY_A4 = 7, CMPLX_BY_CONVERGENCE = 8, &
    CMPLX_BY_SHEAR_RE = 9, CMPLX_BY_SHEAR_IM = 10, CMPLX_BY_LENSES = 11

  integer, parameter :: dp = c_double, sp = c_float
  ! A compiler without binary128 can still compile the module. Its quad calls then refuse.
  integer, parameter :: qp = merge(int(real128), dp, real128 > 0)
  ! Up to this degree, a single call's working arrays are on the stack.
  integer, parameter :: small_degree = 100
  integer(c_int), parameter :: ok = CMPLX_OK, too_short = CMPLX_ERROR_ARRAY_SIZE

  abstract interface
    ! Sets values(0) to f(z), values(1) to f'(z), and so on. Returns 0, or else the search stops.
    integer function cmplx_function(values, z, order)
      import :: dp
      integer, intent(in) :: order
      complex(dp), intent(out) :: values(0:order)
      complex(dp), intent(in) :: z
    end function
  end interface

  type :: function_holder
    procedure(cmplx_function), pointer, nopass :: f
  end type

  ! Which call `magnify` makes, and with what.
  integer, parameter :: as_points = 1, by_hexadecapole = 2, as_discs = 3, as_model = 4, &
    behind_masses = 5, in_general = 6
  type :: scene
    integer :: method
    real(dp) :: s = 0, q = 0, rho = 0, convergence = 0, coefficients(4) = 0
    complex(dp) :: shear = 0
    integer :: law = 0
  end type

  interface cmplx_multilens_model
    module procedure model_of_fixed_lenses, model_of_moving_lenses
  end interface

  ! The short forms leave out the optional second argument. The rules for generic names allow that
  ! only if their coefficients have another name than `poly` or `polys`.
  interface cmplx_roots_solve
    module procedure cmplx_roots_solve, cmplx_roots_solve_real, short_solve, short_solve_real
  end interface

  interface cmplx_roots_batch
    module procedure cmplx_roots_batch, roots_batch_real, short_batch, short_batch_real
  end interface

  interface cmplx_roots_sorted
    module procedure cmplx_roots_sorted, roots_sorted_real, roots_sorted_single, &
      roots_sorted_real_single
  end interface

  interface cmplx_real_roots
    module procedure real_roots_of_one, real_roots_of_many
  end interface

  interface is_packed
    module procedure real_list_is_packed, complex_list_is_packed, real_table_is_packed, &
      complex_table_is_packed
  end interface

  interface spoil
    module procedure spoil_complex, spoil_real, spoil_single
  end interface

contains

  integer function cmplx_version()
    cmplx_version = c_version()
  end function

  include 'parts/all_roots.inc'

  include 'parts/batches.inc'

  include 'parts/sorted.inc'

  include 'parts/quad.inc'

  include 'parts/paper.inc'

  include 'parts/images.inc'

  include 'parts/sources.inc'

  include 'parts/slices.inc'

  include 'parts/conversions.inc'

end module cmplx_roots_sg
