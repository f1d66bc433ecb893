sum_benchmarks = files('lines.cpp')
