shape_support = files()
shape_cases = files()
