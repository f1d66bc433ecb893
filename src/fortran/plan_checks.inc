  ! From tables to C's lists of columns. C sees no array's size, so all are checked here.

  ! `extents` is the shape of the spectra or the weights, which are called `name`.
  recursive subroutine begin_call(this, routine, plan, lines, order, name, extents)
    type(plan_call), intent(out) :: this
    character(*), intent(in) :: routine, name
    type(simdvoigt_line_sum), intent(in) :: plan
    type(simdvoigt_line_table), intent(in) :: lines
    integer, intent(in) :: order
    integer(c_size_t), intent(in) :: extents(2)
    integer(c_size_t) :: points
    this%routine = routine
    this%order = order
    this%layers = extents(layer_dimension(order))
    points = 0
    if (c_line_sum_size(plan%handle, points) /= simdvoigt_ok) then
      call note_flaw(this, 'plan was freed, or never made')
    end if
    call check_order(this, 'order', order)
    call check_count(this, name, extents(3 - layer_dimension(order)), 'points', 'the plan', points)
    call list_columns(this, 'lines', [lines%center, lines%strength, lines%doppler_hwhm, &
                                      lines%lorentz_hwhm, lines%mixing, lines%gamma2, &
                                      lines%delta2, lines%narrowing, lines%narrowing_shift, &
                                      lines%cutoff, lines%threshold])
  end subroutine

  ! `columns` are those of the table 'lines' or 'steps', in the order of their tags.
  recursive subroutine list_columns(this, table, columns)
    type(plan_call), intent(inout) :: this
    character(*), intent(in) :: table
    type(simdvoigt_column), intent(in) :: columns(:)
    type(c_column) :: listed
    integer :: field
    do field = 1, size(columns)
      if (columns(field)%form == no_column) cycle
      call convert_column(this, table, field, columns(field), listed)
      if (table == 'lines') then
        this%column_count = this%column_count + 1
        this%columns(this%column_count) = listed
      else
        this%step_count = this%step_count + 1
        this%steps(this%step_count) = listed
      end if
    end do
  end subroutine

  recursive subroutine convert_column(this, table, field, column, converted)
    type(plan_call), intent(inout) :: this
    character(5), intent(in) :: table
    integer, intent(in) :: field
    type(simdvoigt_column), intent(in) :: column
    type(c_column), intent(out) :: converted
    character(len(this%counted)) :: name
    integer(c_intptr_t) :: bytes
    integer :: along, across ! The dimensions of the lines and the layers, or 0.
    name = table//'%'//field_names(field)
    along = merge(1, 0, column%form == for_each_line)
    across = merge(1, 0, column%form == for_each_layer)
    if (column%form == for_both) then
      across = layer_dimension(this%order)
      if (column%order /= order_of_spectra) then
        call check_order(this, 'the order of '//name, column%order)
        across = layer_dimension(column%order)
      end if
      along = 3 - across
    end if
    if (column%form == no_array) call note_flaw(this, trim(name)//' is not allocated')
    if (column%form == misplaced) then
      call note_flaw(this, trim(name)//' is a component of an array, which this compiler passes ' &
                     //'wrongly: pass a pointer to it')
    end if
    bytes = merge(4, 8, column%data_type == c_floats)
    if (any(mod(column%byte_strides, bytes) /= 0)) then
      call note_flaw(this, trim(name)//' is not aligned')
    end if

    converted = c_column(int(field, c_int), column%data_type, column%first, 0, 0, column%number)
    if (across > 0) then
      call check_count(this, name, column%extents(across), 'layers', 'the call', this%layers)
      converted%layer_stride = column%byte_strides(across)/bytes
    end if
    if (along > 0) then
      if (this%counted == '' .and. table == 'lines') then
        this%counted = name
        this%lines = column%extents(along)
      end if
      call check_lines(this, name, column%extents(along))
      converted%line_stride = column%byte_strides(along)/bytes
    end if
  end subroutine

  integer recursive function layer_dimension(order)
    integer, intent(in) :: order
    layer_dimension = merge(1, 2, order == simdvoigt_layers_innermost)
  end function

  recursive subroutine check_order(this, name, order)
    type(plan_call), intent(inout) :: this
    character(*), intent(in) :: name
    integer, intent(in) :: order
    character(message_length) :: flaw
    if (order == simdvoigt_layers_innermost .or. order == simdvoigt_layers_outermost) return
    write (flaw, '(2a, i0, a)') trim(name), ' = ', order, ' is unknown'
    call note_flaw(this, flaw)
  end subroutine

  recursive subroutine check_lines(this, name, count)
    type(plan_call), intent(inout) :: this
    character(*), intent(in) :: name
    integer(c_size_t), intent(in) :: count
    character(len(this%counted)) :: other
    other = this%counted
    if (other == '') other = 'a table of numbers'
    call check_count(this, name, count, 'lines', other, this%lines)
  end subroutine

  recursive subroutine check_count(this, name, count, things, other, wanted)
    type(plan_call), intent(inout) :: this
    character(*), intent(in) :: name, things, other
    integer(c_size_t), intent(in) :: count
    integer(c_size_t), value :: wanted
    character(message_length) :: flaw
    if (count == wanted) return
    write (flaw, '(2a, i0, 5a, i0)') &
      trim(name), ' has ', count, ' ', things, ', but ', trim(other), ' has ', wanted
    call note_flaw(this, flaw)
  end subroutine

  recursive subroutine check_gradient(this, name, gradient)
    type(plan_call), intent(inout) :: this
    character(*), intent(in) :: name
    real(c_double), intent(in), optional :: gradient(:)
    if (present(gradient)) call check_lines(this, name, size(gradient, kind=c_size_t))
  end subroutine

  recursive subroutine check_gradient_by_layer(this, name, gradient)
    type(plan_call), intent(inout) :: this
    character(*), intent(in) :: name
    real(c_double), intent(in), optional :: gradient(:, :)
    integer :: across
    if (.not. present(gradient)) return
    across = layer_dimension(this%order)
    call check_count(this, name, size(gradient, across, c_size_t), 'layers', 'the call', &
                     this%layers)
    call check_lines(this, name, size(gradient, 3 - across, c_size_t))
  end subroutine

  recursive subroutine note_flaw(this, flaw)
    type(plan_call), intent(inout) :: this
    character(*), intent(in) :: flaw
    if (this%flaw == '') this%flaw = flaw
  end subroutine

  ! Whether an argument is wrong, which is a failure.
  logical recursive function refused(this, stat, errmsg)
    type(plan_call), intent(in) :: this
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    refused = this%flaw /= ''
    if (refused) call fail(simdvoigt_invalid_argument, &
                           'simdvoigt::'//trim(this%routine)//': '//this%flaw, stat, errmsg)
  end function
