! Makes the mistake that its argument names, without stat. expect_stop.py checks the outcome.
program stops
  use checks
  use simdvoigt
  implicit none

  real(dp), parameter :: x(2) = [1, 2]
  real(dp) :: v(2)
  character(16) :: mistake

  call get_command_argument(1, mistake)
  select case (mistake)
  case ('sizes')
    call simdvoigt_voigt_batch(x, 1.0_dp, v(:1))
  case ('drop_in')
    call humlik(1, 2, x, -1.0_dp, v)
  case ('inside_print')
    print *, simdvoigt_hwhm_from_sigma(-2.0_dp)
  end select
end program
