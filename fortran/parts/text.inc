! The library's strings. Each result's length is stated, because gfortran keeps a deferred length in
! a static variable of the caller, which threads would share.
module cmplx_roots_sg_text
  use cmplx_roots_sg_c
  implicit none

contains

  ! A default integer may have eight bytes. One that does not fit stays out of every valid range.
  pure integer(c_int) function to_c(n)
    integer, intent(in) :: n
    integer, parameter :: largest = huge(0_c_int)
    to_c = int(max(-largest, min(largest, n)), c_int)
  end function

  pure integer function message_length(status)
    integer, intent(in) :: status
    message_length = int(c_length(c_status_message(to_c(status))))
  end function

  pure integer function name_length()
    name_length = int(c_length(c_instruction_set()))
  end function

  recursive function cmplx_status_message(status) result(message)
    integer, intent(in) :: status
    character(message_length(status)) :: message
    call copy_string(message, c_status_message(to_c(status)))
  end function

  recursive function cmplx_instruction_set() result(name)
    character(name_length()) :: name
    call copy_string(name, c_instruction_set())
  end function

  recursive subroutine copy_string(text, address)
    character(*), intent(out) :: text
    type(c_ptr), intent(in) :: address
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(address, letters, [len(text)])
    text = transfer(letters, text)
  end subroutine

end module cmplx_roots_sg_text
