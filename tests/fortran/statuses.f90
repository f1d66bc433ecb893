! With stat, misuse gives a status and a message, and writes nothing.
program statuses
  use checks
  use simdvoigt
  implicit none

  real(dp), parameter :: x(3) = [1, 2, 3], y = 1
  type(simdvoigt_line), parameter :: line = simdvoigt_line(0, 1, 1, 1)
  type(simdvoigt_line), parameter :: no_width = simdvoigt_line(0, 1, 0, 0)
  real(dp) :: a(3) = 0, b(3) = 0, short(2) = 0
  real(sp) :: single(2) = 0
  complex(dp) :: w(2) = 0
  integer :: stat
  character(200) :: errmsg
  character(9) :: brief

  call simdvoigt_voigt_batch(x, y, short, stat=stat, errmsg=errmsg)
  call expect(simdvoigt_invalid_argument, 'simdvoigt::voigt_batch: x, out have unequal sizes: 3, 2')
  call simdvoigt_voigt_batch([1.0_sp], 1.0_sp, single, stat, errmsg)
  call expect(simdvoigt_invalid_argument, 'sizes: 1, 2')
  call simdvoigt_voigt_batch(x, x(:2), a, stat=stat, errmsg=errmsg)
  call expect(simdvoigt_invalid_argument, 'sizes: 3, 2, 3')
  call simdvoigt_voigt_gradient_batch(x, y, a, b, short, stat=stat, errmsg=errmsg)
  call expect(simdvoigt_invalid_argument, 'sizes: 3, 3, 3, 2')
  call simdvoigt_faddeeva_batch(x, y, a, short, stat=stat, errmsg=errmsg)
  call expect(simdvoigt_invalid_argument, 'sizes: 3, 3, 2')
  call simdvoigt_faddeeva_batch(cmplx(x, y, dp), w, stat=stat, errmsg=errmsg)
  call expect(simdvoigt_invalid_argument, 'z, w have unequal sizes')
  call simdvoigt_profile_batch(x, line, short, stat=stat, errmsg=errmsg)
  call expect(simdvoigt_invalid_argument, 'grid, out have unequal sizes')
  call simdvoigt_add_lines(x, [line], short, stat=stat, errmsg=errmsg)
  call expect(simdvoigt_invalid_argument, 'grid, spectrum have unequal sizes')

  call simdvoigt_voigt_batch(x, y, a, 9, stat, errmsg)
  call expect(simdvoigt_invalid_argument, 'accuracy = 9')
  call simdvoigt_add_lines(x, [line], a, simdvoigt_sum_options(method=5), stat, errmsg)
  call expect(simdvoigt_invalid_argument, 'method = 5')
  call simdvoigt_add_lines(x, [line], a, simdvoigt_sum_options(threads=-3), stat, errmsg)
  call expect(simdvoigt_domain_error, 'threads = -3')
  call simdvoigt_voigt_batch([1.0_sp, 2.0_sp], -1.0_sp, single, stat, errmsg)
  call expect(simdvoigt_domain_error, 'y = -1 is negative')
  call simdvoigt_profile_batch(x, no_width, a, stat=stat, errmsg=errmsg)
  call expect(simdvoigt_domain_error, 'a line needs a width')

  a(1) = simdvoigt_voigt(y, -y, stat=stat, errmsg=errmsg)
  call expect(simdvoigt_domain_error, 'voigt: y = -1')
  a(1) = simdvoigt_fwhm(no_width, stat, errmsg)
  call expect(simdvoigt_domain_error, 'fwhm: line.doppler_hwhm')
  a(1) = simdvoigt_hwhm_from_sigma(-y, stat, errmsg)
  call expect(simdvoigt_domain_error, 'sigma = -1')
  a(1) = simdvoigt_hwhm_from_fwhm(-y, stat, errmsg)
  call expect(simdvoigt_domain_error, 'full_width = -1')
  a(1) = simdvoigt_hwhm_from_doppler_b(y, -y, stat, errmsg)
  call expect(simdvoigt_domain_error, 'b_km_s = -1')
  a(1) = simdvoigt_hwhm_from_temperature(y, -y, y, stat, errmsg)
  call expect(simdvoigt_domain_error, 'kelvin = -1')

  call simdvoigt_voigt_batch(x, -y, a, stat=stat, errmsg=brief)
  call check(brief == 'simdvoigt', 'a short errmsg takes the start of the message')
  errmsg = 'as it was'
  call simdvoigt_voigt_batch(x, y, a, stat=stat, errmsg=errmsg)
  call check(stat == simdvoigt_ok .and. errmsg == 'as it was', 'a success clears stat alone')

contains

  subroutine expect(status, words)
    integer, intent(in) :: status
    character(*), intent(in) :: words
    call check(stat == status .and. index(errmsg, words) > 0, words//' in '//trim(errmsg))
    call check(all(same_bits([a, b, short, real(single, dp), abs(w)], 0.0_dp)), 'nothing written')
  end subroutine
end program
