  ! The functions of simdvoigt.h. Outputs are intent(inout), since a failed call leaves them as
  ! they were, and that must hold for a section that travels in a temporary too.
  interface
    type(c_ptr) function c_last_error() bind(c, name='simdvoigt_last_error')
      import :: c_ptr
    end function

    type(c_ptr) function c_active_isa() bind(c, name='simdvoigt_active_isa')
      import :: c_ptr
    end function

    integer(c_int) function c_voigt_batch(x, n, y, out, accuracy) &
      bind(c, name='simdvoigt_voigt_batch')
      import :: c_double, c_int, c_size_t
      real(c_double), intent(in) :: x(*)
      integer(c_size_t), value :: n
      real(c_double), value :: y
      real(c_double), intent(inout) :: out(*)
      integer(c_int), value :: accuracy
    end function

    integer(c_int) function c_voigt_batch_float(x, n, y, out) &
      bind(c, name='simdvoigt_voigt_batch_float')
      import :: c_float, c_int, c_size_t
      real(c_float), intent(in) :: x(*)
      integer(c_size_t), value :: n
      real(c_float), value :: y
      real(c_float), intent(inout) :: out(*)
    end function

    integer(c_int) function c_voigt_batch_varying_y(x, n, y, out, accuracy) &
      bind(c, name='simdvoigt_voigt_batch_varying_y')
      import :: c_double, c_int, c_size_t
      real(c_double), intent(in) :: x(*), y(*)
      integer(c_size_t), value :: n
      real(c_double), intent(inout) :: out(*)
      integer(c_int), value :: accuracy
    end function

    integer(c_int) function c_voigt(x, y, out, accuracy) bind(c, name='simdvoigt_voigt')
      import :: c_double, c_int
      real(c_double), value :: x, y
      real(c_double), intent(inout) :: out
      integer(c_int), value :: accuracy
    end function

    integer(c_int) function c_voigt_gradient_batch(x, n, y, out, d_dx, d_dy, accuracy) &
      bind(c, name='simdvoigt_voigt_gradient_batch')
      import :: c_double, c_int, c_size_t
      real(c_double), intent(in) :: x(*)
      integer(c_size_t), value :: n
      real(c_double), value :: y
      real(c_double), intent(inout) :: out(*), d_dx(*), d_dy(*)
      integer(c_int), value :: accuracy
    end function

    integer(c_int) function c_faddeeva_batch(x, n, y, re, im, accuracy) &
      bind(c, name='simdvoigt_faddeeva_batch')
      import :: c_double, c_int, c_size_t
      real(c_double), intent(in) :: x(*)
      integer(c_size_t), value :: n
      real(c_double), value :: y
      real(c_double), intent(inout) :: re(*), im(*)
      integer(c_int), value :: accuracy
    end function

    integer(c_int) function c_faddeeva_batch_complex(z, n, w, accuracy) &
      bind(c, name='simdvoigt_faddeeva_batch_complex')
      import :: c_double_complex, c_int, c_size_t
      complex(c_double_complex), intent(in) :: z(*)
      integer(c_size_t), value :: n
      complex(c_double_complex), intent(inout) :: w(*)
      integer(c_int), value :: accuracy
    end function

    integer(c_int) function c_voigt_batch_varying_y_float(x, n, y, out) &
      bind(c, name='simdvoigt_voigt_batch_varying_y_float')
      import :: c_float, c_int, c_size_t
      real(c_float), intent(in) :: x(*), y(*)
      integer(c_size_t), value :: n
      real(c_float), intent(inout) :: out(*)
    end function

    integer(c_int) function c_voigt_gradient_batch_varying_y(x, n, y, out, d_dx, d_dy, accuracy) &
      bind(c, name='simdvoigt_voigt_gradient_batch_varying_y')
      import :: c_double, c_int, c_size_t
      real(c_double), intent(in) :: x(*), y(*)
      integer(c_size_t), value :: n
      real(c_double), intent(inout) :: out(*), d_dx(*), d_dy(*)
      integer(c_int), value :: accuracy
    end function

    integer(c_int) function c_faddeeva_batch_varying_y(x, n, y, re, im, accuracy) &
      bind(c, name='simdvoigt_faddeeva_batch_varying_y')
      import :: c_double, c_int, c_size_t
      real(c_double), intent(in) :: x(*), y(*)
      integer(c_size_t), value :: n
      real(c_double), intent(inout) :: re(*), im(*)
      integer(c_int), value :: accuracy
    end function

    pure real(c_double) function c_v(x, y) bind(c, name='simdvoigt_v')
      import :: c_double
      real(c_double), value :: x, y
    end function

    pure real(c_double) function c_v_precise(x, y) bind(c, name='simdvoigt_v_precise')
      import :: c_double
      real(c_double), value :: x, y
    end function

    pure real(c_float) function c_v_float(x, y) bind(c, name='simdvoigt_v_float')
      import :: c_float
      real(c_float), value :: x, y
    end function

    pure subroutine c_w(x, y, w) bind(c, name='simdvoigt_w')
      import :: c_double, c_double_complex
      real(c_double), value :: x, y
      complex(c_double_complex), intent(out) :: w
    end subroutine

    pure subroutine c_w_precise(x, y, w) bind(c, name='simdvoigt_w_precise')
      import :: c_double, c_double_complex
      real(c_double), value :: x, y
      complex(c_double_complex), intent(out) :: w
    end subroutine

    integer(c_int) function c_profile_batch(grid, n, line, out, accuracy) &
      bind(c, name='simdvoigt_profile_batch')
      import :: c_double, c_int, c_size_t, simdvoigt_line
      real(c_double), intent(in) :: grid(*)
      integer(c_size_t), value :: n
      type(simdvoigt_line), intent(in) :: line
      real(c_double), intent(inout) :: out(*)
      integer(c_int), value :: accuracy
    end function

    integer(c_int) function c_profile_gradient_batch(grid, n, line, out, d_center, d_doppler, &
                                                     d_lorentz, accuracy) &
      bind(c, name='simdvoigt_profile_gradient_batch')
      import :: c_double, c_int, c_size_t, simdvoigt_line
      real(c_double), intent(in) :: grid(*)
      integer(c_size_t), value :: n
      type(simdvoigt_line), intent(in) :: line
      real(c_double), intent(inout) :: out(*), d_center(*), d_doppler(*), d_lorentz(*)
      integer(c_int), value :: accuracy
    end function

    integer(c_int) function c_add_lines(grid, n, lines, line_count, spectrum, options) &
      bind(c, name='simdvoigt_add_lines')
      import :: c_double, c_int, c_size_t, simdvoigt_line, simdvoigt_sum_options
      real(c_double), intent(in) :: grid(*)
      integer(c_size_t), value :: n, line_count
      type(simdvoigt_line), intent(in) :: lines(*)
      real(c_double), intent(inout) :: spectrum(*)
      type(simdvoigt_sum_options), intent(in) :: options
    end function

    integer(c_int) function c_add_lines_by_layer(grid, n, lines, line_count, layers, order, &
                                                 spectra, options) &
      bind(c, name='simdvoigt_add_lines_by_layer')
      import :: c_double, c_int, c_size_t, simdvoigt_line, simdvoigt_sum_options
      real(c_double), intent(in) :: grid(*)
      integer(c_size_t), value :: n, line_count, layers
      type(simdvoigt_line), intent(in) :: lines(*)
      integer(c_int), value :: order
      real(c_double), intent(inout) :: spectra(*)
      type(simdvoigt_sum_options), intent(in) :: options
    end function

    integer(c_int) function c_add_lines_binned(edges, n, lines, line_count, spectrum, options) &
      bind(c, name='simdvoigt_add_lines_binned')
      import :: c_double, c_int, c_size_t, simdvoigt_line, simdvoigt_sum_options
      real(c_double), intent(in) :: edges(*)
      integer(c_size_t), value :: n, line_count
      type(simdvoigt_line), intent(in) :: lines(*)
      real(c_double), intent(inout) :: spectrum(*)
      type(simdvoigt_sum_options), intent(in) :: options
    end function

    integer(c_int) function c_add_ht_lines(grid, n, lines, line_count, spectrum, options) &
      bind(c, name='simdvoigt_add_ht_lines')
      import :: c_double, c_int, c_size_t, simdvoigt_ht_line, simdvoigt_sum_options
      real(c_double), intent(in) :: grid(*)
      integer(c_size_t), value :: n, line_count
      type(simdvoigt_ht_line), intent(in) :: lines(*)
      real(c_double), intent(inout) :: spectrum(*)
      type(simdvoigt_sum_options), intent(in) :: options
    end function

    integer(c_int) function c_ht_profile_batch(grid, n, line, out) &
      bind(c, name='simdvoigt_ht_profile_batch')
      import :: c_double, c_int, c_size_t, simdvoigt_ht_line
      real(c_double), intent(in) :: grid(*)
      integer(c_size_t), value :: n
      type(simdvoigt_ht_line), intent(in) :: line
      real(c_double), intent(inout) :: out(*)
    end function

    integer(c_int) function c_narrowing_correction(doppler_hwhm, narrowing, mass_ratio, out) &
      bind(c, name='simdvoigt_narrowing_correction')
      import :: c_double, c_int
      real(c_double), value :: doppler_hwhm, narrowing, mass_ratio
      real(c_double), intent(inout) :: out
    end function

    integer(c_int) function c_fwhm(line, out) bind(c, name='simdvoigt_fwhm')
      import :: c_double, c_int, simdvoigt_line
      type(simdvoigt_line), intent(in) :: line
      real(c_double), intent(inout) :: out
    end function

    integer(c_int) function c_hwhm_from_sigma(sigma, out) bind(c, name='simdvoigt_hwhm_from_sigma')
      import :: c_double, c_int
      real(c_double), value :: sigma
      real(c_double), intent(inout) :: out
    end function

    integer(c_int) function c_hwhm_from_fwhm(full_width, out) &
      bind(c, name='simdvoigt_hwhm_from_fwhm')
      import :: c_double, c_int
      real(c_double), value :: full_width
      real(c_double), intent(inout) :: out
    end function

    integer(c_int) function c_hwhm_from_doppler_b(center, b_km_s, out) &
      bind(c, name='simdvoigt_hwhm_from_doppler_b')
      import :: c_double, c_int
      real(c_double), value :: center, b_km_s
      real(c_double), intent(inout) :: out
    end function

    integer(c_int) function c_hwhm_from_temperature(center, kelvin, mass_da, out) &
      bind(c, name='simdvoigt_hwhm_from_temperature')
      import :: c_double, c_int
      real(c_double), value :: center, kelvin, mass_da
      real(c_double), intent(inout) :: out
    end function
  end interface
