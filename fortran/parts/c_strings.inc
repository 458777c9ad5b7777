    ! The C API's strings.

    pure type(c_ptr) function c_status_message(status) bind(c, name='cmplx_status_message')
      import
      integer(c_int), value :: status
    end function

    pure type(c_ptr) function c_instruction_set() bind(c, name='cmplx_instruction_set')
      import
    end function

    pure integer(c_size_t) function c_length(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function
