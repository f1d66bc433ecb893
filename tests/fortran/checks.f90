! What the Fortran tests share. A check that fails stops the program.
module checks
  use, intrinsic :: iso_fortran_env, only: error_unit, int64, real32, real64
  implicit none
  private
  public :: sp, dp, check, near, same_bits, ramp

  integer, parameter :: sp = real32, dp = real64

contains

  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (holds) return
    write (error_unit, '(2a)') 'failed: ', what
    error stop 2
  end subroutine

  elemental logical function near(got, want, tolerance)
    real(dp), intent(in) :: got, want, tolerance
    near = abs(got - want) <= tolerance*abs(want)
  end function

  elemental logical function same_bits(a, b)
    real(dp), intent(in) :: a, b
    same_bits = transfer(a, 0_int64) == transfer(b, 0_int64)
  end function

  ! n points from first to last.
  pure function ramp(first, last, n)
    real(dp), intent(in) :: first, last
    integer, intent(in) :: n
    real(dp) :: ramp(n)
    integer :: i
    ramp = [(first + (last - first)*(i - 1)/(n - 1), i=1, n)]
  end function
end module
