  ! The argument lists of Zaghloul and Le Bourlot's routine and of HUMLIK. A failure stops.

  recursive subroutine voigt_rk_real64(n1, n2, x, y, v)
    integer, intent(in) :: n1, n2
    real(c_double), intent(in) :: x(n1:n2), y
    real(c_double), intent(out) :: v(n1:n2)
    call report(c_voigt_batch(x, size(x, kind=c_size_t), y, v, or_standard()))
  end subroutine

  recursive subroutine voigt_rk_real32(n1, n2, x, y, v)
    integer, intent(in) :: n1, n2
    real(c_float), intent(in) :: x(n1:n2), y
    real(c_float), intent(out) :: v(n1:n2)
    call report(c_voigt_batch_float(x, size(x, kind=c_size_t), y, v))
  end subroutine

  recursive subroutine humlik_real64(n1, n2, x, y, k)
    integer, intent(in) :: n1, n2
    real(c_double), intent(in) :: x(n1:n2), y
    real(c_double), intent(out) :: k(n1:n2)
    call voigt_rk(n1, n2, x, y, k)
  end subroutine

  recursive subroutine humlik_real32(n1, n2, x, y, k)
    integer, intent(in) :: n1, n2
    real(c_float), intent(in) :: x(n1:n2), y
    real(c_float), intent(out) :: k(n1:n2)
    call voigt_rk(n1, n2, x, y, k)
  end subroutine
