  ! Sums of lines.

  type(simdvoigt_sum_options) recursive function or_defaults(options) result(chosen)
    type(simdvoigt_sum_options), intent(in), optional :: options
    chosen = simdvoigt_sum_options()
    if (present(options)) chosen = options
  end function

  !> Adds the lines' profiles at grid(i) to spectrum(i). The grid rises or falls.
  recursive subroutine simdvoigt_add_lines(grid, lines, spectrum, options, stat, errmsg)
    real(c_double), intent(in) :: grid(:)
    type(simdvoigt_line), intent(in) :: lines(:)
    real(c_double), intent(inout) :: spectrum(:)
    type(simdvoigt_sum_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (unequal('add_lines', 'grid, spectrum', [shape(grid, c_size_t), shape(spectrum, c_size_t)], &
                stat, errmsg)) return
    call report(c_add_lines(grid, size(grid, kind=c_size_t), lines, size(lines, kind=c_size_t), &
                            spectrum, or_defaults(options)), stat, errmsg)
  end subroutine

  !> The same in each layer. `order` tells which dimension of `lines` and `spectra` is the layer's.
  recursive subroutine simdvoigt_add_lines_by_layer(grid, lines, order, spectra, options, stat, &
                                                    errmsg)
    real(c_double), intent(in) :: grid(:)
    type(simdvoigt_line), intent(in) :: lines(:, :)
    integer, intent(in) :: order
    real(c_double), intent(inout) :: spectra(:, :)
    type(simdvoigt_sum_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer :: across
    across = merge(1, 2, order == simdvoigt_layers_innermost)
    if (unequal('add_lines_by_layer', 'the layers of lines, spectra', &
                [size(lines, across, c_size_t), size(spectra, across, c_size_t)], &
                stat, errmsg)) return
    if (unequal('add_lines_by_layer', 'grid, each spectrum', &
                [shape(grid, c_size_t), size(spectra, 3 - across, c_size_t)], stat, errmsg)) return
    call report(c_add_lines_by_layer(grid, size(grid, kind=c_size_t), lines, &
                                     size(lines, kind=c_size_t), size(lines, across, c_size_t), &
                                     int(order, c_int), spectra, or_defaults(options)), &
                stat, errmsg)
  end subroutine

  !> Adds the lines' mean between edges(i) and edges(i + 1) to spectrum(i).
  recursive subroutine simdvoigt_add_lines_binned(edges, lines, spectrum, options, stat, errmsg)
    real(c_double), intent(in) :: edges(:)
    type(simdvoigt_line), intent(in) :: lines(:)
    real(c_double), intent(inout) :: spectrum(:)
    type(simdvoigt_sum_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (unequal('add_lines_binned', 'the bins between edges, spectrum', &
                [shape(edges, c_size_t) - 1, shape(spectrum, c_size_t)], stat, errmsg)) return
    call report(c_add_lines_binned(edges, size(spectrum, kind=c_size_t), lines, &
                                   size(lines, kind=c_size_t), spectrum, or_defaults(options)), &
                stat, errmsg)
  end subroutine
