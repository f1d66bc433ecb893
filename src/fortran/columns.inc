  ! Columns: where a host's numbers lie.
  !
  ! Given records%center, gfortran 11 and 12 make `values` point to the whole records, and so to
  ! their first component. Such a pointer keeps the records' type, and gives itself away by not
  ! being associated with its own section.

  type(simdvoigt_column) recursive function number_real64(values) result(column)
    real(c_double), intent(in) :: values
    column = simdvoigt_column(form=one_number, number=values)
  end function

  type(simdvoigt_column) recursive function number_real32(values) result(column)
    real(c_float), intent(in) :: values
    column = number_real64(real(values, c_double))
  end function

  type(simdvoigt_column) recursive function each_line_real64(values) result(column)
    real(c_double), pointer, asynchronous, intent(in) :: values(:)
    integer(c_size_t) :: i
    column = simdvoigt_column(form=no_array)
    if (.not. associated(values)) return
    column = array_column(c_doubles, shape(values, c_size_t))
    if (any(column%extents == 0)) return
    if (.not. associated(values, values(:))) column%form = misplaced
    i = lbound(values, 1, c_size_t)
    column%first = c_loc(values(i))
    if (column%extents(1) > 1) call set_stride(column, 1, c_loc(values(i + 1)))
  end function

  type(simdvoigt_column) recursive function each_line_real32(values) result(column)
    real(c_float), pointer, asynchronous, intent(in) :: values(:)
    integer(c_size_t) :: i
    column = simdvoigt_column(form=no_array)
    if (.not. associated(values)) return
    column = array_column(c_floats, shape(values, c_size_t))
    if (any(column%extents == 0)) return
    if (.not. associated(values, values(:))) column%form = misplaced
    i = lbound(values, 1, c_size_t)
    column%first = c_loc(values(i))
    if (column%extents(1) > 1) call set_stride(column, 1, c_loc(values(i + 1)))
  end function

  type(simdvoigt_column) recursive function both_real64(values, order) result(column)
    real(c_double), pointer, asynchronous, intent(in) :: values(:, :)
    integer, intent(in), optional :: order
    integer(c_size_t) :: i(2)
    column = simdvoigt_column(form=no_array)
    if (.not. associated(values)) return
    column = array_column(c_doubles, shape(values, c_size_t), order)
    if (any(column%extents == 0)) return
    if (.not. associated(values, values(:, :))) column%form = misplaced
    i = lbound(values, kind=c_size_t)
    column%first = c_loc(values(i(1), i(2)))
    if (column%extents(1) > 1) call set_stride(column, 1, c_loc(values(i(1) + 1, i(2))))
    if (column%extents(2) > 1) call set_stride(column, 2, c_loc(values(i(1), i(2) + 1)))
  end function

  type(simdvoigt_column) recursive function both_real32(values, order) result(column)
    real(c_float), pointer, asynchronous, intent(in) :: values(:, :)
    integer, intent(in), optional :: order
    integer(c_size_t) :: i(2)
    column = simdvoigt_column(form=no_array)
    if (.not. associated(values)) return
    column = array_column(c_floats, shape(values, c_size_t), order)
    if (any(column%extents == 0)) return
    if (.not. associated(values, values(:, :))) column%form = misplaced
    i = lbound(values, kind=c_size_t)
    column%first = c_loc(values(i(1), i(2)))
    if (column%extents(1) > 1) call set_stride(column, 1, c_loc(values(i(1) + 1, i(2))))
    if (column%extents(2) > 1) call set_stride(column, 2, c_loc(values(i(1), i(2) + 1)))
  end function

  type(simdvoigt_column) recursive function each_layer_real64(values) result(column)
    real(c_double), pointer, asynchronous, intent(in) :: values(:)
    column = each_line_real64(values)
    if (column%form == for_each_line) column%form = for_each_layer
  end function

  type(simdvoigt_column) recursive function each_layer_real32(values) result(column)
    real(c_float), pointer, asynchronous, intent(in) :: values(:)
    column = each_line_real32(values)
    if (column%form == for_each_line) column%form = for_each_layer
  end function

  type(simdvoigt_column) recursive function array_column(data_type, extents, order) result(column)
    integer(c_int), intent(in) :: data_type
    integer(c_size_t), intent(in) :: extents(:)
    integer, intent(in), optional :: order
    column = simdvoigt_column(form=merge(for_each_line, for_both, size(extents) == 1), &
                              data_type=data_type)
    column%extents(:size(extents)) = extents
    if (present(order)) column%order = order
  end function

  ! `next` is the first element's neighbour along that dimension.
  recursive subroutine set_stride(column, dimension, next)
    type(simdvoigt_column), intent(inout) :: column
    integer, intent(in) :: dimension
    type(c_ptr), intent(in) :: next
    column%byte_strides(dimension) = transfer(next, 0_c_intptr_t) &
                                     - transfer(column%first, 0_c_intptr_t)
  end subroutine
