! Sums by layer, in bins and with a threshold, and the Hartmann-Tran profile. Values are mpmath's.
program sums
  use checks
  use simdvoigt
  implicit none

  type(simdvoigt_line), parameter :: line = simdvoigt_line(0.03_dp, 1, 0.002_dp, 0.0005_dp)
  real(dp) :: grid(50), expected(50, 3), spectra(50, 3), across(3, 50), means(3), one(1)
  type(simdvoigt_line) :: lines(2, 3)
  integer :: layer, stat
  character(200) :: message

  grid = ramp(-1.0_dp, 1.0_dp, 50)
  expected = 0
  do layer = 1, 3
    lines(:, layer) = [simdvoigt_line(0.1_dp*layer, layer, 0.05_dp, 0.01_dp*layer), line]
    call simdvoigt_add_lines(grid, lines(:, layer), expected(:, layer), &
                             simdvoigt_sum_options(accuracy=simdvoigt_precise))
  end do
  spectra = 0
  across = 0
  call simdvoigt_add_lines_by_layer(grid, lines, simdvoigt_layers_outermost, spectra)
  call simdvoigt_add_lines_by_layer(grid, transpose(lines), simdvoigt_layers_innermost, across)
  call check(all(near(spectra, expected, 2e-6_dp)), 'layers outermost')
  call check(all(near(transpose(across), expected, 2e-6_dp)), 'layers innermost')

  means = 0
  call simdvoigt_add_lines_binned([-0.1_dp, 0.0_dp, 0.1_dp, 0.2_dp], [line], means)
  call check(all(near(means, [0.0409736664089987_dp, 9.92403217019977_dp, 0.0133864811299666_dp], &
                      2e-6_dp)), 'bins')

  expected = spectra
  call simdvoigt_add_lines_by_layer(grid, lines, simdvoigt_layers_innermost, spectra, &
                                    stat=stat, errmsg=message)
  call expect(simdvoigt_invalid_argument, 'sizes: 2, 50')
  call simdvoigt_add_lines_by_layer(grid(2:), lines, simdvoigt_layers_outermost, spectra, &
                                    stat=stat, errmsg=message)
  call expect(simdvoigt_invalid_argument, 'sizes: 49, 50')
  call simdvoigt_add_lines_by_layer(grid, lines, 7, spectra, stat=stat, errmsg=message)
  call expect(simdvoigt_invalid_argument, 'order = 7')
  call simdvoigt_add_lines_binned(grid, [line], spectra(:, 1), stat=stat, errmsg=message)
  call expect(simdvoigt_invalid_argument, 'sizes: 49, 50')
  call simdvoigt_add_lines(grid, [line], spectra(:, 1), simdvoigt_sum_options(threshold=-1), &
                           stat, message)
  call expect(simdvoigt_domain_error, 'threshold = -1')
  call simdvoigt_ht_profile_batch(grid, simdvoigt_ht_line(0, 1, 1, 1, gamma2=1), spectra(:, 1), &
                                  stat, message)
  call expect(simdvoigt_domain_error, 'gamma2 = 1')
  call simdvoigt_add_ht_lines(grid, [simdvoigt_ht_line(0, 1, 1, 1, narrowing=-1)], spectra(:, 1), &
                              stat=stat, errmsg=message)
  call expect(simdvoigt_domain_error, 'lines[0].narrowing = -1')
  call check(all(same_bits(spectra, expected)), 'a failure writes nothing')

  call simdvoigt_ht_profile_batch([-0.01_dp], &
                                  simdvoigt_ht_line(0, 1, 0.006_dp, 0.004_dp, 0.0005_dp, 0.0002_dp, &
                                                    0.001_dp, 0.0003_dp, mixing=0.01_dp), one)
  call check(near(one(1), 16.76013870759377_dp - 0.2642625502603403_dp, 1.1e-6_dp), 'ht_profile')
  one = 1
  call simdvoigt_add_ht_lines([0.02_dp], &
                              [simdvoigt_ht_line(0, 2, 0.006_dp, 0.075_dp, 0.0066_dp), &
                               simdvoigt_ht_line(9, 1, 1, 1, mixing=0.1_dp)], &
                              one, simdvoigt_sum_options(cutoff=5))
  call check(near(one(1), 1 + 2*3.980074536204966_dp, 2e-6_dp), 'add_ht_lines')
  ! The value of NIST's MATS.
  call check(near(simdvoigt_narrowing_correction(1.0_dp, 2.0_dp, 0.0_dp), 0.8918034107639756_dp, &
                  1e-14_dp), 'narrowing_correction')

contains

  subroutine expect(status, words)
    integer, intent(in) :: status
    character(*), intent(in) :: words
    call check(stat == status .and. index(message, words) > 0, words//' in: '//trim(message))
  end subroutine
end program
