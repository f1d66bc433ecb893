! A plan on a host's own arrays: against mpmath's values, and in every layout against plain lists.
program plans
  use checks
  use simdvoigt
  implicit none

  integer, parameter :: n = 40, line_count = 4, layers = 3
  integer, parameter :: inner = simdvoigt_layers_innermost, outer = simdvoigt_layers_outermost
  type :: record
    character(3) :: species
    real(dp) :: center
    real(sp) :: mixing
  end type

  real(dp) :: grid(n)
  type(record), target :: records(-1:line_count - 2)
  real(sp), target :: strength(layers, line_count), doppler(2*layers)
  real(dp), allocatable, target :: lorentz(:, :)
  real(dp), pointer :: centers(:)
  real(sp), pointer :: mixings(:)
  type(simdvoigt_line_table) :: table
  type(simdvoigt_line_sum) :: plan
  integer :: i, layer

  call known_values()
  call known_derivatives()

  grid = ramp(-1.0_dp, 1.0_dp, n)
  records = [(record('Fe', 0.3_dp*i - 0.7_dp, 0.001*i), i=1, line_count)]
  strength = reshape([(real(i), i=1, size(strength))], shape(strength))
  doppler = [(0.01*i, i=1, size(doppler))]
  allocate (lorentz(0:2*line_count, 5:layers + 5))
  lorentz(:, :) = reshape([(0.002_dp*i, i=1, size(lorentz))], shape(lorentz))
  centers => records%center
  mixings => records%mixing
  table = simdvoigt_line_table(center=simdvoigt_column_of(centers), &
                               strength=simdvoigt_column_of(strength, inner), &
                               doppler_hwhm=simdvoigt_each_layer(doppler(2*layers:1:-2)), &
                               mixing=simdvoigt_column_of(mixings))
  table%lorentz_hwhm = simdvoigt_column_of(lorentz(2*line_count:1:-2, 6:), outer)
  ! A column points to its array, and so sees this.
  strength = strength/2
  plan = simdvoigt_line_sum_at_points(grid)
  call check(simdvoigt_line_sum_size(plan) == n, 'size')
  call layouts()
  call derivatives_by_layer()
  call components()
  call copies()
  deallocate (lorentz)

contains

  type(simdvoigt_line_table) function one_line(doppler_hwhm, lorentz_hwhm) result(lines)
    real(dp), intent(in) :: doppler_hwhm, lorentz_hwhm
    lines = simdvoigt_line_table(simdvoigt_column_of(0.0), simdvoigt_column_of(2*0.5_dp), &
                                 simdvoigt_column_of(doppler_hwhm), &
                                 simdvoigt_column_of(lorentz_hwhm))
  end function

  subroutine add_once(plan, lines, spectrum)
    type(simdvoigt_line_sum), intent(in) :: plan
    type(simdvoigt_line_table), intent(in) :: lines
    real(dp), intent(out) :: spectrum(:)
    spectrum = 0
    call simdvoigt_line_sum_add(plan, lines, spectrum)
    call simdvoigt_line_sum_free(plan)
  end subroutine

  subroutine known_values()
    real(dp), target :: center(2), cutoff(2)
    real(dp) :: one(1), means(3)
    type(simdvoigt_line_table) :: lines
    lines = one_line(0.01_dp, 0.05_dp)
    lines%center = simdvoigt_column_of(center)
    lines%cutoff = simdvoigt_column_of(cutoff)
    center = [0, 1]
    cutoff = [4500, 25]
    call add_once(simdvoigt_line_sum_at_points([100.0_dp]), lines, one)
    call check(near(one(1), 1.591549067e-6_dp, 2e-6_dp), 'a cutoff for each line')

    lines = one_line(0.002_dp, 0.0005_dp)
    lines%center = simdvoigt_column_of(0.03_dp)
    call add_once(simdvoigt_line_sum_in_bins([-0.1_dp, 0.0_dp, 0.1_dp, 0.2_dp]), lines, means)
    call check(all(near(means, [0.0409736664089987_dp, 9.92403217019977_dp, &
                                0.0133864811299666_dp], 2e-6_dp)), 'bins')

    lines = one_line(0.006_dp, 0.004_dp)
    lines%gamma2 = simdvoigt_column_of(0.0005_dp)
    lines%delta2 = simdvoigt_column_of(0.0002_dp)
    lines%narrowing = simdvoigt_column_of(0.001_dp)
    lines%narrowing_shift = simdvoigt_column_of(0.0003_dp)
    lines%mixing = simdvoigt_column_of(0.01_dp)
    lines%threshold = simdvoigt_column_of(1e-9_dp)
    call add_once(simdvoigt_line_sum_at_points([-0.01_dp]), lines, one)
    call check(near(one(1), 16.76013870759377_dp - 0.2642625502603403_dp, 2e-6_dp), 'every field')
  end subroutine

  subroutine known_derivatives()
    real(dp), parameter :: expected(4) = [2832.450528_dp, 20.52910968_dp, 1041.823941_dp, &
                                          -179.7319758_dp]
    real(dp) :: got(4), change(1)
    type(simdvoigt_line_sum) :: plan
    type(simdvoigt_line_steps) :: steps
    plan = simdvoigt_line_sum_at_points([0.01_dp], &
                                        simdvoigt_sum_options(accuracy=simdvoigt_precise))
    got = 7
    call simdvoigt_line_sum_vjp(plan, one_line(0.008_dp, 0.003_dp), [1.0_dp], d_center=got(1:1), &
                                d_strength=got(2:2), d_doppler_hwhm=got(3:3), &
                                d_lorentz_hwhm=got(4:4))
    call check(all(near(got, expected, 1e-9_dp)), 'vjp')
    steps = simdvoigt_line_steps(simdvoigt_column_of(1.0), simdvoigt_column_of(2.0), &
                                 simdvoigt_column_of(3.0), simdvoigt_column_of(4.0))
    change = 5
    call simdvoigt_line_sum_add_jvp(plan, one_line(0.008_dp, 0.003_dp), steps, change)
    call check(near(change(1), 5 + sum([1, 2, 3, 4]*expected), 2e-9_dp), 'jvp')
    call simdvoigt_line_sum_free(plan)
  end subroutine

  ! The table's line i in a layer, by itself.
  function profile(i, layer, extra_mixing)
    integer, intent(in) :: i, layer
    real(dp), intent(in) :: extra_mixing
    real(dp) :: profile(n)
    type(simdvoigt_ht_line) :: line
    line = simdvoigt_ht_line(records(i - 2)%center, strength(layer, i), &
                             doppler(2*(layers + 1 - layer)), &
                             lorentz(2*(line_count + 1 - i), 5 + layer), &
                             mixing=records(i - 2)%mixing + extra_mixing)
    call simdvoigt_ht_profile_batch(grid, line, profile)
  end function

  subroutine layouts()
    real(dp) :: expected(n, layers), spectra(n, layers), across(2*layers, n)
    type(simdvoigt_line_table) :: unordered
    expected = 0
    do layer = 1, layers
      do i = 1, line_count
        expected(:, layer) = expected(:, layer) + profile(i, layer, 0.0_dp)
      end do
    end do
    spectra = 0
    call simdvoigt_line_sum_add(plan, table, outer, spectra)
    call check(all(near(spectra, expected, 3e-6_dp)), 'layers outermost')
    unordered = table
    unordered%strength = simdvoigt_column_of(strength)
    across = 0
    call simdvoigt_line_sum_add(plan, unordered, inner, across(::2, :))
    call check(all(near(transpose(across(::2, :)), expected, 3e-6_dp)), 'layers innermost')
    call check(all(same_bits(across(2::2, :), 0.0_dp)), 'the gaps of a section')
  end subroutine

  ! A profile is linear in its strength and its mixing, so the plain ones give those derivatives.
  subroutine derivatives_by_layer()
    real(dp) :: weights(n, layers), changes(layers, n), expected(n, layers)
    real(dp), dimension(line_count, layers) :: by_strength, by_mixing, d_strength
    real(dp) :: across(2*layers, line_count)
    type(simdvoigt_line_steps) :: steps
    expected = 0
    do layer = 1, layers
      weights(:, layer) = exp(3*layer*grid)
      do i = 1, line_count
        by_strength(i, layer) = sum(weights(:, layer)*profile(i, layer, 0.0_dp))/strength(layer, i)
        by_mixing(i, layer) = sum(weights(:, layer) &
                                  *(profile(i, layer, 1.0_dp) - profile(i, layer, 0.0_dp)))
        expected(:, layer) = expected(:, layer) + doppler(layer)*profile(i, layer, 0.0_dp) &
                             /strength(layer, i)
      end do
    end do
    changes = 0
    steps%strength = simdvoigt_each_layer(doppler(:layers))
    call simdvoigt_line_sum_add_jvp(plan, table, steps, inner, changes)
    call check(all(near(transpose(changes), expected, 1e-4_dp)), 'jvp by layer')
    call simdvoigt_line_sum_vjp(plan, table, outer, weights, d_strength=d_strength)
    call check(all(near(d_strength, by_strength, 1e-4_dp)), 'vjp by layer')
    call simdvoigt_line_sum_vjp(plan, table, inner, transpose(weights), d_strength=across(::2, :), &
                                d_mixing=across(2::2, :))
    call check(all(near(transpose(across(::2, :)), by_strength, 1e-4_dp)), 'vjp into a section')
    call check(all(near(transpose(across(2::2, :)), by_mixing, 1e-4_dp)), 'vjp in mixing')
  end subroutine

  ! Some compilers pass a component of an array wrongly, unless it goes through a pointer.
  subroutine components()
    type(record), target :: many(line_count, layers)
    complex(dp), target :: pairs(line_count)
    real(dp), pointer :: through_pointer(:, :)
    many = record('Fe', 0.25_dp, 0.25)
    pairs = (7, 0.25_dp)
    through_pointer => many%center
    call right_or_refused(simdvoigt_column_of(through_pointer), .false.)
    call right_or_refused(simdvoigt_column_of(many%center), .true.)
    call right_or_refused(simdvoigt_column_of(many%mixing), .true.)
    call right_or_refused(simdvoigt_column_of(many(:, 2)%center), .true.)
    call right_or_refused(simdvoigt_column_of(many(:, 2)%mixing), .true.)
    call right_or_refused(simdvoigt_each_layer(many(2, :)%center), .true.)
    call right_or_refused(simdvoigt_each_layer(many(2, :)%mixing), .true.)
    call right_or_refused(simdvoigt_column_of(pairs%im), .true.)
  end subroutine

  subroutine right_or_refused(quarters, may_refuse)
    type(simdvoigt_column), intent(in) :: quarters
    logical, intent(in) :: may_refuse
    real(dp) :: expected(n, layers), spectra(n, layers)
    type(simdvoigt_line_table) :: lines
    character(200) :: message
    integer :: stat
    lines = table
    lines%strength = simdvoigt_column_of(0.25)
    expected = 0
    call simdvoigt_line_sum_add(plan, lines, outer, expected)
    lines%strength = quarters
    spectra = 0
    call simdvoigt_line_sum_add(plan, lines, outer, spectra, stat, message)
    if (may_refuse .and. stat /= simdvoigt_ok) then
      call check(index(message, 'lines%strength is a component') > 0, trim(message))
      expected = 0
    end if
    call check(all(same_bits(spectra, expected)), 'a component of an array')
  end subroutine

  subroutine copies()
    type(simdvoigt_line_sum), allocatable :: many(:)
    type(simdvoigt_line_sum) :: later
    integer :: stat
    allocate (many(2), source=plan)
    many = [many, plan]
    call check(simdvoigt_line_sum_size(many(3)) == n, 'a copy names the same plan')
    call simdvoigt_line_sum_free(many(1))
    later = simdvoigt_line_sum_at_points(grid(:7))
    call check(simdvoigt_line_sum_size(plan, stat) == 0, 'a freed plan has no size')
    call check(stat == simdvoigt_invalid_argument, 'a freed plan is refused')
    call simdvoigt_line_sum_free(many(2))
    call simdvoigt_line_sum_free(plan)
    call check(simdvoigt_line_sum_size(later) == 7, 'a second free harms no later plan')
    call simdvoigt_line_sum_free(later)
  end subroutine
end program
