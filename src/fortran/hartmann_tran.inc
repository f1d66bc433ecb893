  ! Line shapes beyond Voigt.

  !> out(i) = the line's Hartmann-Tran profile at grid(i).
  recursive subroutine simdvoigt_ht_profile_batch(grid, line, out, stat, errmsg)
    real(c_double), intent(in) :: grid(:)
    type(simdvoigt_ht_line), intent(in) :: line
    real(c_double), intent(inout) :: out(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (unequal('ht_profile_batch', 'grid, out', [shape(grid, c_size_t), shape(out, c_size_t)], &
                stat, errmsg)) return
    call report(c_ht_profile_batch(grid, size(grid, kind=c_size_t), line, out), stat, errmsg)
  end subroutine

  !> Adds the lines' Hartmann-Tran profiles at grid(i) to spectrum(i). The grid rises or falls.
  recursive subroutine simdvoigt_add_ht_lines(grid, lines, spectrum, options, stat, errmsg)
    real(c_double), intent(in) :: grid(:)
    type(simdvoigt_ht_line), intent(in) :: lines(:)
    real(c_double), intent(inout) :: spectrum(:)
    type(simdvoigt_sum_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (unequal('add_ht_lines', 'grid, spectrum', &
                [shape(grid, c_size_t), shape(spectrum, c_size_t)], stat, errmsg)) return
    call report(c_add_ht_lines(grid, size(grid, kind=c_size_t), lines, &
                               size(lines, kind=c_size_t), spectrum, or_defaults(options)), &
                stat, errmsg)
  end subroutine

  !> The factor for `narrowing` at this ratio of the perturber's mass to the absorber's.
  recursive function simdvoigt_narrowing_correction(doppler_hwhm, narrowing, mass_ratio, stat, &
                                                    errmsg) result(beta)
    real(c_double), intent(in) :: doppler_hwhm, narrowing, mass_ratio
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double) :: beta
    beta = 0
    call report(c_narrowing_correction(doppler_hwhm, narrowing, mass_ratio, beta), stat, errmsg)
  end function
