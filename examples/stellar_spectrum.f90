! Synthesises 30 Angstroms of a Sun-like spectrum through 60 layers, once for each step of
! docs/porting.md. The atmosphere is grey and the lines are made up.
!
! It prints each step's time, and stops with an error if a step changes the spectrum.
! An argument names a CSV file for the last spectrum.
program stellar_spectrum
  use, intrinsic :: iso_fortran_env, only: dp => real64, int64
  use simdvoigt
  implicit none

  integer, parameter :: layers = 60, points = 3000, line_count = 20000
  real(dp), parameter :: first_wavelength = 5000, spacing = 0.01_dp ! Angstroms
  ! A line is followed until it falls below this share of the continuum's opacity in its layer.
  real(dp), parameter :: negligible = 1e-4_dp
  real(dp), parameter :: sqrt_pi = sqrt(acos(-1.0_dp)), sqrt_ln2 = sqrt(log(2.0_dp))
  character(*), parameter :: names(0:4) = [character(18) :: 'the host''s own w4', 'simdvoigt_v', &
                                           'across the layers', 'add_lines', 'a plan']

  real(dp) :: wavelength(points), depth(layers), temperature(layers), continuum(layers)
  real(dp) :: flux(points, 0:4), seconds(0:4)
  real(dp), allocatable :: opacity(:, :)
  real(dp), target :: center(line_count), doppler(layers), threshold(layers)
  real(dp), allocatable, target :: strength(:, :), lorentz(:, :)
  integer(int64) :: start, finish, rate
  integer :: step

  allocate (opacity(layers, points), strength(layers, line_count), lorentz(layers, line_count))
  call make_star()
  print '(a)', 'step                 seconds    gain  change in flux'
  do step = 0, 4
    opacity = 0
    call system_clock(start, rate)
    select case (step)
    case (0:2)
      call add_line_by_line(step)
    case (3)
      call add_layer_by_layer()
    case (4)
      call add_by_plan()
    end select
    call system_clock(finish)
    seconds(step) = real(finish - start, dp)/real(rate, dp)
    flux(:, step) = emergent_flux()
    print '(a, f10.3, f8.1, es16.1)', names(step), seconds(step), seconds(0)/seconds(step), &
      maxval(abs(flux(:, step) - flux(:, 0)))
  end do

  ! Steps 1 and 2 remove only w4's error. The last two also cut the faint wings elsewhere.
  if (.not. all(abs(flux(:, 1:2) - spread(flux(:, 0), 2, 2)) < 1e-4_dp)) error stop 1
  if (.not. all(abs(flux(:, 3:4) - spread(flux(:, 0), 2, 2)) < 2e-3_dp)) error stop 2
  if (.not. (minval(flux) < 0.5_dp .and. maxval(flux) > 0.9_dp)) error stop 3
  call write_spectrum()

contains

  ! The host's loops: over the lines, over each one's window, and innermost over the layers.
  subroutine add_line_by_line(step)
    integer, intent(in) :: step
    real(dp), dimension(layers) :: per_unit, peak, x, y, v
    real(dp) :: reach
    integer :: k, i, layer
    per_unit = sqrt_ln2/doppler
    do k = 1, line_count
      y = lorentz(:, k)*per_unit
      peak = strength(:, k)*per_unit/sqrt_pi
      if (all(peak < threshold)) cycle
      ! Where both the Gaussian and the Lorentzian wing are negligible in every layer.
      reach = sqrt(maxval(max(log(peak/threshold), peak*y/(sqrt_pi*threshold))/per_unit**2))
      do i = max(1, ceiling(place(center(k) - reach))), min(points, floor(place(center(k) + reach)))
        x = (wavelength(i) - center(k))*per_unit
        select case (step)
        case (0)
          do layer = 1, layers
            v(layer) = w4(x(layer), y(layer))
          end do
        case (1)
          do layer = 1, layers
            v(layer) = simdvoigt_v(x(layer), y(layer))
          end do
        case (2)
          call simdvoigt_voigt_batch(x, y, v)
        end select
        opacity(:, i) = opacity(:, i) + peak*v
      end do
    end do
  end subroutine

  subroutine add_layer_by_layer()
    type(simdvoigt_line), allocatable :: lines(:)
    integer :: layer, k
    allocate (lines(line_count))
    do layer = 1, layers
      do k = 1, line_count
        lines(k) = simdvoigt_line(center(k), strength(layer, k), doppler(layer), lorentz(layer, k))
      end do
      call simdvoigt_add_lines(wavelength, lines, opacity(layer, :), &
                               simdvoigt_sum_options(threshold=threshold(layer)))
    end do
  end subroutine

  subroutine add_by_plan()
    type(simdvoigt_line_sum) :: plan
    type(simdvoigt_line_table) :: lines
    lines%center = simdvoigt_column_of(center)
    lines%strength = simdvoigt_column_of(strength)
    lines%doppler_hwhm = simdvoigt_each_layer(doppler)
    lines%lorentz_hwhm = simdvoigt_column_of(lorentz)
    lines%threshold = simdvoigt_each_layer(threshold)
    plan = simdvoigt_line_sum_at_points(wavelength)
    call simdvoigt_line_sum_add(plan, lines, simdvoigt_layers_innermost, opacity)
    call simdvoigt_line_sum_free(plan)
  end subroutine

  ! A wavelength's index on the grid.
  pure real(dp) function place(at)
    real(dp), intent(in) :: at
    place = 1 + (at - first_wavelength)/spacing
  end function

  ! What many hosts have today: J. Humlicek, JQSRT 27, 437 (1982), with an error of 1e-4.
  pure real(dp) function w4(x, y)
    real(dp), intent(in) :: x, y
    complex(dp) :: t, u
    t = cmplx(y, -x, dp)
    u = t*t
    if (abs(x) + y >= 15) then
      w4 = real(t*0.5641896_dp/(0.5_dp + u))
    else if (abs(x) + y >= 5.5_dp) then
      w4 = real(t*(1.410474_dp + u*0.5641896_dp)/(0.75_dp + u*(3 + u)))
    else if (y >= 0.195_dp*abs(x) - 0.176_dp) then
      w4 = real((16.4955_dp + t*(20.20933_dp + t*(11.96482_dp + t*(3.778987_dp + t*0.5642236_dp)))) &
                /(16.4955_dp + t*(38.82363_dp + t*(39.27121_dp + t*(21.69274_dp &
                + t*(6.699398_dp + t))))))
    else
      w4 = exp(real(u))*cos(aimag(u)) &
           - real(t*(36183.31_dp - u*(3321.9905_dp - u*(1540.787_dp - u*(219.0313_dp &
                  - u*(35.76683_dp - u*(1.320522_dp - u*0.56419_dp)))))) &
                  /(32066.6_dp - u*(24322.84_dp - u*(9022.228_dp - u*(2186.181_dp &
                  - u*(364.2191_dp - u*(61.57037_dp - u*(1.841439_dp - u))))))))
    end if
  end function

  ! Iron-like lines, most of them weak. Their damping rises with the pressure, as the root of depth.
  subroutine make_star()
    real(dp) :: even(4)
    integer :: i, k
    wavelength = [(first_wavelength + spacing*(i - 1), i=1, points)]
    depth = [(10**(-5 + 6.5_dp*(i - 1)/(layers - 1)), i=1, layers)]
    temperature = 5772*(0.75_dp*depth + 0.5_dp)**0.25_dp
    continuum = sqrt(depth) ! It rises with the pressure too.
    threshold = negligible*continuum
    doppler = [(simdvoigt_hwhm_from_temperature(first_wavelength, temperature(i), 56.0_dp), &
                i=1, layers)]
    doppler = hypot(doppler, simdvoigt_hwhm_from_doppler_b(first_wavelength, 1.0_dp))
    do k = 1, line_count
      ! Multiples of irrational numbers spread evenly, and are the same with every compiler.
      even = modulo(k*sqrt([2.0_dp, 3.0_dp, 5.0_dp, 7.0_dp]), 1.0_dp)
      center(k) = first_wavelength + spacing*points*(k - even(1))/line_count
      ! The lower level lies up to 4 eV high.
      strength(:, k) = continuum*1e-6_dp/(1e-3_dp + even(2))**2 &
                       *exp(46400*even(3)*(1/5772.0_dp - 1/temperature))
      lorentz(:, k) = (0.5_dp + even(4))*(5e-5_dp + 2e-3_dp*sqrt(depth))
    end do
  end subroutine

  ! The intensity at the centre of the disc, in units of the continuum's.
  function emergent_flux() result(ratio)
    real(dp) :: ratio(points)
    integer :: i
    ratio = [(intensity(1 + opacity(:, i)/continuum), i=1, points)] &
            /intensity(spread(1.0_dp, 1, layers))
  end function

  ! The formal solution, from the bottom up, with Planck's function as the source.
  pure real(dp) function intensity(total)
    real(dp), intent(in) :: total(layers)
    real(dp) :: source(layers), kept
    integer :: layer
    source = 1/(exp(1.438777e8_dp/(first_wavelength*temperature)) - 1)
    intensity = source(layers)
    do layer = layers - 1, 1, -1
      kept = exp(-min((depth(layer + 1) - depth(layer))*sum(total(layer:layer + 1))/2, 50.0_dp))
      intensity = intensity*kept + (1 - kept)*sum(source(layer:layer + 1))/2
    end do
  end function

  subroutine write_spectrum()
    character(4096) :: path
    integer :: unit, i
    if (command_argument_count() == 0) return
    call get_command_argument(1, path)
    open (newunit=unit, file=path, action='write', status='replace')
    write (unit, '(a)') 'wavelength,flux'
    write (unit, '(f7.2, ",", f8.6)') (wavelength(i), flux(i, 4), i=1, points)
    close (unit)
  end subroutine
end program
