  ! What every procedure does around its call to C.

  integer(c_int) recursive function or_standard(accuracy)
    integer, intent(in), optional :: accuracy
    or_standard = simdvoigt_standard
    if (present(accuracy)) or_standard = int(accuracy, c_int)
  end function

  ! The result has a fixed length: gfortran keeps a deferred one in a static variable, which
  ! threads would share.
  recursive function from_c(pointer) result(text)
    type(c_ptr), intent(in) :: pointer
    character(message_length) :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: i
    call c_f_pointer(pointer, letters, [message_length])
    text = ''
    do i = 1, message_length
      if (letters(i) == c_null_char) exit
      text(i:i) = letters(i)
    end do
  end function

  recursive subroutine fail(status, message, stat, errmsg)
    integer, intent(in) :: status
    character(*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (.not. present(stat)) then
      write (error_unit, '(a)') trim(message)
      flush (error_unit)
      error stop 1
    end if
    stat = status
    if (present(errmsg)) errmsg = message
  end subroutine

  ! Hands on the status that a C function returned.
  recursive subroutine report(status, stat, errmsg)
    integer(c_int), intent(in) :: status
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (present(stat)) stat = simdvoigt_ok
    if (status /= simdvoigt_ok) call fail(int(status), from_c(c_last_error()), stat, errmsg)
  end subroutine

  ! Whether the sizes of the arrays `names` differ, which is a failure. C sees only one size.
  logical recursive function unequal(routine, names, sizes, stat, errmsg)
    character(*), intent(in) :: routine, names
    integer(c_size_t), intent(in) :: sizes(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(message_length) :: message
    unequal = any(sizes /= sizes(1))
    if (unequal) then
      write (message, '(5a, *(i0, :, ", "))') &
        'simdvoigt::', routine, ': ', names, ' have unequal sizes: ', sizes
      call fail(simdvoigt_invalid_argument, message, stat, errmsg)
    end if
  end function
