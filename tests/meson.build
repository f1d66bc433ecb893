build_tests = false
