! The string functions as programs that were compiled against release 1.0 call them. The module has
! its name only to give them their old symbols; its .mod file is not used.
module cmplx_roots_sg
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: cmplx_status_message, cmplx_instruction_set

  interface
    include 'parts/c_strings.inc'
  end interface

contains

  recursive function cmplx_status_message(status) result(message)
    integer, intent(in) :: status
    character(:), allocatable :: message
    call allocate_string(message, c_status_message(int(status, c_int)))
  end function

  recursive function cmplx_instruction_set() result(name)
    character(:), allocatable :: name
    call allocate_string(name, c_instruction_set())
  end function

  recursive subroutine allocate_string(text, address)
    character(:), allocatable, intent(out) :: text
    type(c_ptr), intent(in) :: address
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(address, letters, [c_length(address)])
    allocate (character(size(letters)) :: text)
    text(:) = transfer(letters, text)
  end subroutine

end module cmplx_roots_sg
