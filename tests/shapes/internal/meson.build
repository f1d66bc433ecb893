# These cases call functions that the shared library hides, so they link its parts.
ht_kernels = executable('ht_kernels', 'ht_kernels_test.cpp', 'ht_limits_test.cpp',
                        link_whole: test_main,
                        link_with: [support] + core, dependencies: [doctest_dep, threads_dep],
                        override_options: quick + ['optimization=0'], kwargs: test_kwargs)
foreach isa : isa_flags.keys()
  test(isa + ' Hartmann–Tran kernels', ht_kernels, env: {'SIMDVOIGT_ISA': isa}, suite: isa,
       timeout: timeout)
endforeach
