! Misuse of a plan gives a status and a message, and writes nothing.
program plan_statuses
  use checks
  use simdvoigt
  implicit none

  integer, parameter :: inner = simdvoigt_layers_innermost, outer = simdvoigt_layers_outermost
  real(dp), parameter :: grid(5) = [1, 2, 3, 4, 5]
  real(dp), target :: ones(3) = 1, block(2, 3) = 1, spectra(2, 5) = 0, gradient(2, 3) = 0
  real(sp), target :: signs(3) = [1, 1, -1]
  real(dp), allocatable, target :: unallocated(:)
  real(sp), pointer :: nowhere(:, :) => null()
  type(simdvoigt_line_sum) :: plan
  type(simdvoigt_line_table) :: good, bad
  type(simdvoigt_column) :: column
  integer :: stat
  character(200) :: message

  column = simdvoigt_column_of(ones)
  good = simdvoigt_line_table(column, column, column, column)
  call simdvoigt_line_sum_free(plan)
  call add(good, 'simdvoigt::line_sum_add: plan was freed, or never made')
  plan = simdvoigt_line_sum_at_points(grid([1, 3, 2]), stat=stat, errmsg=message)
  call expect('simdvoigt::line_sum_at_points: grid')
  plan = simdvoigt_line_sum_in_bins(grid(:0), stat=stat, errmsg=message)
  call expect('edges is empty')
  plan = simdvoigt_line_sum_in_bins(grid, simdvoigt_sum_options(cutoff=-1), stat, message)
  call expect('cutoff = -1', simdvoigt_domain_error)
  call add(good, 'never made')

  plan = simdvoigt_line_sum_at_points(grid)
  call simdvoigt_line_sum_add(plan, good, spectra(1, :4), stat, message)
  call expect('spectrum has 4 points, but the plan has 5')
  call simdvoigt_line_sum_add(plan, good, outer, spectra, stat, message)
  call expect('spectra has 2 points, but the plan has 5')
  call simdvoigt_line_sum_add(plan, good, 7, spectra, stat, message)
  call expect('order = 7')
  call add(simdvoigt_line_table(column, column, column), 'lorentz_hwhm')

  call add_with(simdvoigt_column_of(ones(:1)), &
                'lines%narrowing_shift has 1 lines, but lines%center has 3')
  call add_with(simdvoigt_each_layer(ones), 'has 3 layers, but the call has 2')
  call add_with(simdvoigt_column_of(block(:, :2)), 'has 2 lines, but lines%center has 3')
  call add_with(simdvoigt_column_of(block, outer), 'has 3 layers, but the call has 2')
  call add_with(simdvoigt_column_of(block, 7), 'the order of lines%narrowing_shift = 7')
  call add_with(simdvoigt_column_of(unallocated), 'lines%narrowing_shift is not allocated')
  call add_with(simdvoigt_each_layer(unallocated), 'is not allocated')
  call add_with(simdvoigt_column_of(nowhere), 'is not allocated')
  call add_with(simdvoigt_column_of(spectra(:, :3)), 'overlap')
  bad = good
  bad%lorentz_hwhm = simdvoigt_column_of(signs)
  call simdvoigt_line_sum_add(plan, bad, spectra(1, :), stat, message)
  call expect('lines[2].lorentz_hwhm = -1', simdvoigt_domain_error)

  call simdvoigt_line_sum_add_jvp(plan, good, &
                                  simdvoigt_line_steps(mixing=simdvoigt_column_of(ones(:2))), &
                                  inner, spectra, stat, message)
  call expect('line_sum_add_jvp: steps%mixing has 2 lines, but lines%center has 3')
  column = simdvoigt_column_of(1.0)
  call simdvoigt_line_sum_add_jvp(plan, simdvoigt_line_table(column, column, column, column), &
                                  simdvoigt_line_steps(good%center), spectra(1, :), stat, message)
  call expect('steps%center has 3 lines, but a table of numbers has 1')
  call simdvoigt_line_sum_vjp(plan, good, grid(2:), stat, message, d_center=gradient(1, :))
  call expect('line_sum_vjp: weights has 4 points, but the plan has 5')
  call simdvoigt_line_sum_vjp(plan, good, grid, stat, message, d_center=gradient(1, :), &
                              d_mixing=gradient(2, :2))
  call expect('d_mixing has 2 lines, but lines%center has 3')
  call simdvoigt_line_sum_vjp(plan, good, inner, spectra + 1, stat, message, &
                              d_strength=gradient(:1, :))
  call expect('d_strength has 1 layers, but the call has 2')

  ! No lines are no mistake.
  column = simdvoigt_column_of(ones(:0))
  bad = simdvoigt_line_table(column, column, column, column)
  call simdvoigt_line_sum_add(plan, bad, inner, spectra)
  call simdvoigt_line_sum_vjp(plan, bad, grid, d_center=gradient(1, :0))
  call check(all(same_bits(spectra, 0.0_dp)), 'no lines')
  call simdvoigt_line_sum_add(plan, good, inner, spectra, stat)
  call check(stat == simdvoigt_ok .and. all(spectra > 0), 'the plan still works')
  call simdvoigt_line_sum_free(plan)

contains

  subroutine add(lines, words)
    type(simdvoigt_line_table), intent(in) :: lines
    character(*), intent(in) :: words
    call simdvoigt_line_sum_add(plan, lines, inner, spectra, stat, message)
    call expect(words)
  end subroutine

  subroutine add_with(narrowing_shift, words)
    type(simdvoigt_column), intent(in) :: narrowing_shift
    character(*), intent(in) :: words
    bad = good
    bad%narrowing_shift = narrowing_shift
    call add(bad, words)
  end subroutine

  subroutine expect(words, status)
    character(*), intent(in) :: words
    integer, intent(in), optional :: status
    integer :: wanted
    wanted = simdvoigt_invalid_argument
    if (present(status)) wanted = status
    call check(stat == wanted .and. index(message, words) > 0, words//' in: '//trim(message))
    call check(all(same_bits(spectra, 0.0_dp)) .and. all(same_bits(gradient, 0.0_dp)), &
               'nothing is written after: '//words)
  end subroutine
end program
