  ! The forms with a y for each point.

  recursive subroutine batch_varying_y(x, y, out, accuracy, stat, errmsg)
    real(c_double), intent(in) :: x(:), y(:)
    real(c_double), intent(inout) :: out(:)
    integer, intent(in), optional :: accuracy
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (unequal('voigt_batch', 'x, y, out', &
                [shape(x, c_size_t), shape(y, c_size_t), shape(out, c_size_t)], &
                stat, errmsg)) return
    call report(c_voigt_batch_varying_y(x, size(x, kind=c_size_t), y, out, or_standard(accuracy)), &
                stat, errmsg)
  end subroutine

  recursive subroutine batch_varying_y_real32(x, y, out, stat, errmsg)
    real(c_float), intent(in) :: x(:), y(:)
    real(c_float), intent(inout) :: out(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (unequal('voigt_batch', 'x, y, out', &
                [shape(x, c_size_t), shape(y, c_size_t), shape(out, c_size_t)], &
                stat, errmsg)) return
    call report(c_voigt_batch_varying_y_float(x, size(x, kind=c_size_t), y, out), stat, errmsg)
  end subroutine

  !> V(x(i), y(i)) and its two derivatives.
  recursive subroutine simdvoigt_voigt_gradient_batch_varying_y(x, y, out, d_dx, d_dy, accuracy, &
                                                                stat, errmsg)
    real(c_double), intent(in) :: x(:), y(:)
    real(c_double), intent(inout) :: out(:), d_dx(:), d_dy(:)
    integer, intent(in), optional :: accuracy
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (unequal('voigt_gradient_batch_varying_y', 'x, y, out, d_dx, d_dy', &
                [shape(x, c_size_t), shape(y, c_size_t), shape(out, c_size_t), &
                 shape(d_dx, c_size_t), shape(d_dy, c_size_t)], stat, errmsg)) return
    call report(c_voigt_gradient_batch_varying_y(x, size(x, kind=c_size_t), y, out, d_dx, d_dy, &
                                                 or_standard(accuracy)), stat, errmsg)
  end subroutine

  recursive subroutine faddeeva_varying_y(x, y, re, im, accuracy, stat, errmsg)
    real(c_double), intent(in) :: x(:), y(:)
    real(c_double), intent(inout) :: re(:), im(:)
    integer, intent(in), optional :: accuracy
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (unequal('faddeeva_batch', 'x, y, re, im', &
                [shape(x, c_size_t), shape(y, c_size_t), shape(re, c_size_t), &
                 shape(im, c_size_t)], stat, errmsg)) return
    call report(c_faddeeva_batch_varying_y(x, size(x, kind=c_size_t), y, re, im, &
                                           or_standard(accuracy)), stat, errmsg)
  end subroutine
