build_benchmarks = false
