  ! Plans for sums of lines, and for their derivatives.

  !> A plan for sums at the points of a grid, which it copies. The grid rises or falls.
  recursive function simdvoigt_line_sum_at_points(grid, options, stat, errmsg) result(plan)
    real(c_double), intent(in) :: grid(:)
    type(simdvoigt_sum_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(simdvoigt_line_sum) :: plan
    plan%handle = c_null_ptr
    call report(c_line_sum_at_points(grid, size(grid, kind=c_size_t), or_defaults(options), &
                                     plan%handle), stat, errmsg)
  end function

  !> A plan for the means between edges(i) and edges(i + 1).
  recursive function simdvoigt_line_sum_in_bins(edges, options, stat, errmsg) result(plan)
    real(c_double), intent(in) :: edges(:)
    type(simdvoigt_sum_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(simdvoigt_line_sum) :: plan
    plan%handle = c_null_ptr
    if (size(edges, kind=c_size_t) == 0) then
      call fail(simdvoigt_invalid_argument, 'simdvoigt::line_sum_in_bins: edges is empty', &
                stat, errmsg)
      return
    end if
    call report(c_line_sum_in_bins(edges, size(edges, kind=c_size_t) - 1, or_defaults(options), &
                                   plan%handle), stat, errmsg)
  end function

  !> Does nothing if the plan was never made, or is already freed.
  recursive subroutine simdvoigt_line_sum_free(plan)
    type(simdvoigt_line_sum), intent(in) :: plan
    call c_line_sum_free(plan%handle)
  end subroutine

  !> The number of points or bins.
  integer(c_size_t) recursive function simdvoigt_line_sum_size(plan, stat, errmsg) result(n)
    type(simdvoigt_line_sum), intent(in) :: plan
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    n = 0
    call report(c_line_sum_size(plan%handle, n), stat, errmsg)
  end function

  recursive subroutine plan_add(plan, lines, spectrum, stat, errmsg)
    type(simdvoigt_line_sum), intent(in) :: plan
    type(simdvoigt_line_table), intent(in) :: lines
    real(c_double), intent(inout) :: spectrum(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call add_to(plan, lines, simdvoigt_layers_outermost, 'spectrum', &
                [shape(spectrum, c_size_t), 1_c_size_t], spectrum, stat, errmsg)
  end subroutine

  recursive subroutine plan_add_by_layer(plan, lines, order, spectra, stat, errmsg)
    type(simdvoigt_line_sum), intent(in) :: plan
    type(simdvoigt_line_table), intent(in) :: lines
    integer, intent(in) :: order
    real(c_double), intent(inout) :: spectra(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call add_to(plan, lines, order, 'spectra', shape(spectra, c_size_t), spectra, stat, errmsg)
  end subroutine

  recursive subroutine plan_add_jvp(plan, lines, steps, spectrum, stat, errmsg)
    type(simdvoigt_line_sum), intent(in) :: plan
    type(simdvoigt_line_table), intent(in) :: lines
    type(simdvoigt_line_steps), intent(in) :: steps
    real(c_double), intent(inout) :: spectrum(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call add_to(plan, lines, simdvoigt_layers_outermost, 'spectrum', &
                [shape(spectrum, c_size_t), 1_c_size_t], spectrum, stat, errmsg, steps)
  end subroutine

  recursive subroutine plan_add_jvp_by_layer(plan, lines, steps, order, spectra, stat, errmsg)
    type(simdvoigt_line_sum), intent(in) :: plan
    type(simdvoigt_line_table), intent(in) :: lines
    type(simdvoigt_line_steps), intent(in) :: steps
    integer, intent(in) :: order
    real(c_double), intent(inout) :: spectra(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call add_to(plan, lines, order, 'spectra', shape(spectra, c_size_t), spectra, stat, errmsg, &
                steps)
  end subroutine

  ! The sum, or with `steps` its change.
  recursive subroutine add_to(plan, lines, order, name, extents, spectra, stat, errmsg, steps)
    type(simdvoigt_line_sum), intent(in) :: plan
    type(simdvoigt_line_table), intent(in) :: lines
    integer, intent(in) :: order
    character(*), intent(in) :: name
    integer(c_size_t), intent(in) :: extents(2)
    real(c_double), intent(inout) :: spectra(*)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(simdvoigt_line_steps), intent(in), optional :: steps
    type(plan_call) :: this
    call begin_call(this, merge('line_sum_add_jvp', 'line_sum_add    ', present(steps)), plan, &
                    lines, order, name, extents)
    if (present(steps)) then
      call list_columns(this, 'steps', [steps%center, steps%strength, steps%doppler_hwhm, &
                                        steps%lorentz_hwhm, steps%mixing])
    end if
    if (refused(this, stat, errmsg)) return
    if (present(steps)) then
      call report(c_line_sum_add_jvp(plan%handle, this%columns, this%column_count, this%lines, &
                                     this%layers, this%steps, this%step_count, int(order, c_int), &
                                     spectra), stat, errmsg)
    else
      call report(c_line_sum_add(plan%handle, this%columns, this%column_count, this%lines, &
                                 this%layers, int(order, c_int), spectra), stat, errmsg)
    end if
  end subroutine

  ! The gradients come last, so that a further one moves no argument.
  recursive subroutine plan_vjp(plan, lines, weights, stat, errmsg, d_center, d_strength, &
                                d_doppler_hwhm, d_lorentz_hwhm, d_mixing)
    type(simdvoigt_line_sum), intent(in) :: plan
    type(simdvoigt_line_table), intent(in) :: lines
    real(c_double), intent(in) :: weights(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double), intent(inout), optional, dimension(:) :: &
      d_center, d_strength, d_doppler_hwhm, d_lorentz_hwhm, d_mixing
    type(plan_call) :: this
    call begin_call(this, 'line_sum_vjp', plan, lines, simdvoigt_layers_outermost, 'weights', &
                    [shape(weights, c_size_t), 1_c_size_t])
    call check_gradient(this, 'd_center', d_center)
    call check_gradient(this, 'd_strength', d_strength)
    call check_gradient(this, 'd_doppler_hwhm', d_doppler_hwhm)
    call check_gradient(this, 'd_lorentz_hwhm', d_lorentz_hwhm)
    call check_gradient(this, 'd_mixing', d_mixing)
    call write_gradients(this, plan, weights, stat, errmsg, d_center, d_strength, d_doppler_hwhm, &
                         d_lorentz_hwhm, d_mixing)
  end subroutine

  recursive subroutine plan_vjp_by_layer(plan, lines, order, weights, stat, errmsg, d_center, &
                                         d_strength, d_doppler_hwhm, d_lorentz_hwhm, d_mixing)
    type(simdvoigt_line_sum), intent(in) :: plan
    type(simdvoigt_line_table), intent(in) :: lines
    integer, intent(in) :: order
    real(c_double), intent(in) :: weights(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double), intent(inout), optional, dimension(:, :) :: &
      d_center, d_strength, d_doppler_hwhm, d_lorentz_hwhm, d_mixing
    type(plan_call) :: this
    call begin_call(this, 'line_sum_vjp', plan, lines, order, 'weights', shape(weights, c_size_t))
    call check_gradient_by_layer(this, 'd_center', d_center)
    call check_gradient_by_layer(this, 'd_strength', d_strength)
    call check_gradient_by_layer(this, 'd_doppler_hwhm', d_doppler_hwhm)
    call check_gradient_by_layer(this, 'd_lorentz_hwhm', d_lorentz_hwhm)
    call check_gradient_by_layer(this, 'd_mixing', d_mixing)
    call write_gradients(this, plan, weights, stat, errmsg, d_center, d_strength, d_doppler_hwhm, &
                         d_lorentz_hwhm, d_mixing)
  end subroutine

  ! Its arrays are contiguous: a section arrives in a temporary that outlives the call to C.
  recursive subroutine write_gradients(this, plan, weights, stat, errmsg, d_center, d_strength, &
                                       d_doppler_hwhm, d_lorentz_hwhm, d_mixing)
    type(plan_call), intent(in) :: this
    type(simdvoigt_line_sum), intent(in) :: plan
    real(c_double), intent(in) :: weights(*)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double), intent(inout), optional, target, dimension(*) :: &
      d_center, d_strength, d_doppler_hwhm, d_lorentz_hwhm, d_mixing
    type(c_gradient) :: gradients(5)
    integer(c_size_t) :: count
    if (refused(this, stat, errmsg)) return
    count = 0
    if (this%lines > 0 .and. this%layers > 0) then
      if (present(d_center)) call want(1, c_loc(d_center))
      if (present(d_strength)) call want(2, c_loc(d_strength))
      if (present(d_doppler_hwhm)) call want(3, c_loc(d_doppler_hwhm))
      if (present(d_lorentz_hwhm)) call want(4, c_loc(d_lorentz_hwhm))
      if (present(d_mixing)) call want(5, c_loc(d_mixing))
    end if
    call report(c_line_sum_vjp(plan%handle, this%columns, this%column_count, this%lines, &
                               this%layers, weights, int(this%order, c_int), gradients, count), &
                stat, errmsg)
  contains
    recursive subroutine want(field, first)
      integer, intent(in) :: field
      type(c_ptr), value :: first
      count = count + 1
      gradients(count) = c_gradient(int(field, c_int), first)
    end subroutine
  end subroutine
