! The elemental functions work wherever a pure one may, and give the bits of the batch procedures.
program elementals
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
  use checks
  use simdvoigt
  implicit none

  integer, parameter :: n = 61
  real(dp) :: x(n), y(n), a(n), b(n), c(n), looped(n)
  real(sp) :: single(n)
  complex(dp) :: w(n)
  integer :: i, stat
  character(100) :: message

  x = ramp(-12.0_dp, 50.0_dp, n)
  y = 10**ramp(-9.0_dp, 1.0_dp, n)
  call check(near(own_pure(1.0_dp), 0.3549003328675779_dp, 1e-6_dp), 'from a pure function')
  call check(ieee_is_nan(simdvoigt_v(1.0_dp, -1.0_dp)), 'a negative y')

  call simdvoigt_voigt_batch(x, y, a)
  call check(all(same_bits(simdvoigt_v(x, y), a)), 'an array expression')
  do concurrent(i=1:n)
    looped(i) = simdvoigt_v(x(i), y(i))
  end do
  call check(all(same_bits(looped, a)), 'do concurrent')
  call simdvoigt_voigt_batch(real(x, sp), real(y, sp), single)
  call check(all(same_bits(real(simdvoigt_v(real(x, sp), real(y, sp)), dp), real(single, dp))), &
             'real32')

  call simdvoigt_voigt_gradient_batch_varying_y(x, y, a, b, c, simdvoigt_precise)
  call check(all(same_bits(simdvoigt_v_precise(x, y), a)), 'precise')
  call simdvoigt_voigt_gradient_batch_varying_y([1.0_dp], [0.5_dp], a(:1), b(:1), c(:1))
  call check(all(near([b(1), c(1)], [-0.3669289466040551_dp, -0.08773539596573326_dp], 1e-5_dp)), &
             'the gradient')

  call simdvoigt_faddeeva_batch(x, y - 1, a, b)
  w = simdvoigt_w(cmplx(x, y - 1, dp))
  call check(all(same_bits([real(w), aimag(w)], [a, b])), 'w')
  call simdvoigt_faddeeva_batch(x, y - 1, a, b, simdvoigt_precise)
  w = simdvoigt_w_precise(cmplx(x, y - 1, dp))
  call check(all(same_bits([real(w), aimag(w)], [a, b])), 'precise w')

  call simdvoigt_faddeeva_batch(x, y(2:), a, b, stat=stat, errmsg=message)
  call check(stat == simdvoigt_invalid_argument .and. index(message, '61, 60') > 0, 'sizes')

contains

  pure real(dp) function own_pure(at)
    real(dp), intent(in) :: at
    own_pure = simdvoigt_v(at, 0.5_dp)
  end function
end program
