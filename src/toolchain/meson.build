# Which compilers can build the library, and the flags that each needs.
compiler = cpp.get_id()
oldest = {'gcc': '11', 'clang': '14', 'clang-cl': '14', 'intel-llvm': '2022'}
if compiler not in oldest or cpp.version().version_compare('<' + oldest[compiler])
  error(('simdvoigt needs g++ 11, clang 14, clang-cl 14, icpx 2022 or later, but this is @0@ @1@: '
         + 'set CXX to one of those.').format(compiler, cpp.version()))
endif
libstdcxx = cpp.get_define('_GLIBCXX_RELEASE', prefix: '#include <cstddef>')
if libstdcxx != '' and libstdcxx.to_int() < 11
  error('simdvoigt needs libstdc++ 11 or later, but this compiler uses libstdc++ @0@.'.format(libstdcxx))
endif
on_windows = host_machine.system() == 'windows'
# clang-cl ignores a flag in GCC's style unless it follows this.
gnu = compiler == 'clang-cl' ? '/clang:' : ''

# These come after a host project's own flags. The error bounds and the promise of the same bits
# need each operation rounded as written, and the promise on flags needs none to be speculated.
exact_math = [gnu + '-fno-fast-math', gnu + '-ffp-contract=off', gnu + '-fno-math-errno']
# With a host's fast-math flags on its link line, the shared library would gain start-up code that
# turns on flush-to-zero in every program that loads it. Only a later -O cancels -Ofast.
exact_link = ['-fno-fast-math', '-fno-unsafe-math-optimizations', '-O2']
if compiler == 'intel-llvm' # Fast maths and flush-to-zero are its defaults.
  exact_math = ['-fp-model=precise', '-no-ftz'] + exact_math
  exact_link += ['-fp-model=precise', '-no-ftz']
endif
if cpp.has_multi_arguments('-Werror', gnu + '-ffp-exception-behavior=maytrap')
  exact_math += gnu + '-ffp-exception-behavior=maytrap' # GCC's default, but not clang's
endif

# The back ends, from the lowest, with the flags that each adds to the baseline.
isa_flags = {'scalar': []}
platform_args = []
if host_machine.cpu_family() == 'x86_64'
  # These cancel a host's -march, -mavx2 and the like (every later extension implies SSE3), so each
  # back end holds the same instructions, and gives the same bits, in every build.
  # Zig's driver knows no such name, and starts from the baseline of its target.
  platform_args = ['-DSIMDVOIGT_X86_64']
  if cpp.has_argument('-march=x86-64')
    platform_args += ['-march=x86-64', '-mno-sse3']
  endif
  avx2_flags = ['-mavx2', '-mfma']
  if on_windows and compiler == 'gcc'
    # GCC cannot align the stack there to more than 16 bytes, yet spills as if it had (bug 54412).
    unaligned_moves = '-Wa,-muse-unaligned-vector-move'
    if not cpp.compiles('', args: unaligned_moves)
      error('With MinGW, simdvoigt needs binutils 2.38 or later.')
    endif
    platform_args += unaligned_moves
  endif
  isa_flags += {
    'sse2': [],
    'avx2': avx2_flags,
    'avx512': avx2_flags + ['-mavx512f', '-mavx512cd', '-mavx512dq', '-mavx512bw', '-mavx512vl'],
  }
elif host_machine.cpu_family() == 'aarch64'
  platform_args = ['-DSIMDVOIGT_AARCH64']
  isa_flags += {'neon': []}
elif host_machine.cpu_family() == 'x86'
  # The x87 unit's excess precision would break the rounding that exp(-x²) relies on.
  platform_args = ['-msse2', '-mfpmath=sse']
endif

# The back ends themselves are not told which others are left out, so a compiler cache shares them
# between builds. Names from another architecture let a host keep one list for all its machines.
offered_isas = isa_flags
isa_flags = {}
omitted_args = []
foreach isa, flags : offered_isas
  if isa in get_option('backends') or 'all' in get_option('backends')
    isa_flags += {isa: flags}
  else
    omitted_args += '-DSIMDVOIGT_OMITS_' + isa.to_upper()
  endif
endforeach
if isa_flags.keys() == []
  error('The option backends is [@0@], but it must name one of those for @1@: @2@.'.format(
    ', '.join(get_option('backends')), host_machine.cpu_family(), ', '.join(offered_isas.keys())))
endif

core_args = exact_math + platform_args
core_kwargs = {
  'include_directories': [public_include, private_include],
  'gnu_symbol_visibility': 'inlineshidden',
  'override_options': ['cpp_std=c++20'],
  'pic': true,
}

# The library is optimised in debug builds too. Unoptimised, it would keep copies of the standard
# library's inline functions, and the linker could give an AVX copy to baseline code, or give the
# argument checks a fast-math host's std::isfinite, which is always true.
optimised = get_option('optimization') in ['2', '3']
foreach flag : get_option('cpp_args') # A packager's own level comes after Meson's.
  if flag.startswith('-O')
    optimised = flag in ['-O2', '-O3', '-Ofast']
  endif
endforeach
inlined_args = core_args + (optimised ? [] : [gnu + '-O1']) + ['-DSIMDVOIGT_BUILDING']
if on_windows and get_option('default_library') != 'static'
  inlined_args += '-DSIMDVOIGT_BUILDING_DLL'
endif

# GCC 12 warns of the placeholder operands in its own AVX-512 intrinsics.
backend_args = inlined_args + cpp.get_supported_arguments(
  '-Wno-psabi', '-Wno-maybe-uninitialized', '-Wno-uninitialized')
# The kernels are small functions on structs of vectors, which must all dissolve into registers.
if compiler == 'gcc'
  backend_args += '--param=sra-max-scalarization-size-Ospeed=8192'
elif get_option('b_sanitize') == 'none'
  backend_args += ['-mllvm', '-inline-threshold=5000']
endif
# UBSan's checks of every pointer would double a vector back end's compile time. The scalar one,
# from the same source, keeps them, and ASan still sees each access.
vector_args = []
if get_option('b_sanitize').contains('undefined')
  vector_args = ['-fno-sanitize=alignment,null,object-size,pointer-overflow,vptr']
endif
