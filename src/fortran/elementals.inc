  ! One point a call, with no status: a negative y gives NaN in V.

  pure elemental real(c_double) function v_real64(x, y) result(v)
    real(c_double), intent(in) :: x, y
    v = c_v(x, y)
  end function

  pure elemental real(c_float) function v_real32(x, y) result(v)
    real(c_float), intent(in) :: x, y
    v = c_v_float(x, y)
  end function

  pure elemental real(c_double) function simdvoigt_v_precise(x, y) result(v)
    real(c_double), intent(in) :: x, y
    v = c_v_precise(x, y)
  end function

  pure elemental complex(c_double_complex) function simdvoigt_w(z) result(w)
    complex(c_double_complex), intent(in) :: z
    call c_w(real(z), aimag(z), w)
  end function

  pure elemental complex(c_double_complex) function simdvoigt_w_precise(z) result(w)
    complex(c_double_complex), intent(in) :: z
    call c_w_precise(real(z), aimag(z), w)
  end function
