! Every procedure against values from mpmath, at both accuracies.
program values
  use checks
  use simdvoigt
  implicit none

  ! A host's own names, which the module must leave free.
  real(dp), parameter :: voigt = 0.3549003328675779_dp ! V(1, 0.5)
  type(simdvoigt_line), parameter :: line = simdvoigt_line(1000, 1, 0.005_dp, 0.05_dp)
  real(dp) :: fwhm

  call functions(1e-6_dp, 1e-5_dp)
  call functions(1e-13_dp, 1e-11_dp, simdvoigt_precise)
  call drop_ins()
  call sums()

  fwhm = simdvoigt_fwhm(simdvoigt_line(0, 1, simdvoigt_hwhm_from_sigma(1.0_dp), 3))
  call check(near(fwhm, 6.861640388105687_dp, 1e-12_dp), 'fwhm')
  call check(same_bits(simdvoigt_hwhm_from_fwhm(3.0_dp), 1.5_dp), 'hwhm_from_fwhm')
  call check(near(simdvoigt_hwhm_from_doppler_b(2.0_dp, 299.792458_dp), &
                  2e-3_dp*sqrt(log(2.0_dp)), 1e-14_dp), 'hwhm_from_doppler_b')
  call check(near(simdvoigt_hwhm_from_temperature(299792458.0_dp, 296.0_dp, 28.0_dp), &
                  sqrt(log(4.0_dp)*8.314462618_dp*296/28e-3_dp), 1e-9_dp), 'hwhm_from_temperature')
  call check(any(simdvoigt_active_isa() == ['avx512', 'avx2  ', 'sse2  ', 'neon  ', 'scalar']), &
             'active_isa')

contains

  subroutine functions(bound, slope_bound, accuracy)
    real(dp), intent(in) :: bound, slope_bound
    integer, intent(in), optional :: accuracy
    real(dp), parameter :: x(2) = [1.0_dp, 1e7_dp]
    real(dp), parameter :: lower(2) = [-1.137037878351197_dp, 2.026813791854195_dp] ! w(1 - i)
    real(dp) :: a(2), b(2), c(2)
    complex(dp) :: w(2)

    call simdvoigt_voigt_batch(x, 0.5_dp, a, accuracy)
    call check(near(a(1), voigt, bound), 'voigt_batch')
    call check(near(simdvoigt_voigt(1.0_dp, 0.5_dp, accuracy), voigt, bound), 'voigt')
    call simdvoigt_voigt_batch([4.0_dp, 26.0_dp], [1e-6_dp, 0.0_dp], a, accuracy)
    call check(all(near(a, [1.517847268214769e-7_dp, 2.611741761284055e-294_dp], bound)), &
               'a y for each point')
    call simdvoigt_voigt_gradient_batch(x, 0.5_dp, a, b, c, accuracy)
    call check(near(a(1), voigt, bound), 'V beside its gradient')
    call check(all(near([b(1), c(1)], [-0.3669289466040551_dp, -0.08773539596573326_dp], &
                        slope_bound)), 'the gradient')
    call simdvoigt_faddeeva_batch(x, -1.0_dp, a, b, accuracy)
    call check(all(near([a(1), b(1)], lower, bound)), 'faddeeva_batch in parts')
    call simdvoigt_faddeeva_batch([(1.0_dp, 0.5_dp), (1.0_dp, -1.0_dp)], w, accuracy)
    call check(all(near([real(w), aimag(w(2))], [voigt, lower], bound)), 'complex faddeeva_batch')
    call simdvoigt_profile_batch([1.0_dp, 0.0_dp], &
                                 simdvoigt_line(0, 1, simdvoigt_hwhm_from_sigma(2.0_dp), 0.5_dp), &
                                 a, accuracy)
    call check(near(a(1), 0.1491062285208676_dp, bound), 'profile_batch')
    block
      real(dp) :: got(1, 4)
      call simdvoigt_profile_gradient_batch([0.01_dp], simdvoigt_line(0, 1, 0.008_dp, 0.003_dp), &
                                            got(:, 1), got(:, 2), got(:, 3), got(:, 4), accuracy)
      call check(all(near(got(1, :), [20.52910968_dp, 2832.450528_dp, 1041.823941_dp, &
                                      -179.7319758_dp], max(100*bound, 1e-9_dp))), &
                 'profile_gradient_batch')
    end block
  end subroutine

  subroutine drop_ins()
    real(dp), parameter :: x(-1:1) = [4.999_dp, 5.001_dp, 0.0_dp]
    real(dp), parameter :: want(-1:1) = [2.407942288907991e-3_dp, 2.405881824184501e-3_dp, 7.0_dp]
    real(dp) :: v(-1:1, 3)
    real(sp) :: single(-1:1, 3)
    integer :: i

    ! The last element is past n2, and keeps its value.
    v = 7
    single = 7
    call voigt_rk(-1, 0, x, 0.1_dp, v(:, 1))
    call humlik(n1=-1, n2=0, x=x, y=0.1_dp, k=v(:, 2))
    call simdvoigt_voigt_batch(x(:0), 0.1_dp, v(:0, 3))
    call voigt_rk(n1=-1, n2=0, x=real(x, sp), y=0.1_sp, v=single(:, 1))
    call humlik(-1, 0, real(x, sp), 0.1_sp, single(:, 2))
    call simdvoigt_voigt_batch(real(x(:0), sp), 0.1_sp, single(:0, 3))
    ! An empty range does nothing.
    call humlik(5, 1, x, 2.0_dp, v(:, 1))
    do i = 1, 3
      call check(all(near(v(:, i), want, 1e-6_dp)), 'real64 drop-ins')
      call check(all(near(real(single(:, i), dp), want, 5e-6_dp)), 'real32 drop-ins')
    end do
  end subroutine

  subroutine sums()
    real(dp), parameter :: grid(3) = [1010, 1005, 1000], at_1005 = 6.365574939740264e-4_dp
    real(dp) :: spectrum(3, 4)

    spectrum = 0
    call simdvoigt_add_lines(grid, [line, line], spectrum(:, 1))
    call simdvoigt_add_lines(grid, [line], spectrum(:, 1))
    call check(near(spectrum(2, 1), 3*at_1005, 2e-6_dp), 'sums accumulate')
    call simdvoigt_add_lines(grid, [line], spectrum(:, 2), &
                             simdvoigt_sum_options(cutoff=25, subtract_pedestal=.true.))
    call check(near(spectrum(1, 2), 1.33686359175014e-4_dp, 2e-6_dp), 'the pedestal')
    call simdvoigt_add_lines(grid, [line], spectrum(:, 3), &
                             simdvoigt_sum_options(cutoff_halfwidths=150, method=simdvoigt_direct))
    call check(all(near(spectrum(:2, 3), [0.0_dp, at_1005], 1e-6_dp)), 'a cutoff in half-widths')
    call simdvoigt_add_lines(grid, [line], spectrum(:, 4), simdvoigt_sum_options( &
                             accuracy=simdvoigt_precise, threads=simdvoigt_all_cores))
    call check(near(spectrum(2, 4), at_1005, 1e-13_dp), 'a precise sum')
  end subroutine
end program
