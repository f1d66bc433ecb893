! A section with gaps gives the bits of its contiguous copy, and its gaps are left alone.
program sections
  use checks
  use simdvoigt
  implicit none

  integer, parameter :: n = 101
  real(dp), parameter :: y = 0.3_dp, untouched = -7
  real(dp) :: spaced(2*n), x(n), want(n, 3), rows(4, n)
  real(sp) :: single_want(n), single_rows(2, n)
  complex(dp) :: z(n), w_want(n), w(n)
  type(simdvoigt_line) :: lines(n)
  integer :: i, stat

  spaced = ramp(-12.0_dp, 12.0_dp, 2*n)
  x = spaced(2*n:1:-2)
  rows = untouched

  call simdvoigt_voigt_batch(x, y, want(:, 1))
  call simdvoigt_voigt_batch(spaced(2*n:1:-2), y, rows(1, :))
  call humlik(1, n, spaced(2*n:1:-2), y, rows(2, :))
  call check(all(same_bits(rows(:2, :), spread(want(:, 1), 1, 2))), 'rows of a matrix')
  call check(all(same_bits(rows(3:, :), untouched)), 'the other rows')

  lines = [(simdvoigt_line(x(i), untouched, 0.1_dp, y), i=1, n)]
  call simdvoigt_voigt_batch(lines%center, lines%lorentz_hwhm, lines%strength)
  call check(all(same_bits(lines%strength, want(:, 1))), 'components of a derived type')

  single_rows(1, :) = real(x, sp)
  call simdvoigt_voigt_batch(real(x, sp), 0.3_sp, single_want)
  call simdvoigt_voigt_batch(single_rows(1, :), 0.3_sp, single_rows(2, :))
  call check(all(same_bits(real(single_rows(2, :), dp), real(single_want, dp))), 'real32 rows')

  call simdvoigt_voigt_gradient_batch(x, y, want(:, 1), want(:, 2), want(:, 3))
  call simdvoigt_voigt_gradient_batch(x, y, rows(1, :), rows(2, :), rows(3, :))
  call check(all(same_bits(rows(:3, :), transpose(want))), 'interleaved outputs')

  z = cmplx(x, y, dp)
  call simdvoigt_faddeeva_batch(z, w_want)
  call simdvoigt_faddeeva_batch(z(n:1:-1), w(n:1:-1))
  call simdvoigt_faddeeva_batch(x, y, rows(1, :), rows(2, :))
  call check(all(same_bits([real(w), aimag(w)], [real(w_want), aimag(w_want)])), 'reversed z')
  call check(all(same_bits([rows(1, :), rows(2, :)], [real(w), aimag(w)])), 'interleaved parts')

  want(:, 1) = untouched
  call simdvoigt_add_lines(x, [lines(::3)], want(:, 1))
  call simdvoigt_add_lines(spaced(2*n:1:-2), lines(::3), rows(4, :))
  call check(all(same_bits(rows(4, :), want(:, 1))), 'a sum into a row')

  call simdvoigt_voigt_batch(x, -y, rows(4, :), stat=stat)
  call check(stat /= 0 .and. all(same_bits(rows(4, :), want(:, 1))), 'a failure leaves a row alone')

  call simdvoigt_voigt_batch(x(2:1), y, rows(1, 2:1), stat=stat)
  call check(stat == 0, 'empty sections')
end program
