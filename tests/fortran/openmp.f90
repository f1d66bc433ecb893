! Threads get the serial bits, and each its own message. They make the library's first calls.
program openmp
  use omp_lib, only: omp_get_thread_num
  use checks
  use simdvoigt
  implicit none

  integer, parameter :: n = 200, rows = 4000
  real(dp) :: x(n), serial(n)
  real(dp), allocatable :: table(:, :)
  character(80), allocatable :: messages(:)
  character(80) :: want
  integer :: j, stats(rows), threads(rows)

  allocate (table(rows, n), messages(rows))
  x = ramp(-20.0_dp, 20.0_dp, n)

  !$omp parallel do num_threads(4) schedule(static, 1)
  do j = 1, rows
    threads(j) = omp_get_thread_num()
    if (j <= rows/2) then
      call voigt_rk(1, n, x, 1e-3_dp*j, table(j, :))
    else
      call simdvoigt_voigt_batch(x, 1e-3_dp*j, table(j, :))
    end if
    call simdvoigt_voigt_batch(x, real(-j, dp), table(j, :), stat=stats(j), errmsg=messages(j))
  end do

  call check(maxval(threads) > 0, 'the loop ran on several threads')
  do j = 1, rows
    call simdvoigt_voigt_batch(x, 1e-3_dp*j, serial)
    call check(all(same_bits(table(j, :), serial)), 'the serial bits')
    write (want, '(a, i0, a)') 'simdvoigt::voigt_batch: y = ', -j, ' is negative'
    call check(stats(j) == simdvoigt_domain_error .and. messages(j) == want, want)
  end do
end program
