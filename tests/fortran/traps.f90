! With traps on for invalid, zero and overflow, no finite valid input stops the program.
program traps
  use, intrinsic :: ieee_exceptions, only: ieee_get_halting_mode, ieee_invalid, &
                                           ieee_support_halting, ieee_usual
  use checks
  use simdvoigt
  implicit none

  integer, parameter :: n = 602
  real(dp) :: x(n), v(n), a(n), b(n), c(n), grid(n), y
  real(sp) :: single(n)
  logical :: halting(size(ieee_usual))
  integer :: i, accuracy

  ! Many ARM processors cannot trap. 77 tells Meson that the test is skipped.
  if (.not. ieee_support_halting(ieee_invalid)) stop 77
  call ieee_get_halting_mode(ieee_usual, halting)
  call check(all(halting), 'traps are on')

  ! Huge and tiny x share vectors with the core's, so that masked lanes hold extremes.
  x(1::2) = 10**ramp(-308.0_dp, 308.0_dp, n/2)
  x(2::2) = ramp(-30.0_dp, 30.0_dp, n/2)
  grid = ramp(-300.0_dp, 300.0_dp, n)
  do i = -309, 308
    y = merge(0.0_dp, 10**real(i, dp), i == -309)
    do accuracy = simdvoigt_standard, simdvoigt_precise
      call simdvoigt_voigt_batch(x, y, v, accuracy)
      call check(all(v >= 0 .and. v <= 1 + 1e-6_dp), 'V is from 0 to 1')
      call simdvoigt_voigt_gradient_batch(x, y, a, b, c, accuracy)
      call check(all(same_bits(a, v)), 'the gradient has the same V')
      call simdvoigt_faddeeva_batch(x, y, a, b, accuracy)
      call check(all(same_bits(a, v)), 'Re w is V')
      b(1::2) = y
      b(2::2) = 0.5_dp
      call simdvoigt_voigt_batch(x, b, a, accuracy)
      call check(all(same_bits(a(1::2), v(1::2))), 'mixed y gives the same V')
    end do
    if (abs(i) <= 38 .or. i == -309) then
      call humlik(1, n, real(min(x, 3e38_dp), sp), real(y, sp), single)
      call check(all(single >= 0 .and. single <= 1 + 5e-6_sp), 'real32 V is from 0 to 1')
    end if
    a = 0
    call simdvoigt_add_lines(grid, spread(simdvoigt_line(0, 1, 0.1_dp, y), 1, 20), a)
    call simdvoigt_profile_batch(grid, simdvoigt_line(0, 20, 0.1_dp, y), b)
    call check(all(abs(a - b) <= 3e-6_dp*b + 1e-290_dp), 'a sum of equal lines is their profile')
  end do

  call ieee_get_halting_mode(ieee_usual, halting)
  call check(all(halting), 'traps are still on')
end program
