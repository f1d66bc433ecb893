"""Fits f(Z) = √π·w(iZ) by sums of poles, for the core of the Hartmann–Tran profile.

Both f and the fit are analytic for Re Z ≥ 0, so the error is greatest on the imaginary axis, and
the fit is made there. It starts as a ratio P/Q of real polynomials, found by Sanathanan and
Koerner's iteration: least squares on P - f·Q, divided by the previous Q.
"""

from decimal import Decimal, localcontext

from fitting import ONE, Vector, dot, transposed
from headers import header
from mpmath import mp, mpc, mpf

# The normal equations square the condition of a basis of monomials.
DIGITS = 90
SAMPLES = 120
# The samples are Z = i·SPREAD·tan(angle), so half of them lie where exp(Z²) counts.
SPREAD = 5
ROUNDS = 12
# Lawson's reweighting toward the minimax fit starts once Q has settled.
PLAIN_ROUNDS = 4
# Each fit's name, its pairs of poles, and the power of |Z| by which its error falls.
FITS = (("coarse_poles", 6, 2), ("fine_poles", 9, 4))
# The positive nodes of the rule for broad lines.
HERMITE_NODES = 7


def solve(rows: list[Vector], values: Vector) -> Vector:
    """The least-squares solution of rows·x = values."""
    columns = transposed(rows)
    system = [[dot(a, b) for b in [*columns, values]] for a in columns]
    for k in range(len(system)):
        pivot = [entry / system[k][k] for entry in system[k]]
        system = [[a - row[k] * b for a, b in zip(row, pivot, strict=True)] for row in system]
        system[k] = pivot
    return [row[-1] for row in system]


def at(coefficients: list[mpf], z: mpc) -> mpc:
    """A polynomial, from its constant term up."""
    return mp.fdot(coefficients, [z**k for k in range(len(coefficients))])


def ratio_fit(degree: int, decay: int) -> tuple[list[mpf], list[mpf], mpf]:
    """P, the monic Q, and the worst of |P/Q - f|·|1 + Z|^decay."""
    angles = [mp.pi / 2 * (k + mpf(1) / 2) / SAMPLES for k in range(SAMPLES)]
    points = [mpc(0, SPREAD * mp.tan(angle)) for angle in angles]
    targets = [mp.sqrt(mp.pi) * mp.exp(z * z) * mp.erfc(z) for z in points]
    demands = [abs(1 + z) ** decay for z in points]
    emphasis = [mpf(1)] * SAMPLES
    denominators = [(SPREAD + z) ** degree for z in points]
    for round_number in range(ROUNDS):
        rows = []
        for z, f, demand, stress, last in zip(
            points, targets, demands, emphasis, denominators, strict=True
        ):
            powers = [z**k * demand * mp.sqrt(stress) / abs(last) for k in range(degree + 1)]
            row = powers[:-1] + [-f * power for power in powers]
            rows += [[Decimal(str(entry.real)) for entry in row]]
            rows += [[Decimal(str(entry.imag)) for entry in row]]
        solution = [*solve([row[:-1] for row in rows], [-row[-1] for row in rows]), ONE]
        p, q = ([mpf(str(c)) for c in part] for part in (solution[:degree], solution[degree:]))
        denominators = [at(q, z) for z in points]
        errors = [
            abs(at(p, z) / below - f) * demand
            for z, below, f, demand in zip(points, denominators, targets, demands, strict=True)
        ]
        if round_number >= PLAIN_ROUNDS:
            worst = max(errors)
            emphasis = [stress * e / worst for stress, e in zip(emphasis, errors, strict=True)]
    return p, q, max(errors)


def table(name: str, pairs: int, decay: int) -> str:
    """One fit, as an array of PolePair."""
    numerator, denominator, error = ratio_fit(2 * pairs, decay)
    slope = [k * c for k, c in enumerate(denominator)][1:]
    companion = mp.matrix(2 * pairs)
    for k in range(2 * pairs):
        companion[k, 2 * pairs - 1] = -denominator[k]
        if k > 0:
            companion[k, k - 1] = 1
    roots = sorted(mp.eig(companion, right=False), key=lambda root: root.imag)[:pairs]
    if any(root.real >= 0 or root.imag > -1e-3 for root in roots):
        raise ValueError(f"the poles of {name} are not pairs in the left half-plane")
    text = f"\n// The error is at most {mp.nstr(error, 2)}/|1 + Z|^{decay}.\n"
    text += f"inline constexpr PolePair {name}[] = {{\n"
    for root in roots:
        p, b = -root, at(numerator, root) / at(slope, root)
        fields = (
            abs(p) ** 2,
            2 * p.real,
            4 * p.real**2,
            2 * b.real,
            (b.conjugate() * p).real / b.real,
            (b.conjugate() * p * p).real / b.real,
        )
        texts = [float(field).hex() for field in fields]
        text += f"    {{{', '.join(texts[:3])},\n     {', '.join(texts[3:])}}},\n"
    return text + "};\n"


def hermite_table() -> str:
    """The positive half of a Gauss-Hermite rule, by Golub and Welsch's method."""
    size = 2 * HERMITE_NODES
    jacobi = mp.matrix(size)
    for k in range(1, size):
        jacobi[k, k - 1] = jacobi[k - 1, k] = mp.sqrt(mpf(k) / 2)
    nodes, vectors = mp.eigsy(jacobi)
    text = "\ninline constexpr HermiteNode hermite_nodes[] = {\n"
    for k in range(HERMITE_NODES, size):
        square, weight = float(nodes[k] ** 2), float(2 * vectors[0, k] ** 2)
        text += f"    {{{square.hex()}, {weight.hex()}}},\n"
    return text + "};\n"


def source() -> str:
    """The text of hartmann_tran.hpp."""
    with mp.workdps(DIGITS), localcontext(prec=DIGITS):
        tables = "".join(table(*fit) for fit in FITS) + hermite_table()
    return header(tables.lstrip(), include="kernels/lines/hartmann_tran/pole_pair.hpp")
