"""A proof that the standard double voigt_batch is within 1e-6 of V. See docs/accuracy.md.

headers       reads the shipped coefficients, borders and back ends
model         the kernels, written once for any arithmetic, and the choice among them
doubles       runs the model in doubles, for the bits that the C++ tests hold each back end to
polynomials   Taylor models, and bounds on their ratios
enclosures    runs the model in Taylor models, with every rounding error
reference     encloses V itself
boxes         bisects until a bound holds, and finds what a set of boxes leaves out
lemmas        the reciprocal, the Gaussian, its tail, and that each point has one kernel
regions       each kernel's bound, and the check that its boxes cover its region
"""
