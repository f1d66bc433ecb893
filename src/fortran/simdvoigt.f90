! The Voigt function V(x, y) = Re w(x + iy), the Faddeeva function w, and sums of spectral lines.
! Fortran 2008. Compile this file with your program, and link the simdvoigt library.
!
! The names and their meanings are those of simdvoigt.h. Arrays may be sections with any stride,
! and those of one call have one size. Every procedure may be called from many threads at once.
!
! With `stat`, a failure sets it to a status other than 0, puts the message in `errmsg` if that is
! present, and writes nothing else; a function then returns 0. Without `stat`, a failure prints the
! message and stops the program.
module simdvoigt
  use, intrinsic :: iso_c_binding, only: c_bool, c_char, c_double, c_double_complex, c_f_pointer, &
                                         c_float, c_int, c_int64_t, c_intptr_t, c_loc, &
                                         c_null_char, c_null_ptr, c_ptr, c_size_t
  use, intrinsic :: iso_fortran_env, only: error_unit
  implicit none
  private

  ! The prefix keeps a plain `use simdvoigt` clear of a host's own voigt, line or fwhm.
  public :: simdvoigt_voigt_batch, simdvoigt_voigt, simdvoigt_voigt_gradient_batch, &
            simdvoigt_faddeeva_batch, simdvoigt_profile_batch, simdvoigt_add_lines, &
            simdvoigt_fwhm, simdvoigt_hwhm_from_sigma, simdvoigt_hwhm_from_fwhm, &
            simdvoigt_hwhm_from_doppler_b, simdvoigt_hwhm_from_temperature, &
            simdvoigt_profile_gradient_batch, simdvoigt_active_isa, voigt_rk, humlik
  public :: simdvoigt_v, simdvoigt_v_precise, simdvoigt_w, simdvoigt_w_precise, &
            simdvoigt_voigt_gradient_batch_varying_y, simdvoigt_add_lines_by_layer, &
            simdvoigt_add_lines_binned, simdvoigt_ht_profile_batch, simdvoigt_add_ht_lines, &
            simdvoigt_narrowing_correction

  integer, parameter, public :: simdvoigt_ok = 0, simdvoigt_invalid_argument = 1, &
                                simdvoigt_domain_error = 2, simdvoigt_out_of_memory = 3, &
                                simdvoigt_internal_error = 4
  integer, parameter, public :: simdvoigt_standard = 0, simdvoigt_precise = 1
  integer, parameter, public :: simdvoigt_automatic = 0, simdvoigt_direct = 1
  integer, parameter, public :: simdvoigt_all_cores = -1
  !> Arrays over layers are a(i, layer) or a(layer, i).
  integer, parameter, public :: simdvoigt_layers_outermost = 0, simdvoigt_layers_innermost = 1

  integer, parameter :: message_length = 256

  !> The strength is the area. The widths are half-widths at half maximum.
  type, bind(c), public :: simdvoigt_line
    real(c_double) :: center, strength, doppler_hwhm, lorentz_hwhm
  end type

  !> A line with speed dependence, Dicke narrowing and mixing.
  type, bind(c), public :: simdvoigt_ht_line
    real(c_double) :: center, strength, doppler_hwhm, lorentz_hwhm
    real(c_double) :: gamma2 = 0, delta2 = 0, narrowing = 0, narrowing_shift = 0, mixing = 0
  end type

  !> Name the components that you want: simdvoigt_sum_options(cutoff=25, threads=4).
  type, bind(c), public :: simdvoigt_sum_options
    real(c_double) :: cutoff = 0, cutoff_halfwidths = 0 !< With both 0, a line counts everywhere.
    logical(c_bool) :: subtract_pedestal = .false.
    integer(c_int) :: method = simdvoigt_automatic, accuracy = simdvoigt_standard, threads = 1
    integer(c_int64_t), private :: unused_before = 0
    real(c_double) :: threshold = 0 !< A line may be left out wherever it adds less than this.
    integer(c_int64_t), private :: unused_after(6) = 0
  end type

  !> V(x, y) in real64 or real32. It is pure and elemental, as are simdvoigt_v_precise(x, y),
  !> simdvoigt_w(z) and simdvoigt_w_precise(z).
  interface simdvoigt_v
    module procedure v_real64, v_real32
  end interface

  !> out(i) = V(x(i), y) or V(x(i), y(i)), in real64 or real32.
  interface simdvoigt_voigt_batch
    module procedure batch_real64, batch_real32, batch_varying_y, batch_varying_y_real32
  end interface

  !> re(i) + i*im(i) = w(x(i) + iy) or w(x(i) + i*y(i)), or w(i) = w(z(i)).
  interface simdvoigt_faddeeva_batch
    module procedure faddeeva_parts, faddeeva_varying_y, faddeeva_complex
  end interface

  !> voigt_rk(n1, n2, x, y, v): v(i) = V(x(i), y) for i from n1 to n2, in real64 or real32.
  interface voigt_rk
    module procedure voigt_rk_real64, voigt_rk_real32
  end interface

  !> humlik(n1, n2, x, y, k): the same, under HUMLIK's names.
  interface humlik
    module procedure humlik_real64, humlik_real32
  end interface

  include 'c_functions.inc'

  include 'plan_types.inc'

contains

  recursive subroutine batch_real64(x, y, out, accuracy, stat, errmsg)
    real(c_double), intent(in) :: x(:), y
    real(c_double), intent(inout) :: out(:)
    integer, intent(in), optional :: accuracy
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (unequal('voigt_batch', 'x, out', [shape(x, c_size_t), shape(out, c_size_t)], &
                stat, errmsg)) return
    call report(c_voigt_batch(x, size(x, kind=c_size_t), y, out, or_standard(accuracy)), &
                stat, errmsg)
  end subroutine

  recursive subroutine batch_real32(x, y, out, stat, errmsg)
    real(c_float), intent(in) :: x(:), y
    real(c_float), intent(inout) :: out(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (unequal('voigt_batch', 'x, out', [shape(x, c_size_t), shape(out, c_size_t)], &
                stat, errmsg)) return
    call report(c_voigt_batch_float(x, size(x, kind=c_size_t), y, out), stat, errmsg)
  end subroutine

  !> V(x, y) at one point.
  real(c_double) recursive function simdvoigt_voigt(x, y, accuracy, stat, errmsg) result(v)
    real(c_double), intent(in) :: x, y
    integer, intent(in), optional :: accuracy
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    v = 0
    call report(c_voigt(x, y, v, or_standard(accuracy)), stat, errmsg)
  end function

  !> V(x(i), y) and its two derivatives.
  recursive subroutine simdvoigt_voigt_gradient_batch(x, y, out, d_dx, d_dy, accuracy, stat, errmsg)
    real(c_double), intent(in) :: x(:), y
    real(c_double), intent(inout) :: out(:), d_dx(:), d_dy(:)
    integer, intent(in), optional :: accuracy
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (unequal('voigt_gradient_batch', 'x, out, d_dx, d_dy', &
                [shape(x, c_size_t), shape(out, c_size_t), shape(d_dx, c_size_t), &
                 shape(d_dy, c_size_t)], stat, errmsg)) return
    call report(c_voigt_gradient_batch(x, size(x, kind=c_size_t), y, out, d_dx, d_dy, &
                                       or_standard(accuracy)), stat, errmsg)
  end subroutine

  recursive subroutine faddeeva_parts(x, y, re, im, accuracy, stat, errmsg)
    real(c_double), intent(in) :: x(:), y
    real(c_double), intent(inout) :: re(:), im(:)
    integer, intent(in), optional :: accuracy
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (unequal('faddeeva_batch', 'x, re, im', &
                [shape(x, c_size_t), shape(re, c_size_t), shape(im, c_size_t)], &
                stat, errmsg)) return
    call report(c_faddeeva_batch(x, size(x, kind=c_size_t), y, re, im, or_standard(accuracy)), &
                stat, errmsg)
  end subroutine

  recursive subroutine faddeeva_complex(z, w, accuracy, stat, errmsg)
    complex(c_double_complex), intent(in) :: z(:)
    complex(c_double_complex), intent(inout) :: w(:)
    integer, intent(in), optional :: accuracy
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (unequal('faddeeva_batch', 'z, w', [shape(z, c_size_t), shape(w, c_size_t)], &
                stat, errmsg)) return
    call report(c_faddeeva_batch_complex(z, size(z, kind=c_size_t), w, or_standard(accuracy)), &
                stat, errmsg)
  end subroutine

  !> out(i) = the line's profile at grid(i).
  recursive subroutine simdvoigt_profile_batch(grid, line, out, accuracy, stat, errmsg)
    real(c_double), intent(in) :: grid(:)
    type(simdvoigt_line), intent(in) :: line
    real(c_double), intent(inout) :: out(:)
    integer, intent(in), optional :: accuracy
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (unequal('profile_batch', 'grid, out', [shape(grid, c_size_t), shape(out, c_size_t)], &
                stat, errmsg)) return
    call report(c_profile_batch(grid, size(grid, kind=c_size_t), line, out, &
                                or_standard(accuracy)), stat, errmsg)
  end subroutine

  !> The same, and its derivatives in the line's centre and its two half-widths.
  recursive subroutine simdvoigt_profile_gradient_batch(grid, line, out, d_center, d_doppler, &
                                                        d_lorentz, accuracy, stat, errmsg)
    real(c_double), intent(in) :: grid(:)
    type(simdvoigt_line), intent(in) :: line
    real(c_double), intent(inout) :: out(:), d_center(:), d_doppler(:), d_lorentz(:)
    integer, intent(in), optional :: accuracy
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (unequal('profile_gradient_batch', 'grid, out, d_center, d_doppler, d_lorentz', &
                [shape(grid, c_size_t), shape(out, c_size_t), shape(d_center, c_size_t), &
                 shape(d_doppler, c_size_t), shape(d_lorentz, c_size_t)], stat, errmsg)) return
    call report(c_profile_gradient_batch(grid, size(grid, kind=c_size_t), line, out, d_center, &
                                         d_doppler, d_lorentz, or_standard(accuracy)), stat, errmsg)
  end subroutine

  !> The profile's full width at half maximum.
  recursive function simdvoigt_fwhm(line, stat, errmsg) result(width)
    type(simdvoigt_line), intent(in) :: line
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double) :: width
    width = 0
    call report(c_fwhm(line, width), stat, errmsg)
  end function

  !> The half-width of a Gaussian with this standard deviation.
  recursive function simdvoigt_hwhm_from_sigma(sigma, stat, errmsg) result(hwhm)
    real(c_double), intent(in) :: sigma
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double) :: hwhm
    hwhm = 0
    call report(c_hwhm_from_sigma(sigma, hwhm), stat, errmsg)
  end function

  !> Half of a full width at half maximum.
  recursive function simdvoigt_hwhm_from_fwhm(full_width, stat, errmsg) result(hwhm)
    real(c_double), intent(in) :: full_width
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double) :: hwhm
    hwhm = 0
    call report(c_hwhm_from_fwhm(full_width, hwhm), stat, errmsg)
  end function

  !> The Doppler half-width, in the unit of `center`, for b = sqrt(2)*sigma in km/s.
  recursive function simdvoigt_hwhm_from_doppler_b(center, b_km_s, stat, errmsg) result(hwhm)
    real(c_double), intent(in) :: center, b_km_s
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double) :: hwhm
    hwhm = 0
    call report(c_hwhm_from_doppler_b(center, b_km_s, hwhm), stat, errmsg)
  end function

  !> The Doppler half-width, in the unit of `center`, for a mass in daltons (g/mol).
  recursive function simdvoigt_hwhm_from_temperature(center, kelvin, mass_da, stat, errmsg) &
    result(hwhm)
    real(c_double), intent(in) :: center, kelvin, mass_da
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double) :: hwhm
    hwhm = 0
    call report(c_hwhm_from_temperature(center, kelvin, mass_da, hwhm), stat, errmsg)
  end function

  !> 'avx512', 'avx2', 'sse2', 'neon' or 'scalar', padded with blanks.
  character(16) recursive function simdvoigt_active_isa() result(name)
    name = trim(from_c(c_active_isa()))
  end function

  include 'varying_y.inc'

  include 'elementals.inc'

  include 'sums.inc'

  include 'hartmann_tran.inc'

  include 'columns.inc'

  include 'plans.inc'

  include 'plan_checks.inc'

  include 'drop_ins.inc'

  include 'calling.inc'
end module
