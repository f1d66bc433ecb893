"""simdvoigt.jax: its values against the ufuncs', and its derivatives against mpmath's."""

import jax
import jax.export
import jax.numpy as jnp
import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import simdvoigt
from simdvoigt.jax import voigt, voigt_profile, wofz

jax.config.update("jax_enable_x64", True)

ROUNDING = {"f": 1e-6, "d": 0}  # what float32 adds to a bound
PROFILE_GRADIENT = jax.jit(jax.vmap(jax.grad(voigt_profile, (0, 1, 2))))
PROFILE_HESSIAN = jax.jit(jax.vmap(jax.hessian(voigt_profile, (0, 1, 2))))


@pytest.fixture(scope="module")
def points():
    """x and y that float32 holds exactly: the plane, the series' border, and Gaussian tails."""
    rng = np.random.default_rng(9)
    plane = rng.choice([-1, 1], 120) * 10 ** rng.uniform(-2, 4, 120) + 1j * np.geomspace(
        1e-8, 1e3, 120
    )
    border = rng.uniform(5.5, 8.5, 80) * np.exp(1j * np.geomspace(1e-14, np.pi / 2, 80))
    z = np.concatenate([plane, border, [0, 3, 6.2, 6.5, 8.2, 1j, 900j]]).astype("F")
    return z.real.astype(float), z.imag.astype(float)


def exact_derivatives(z):
    """Rows of w and its first four derivatives. The digits outlast the recurrence's losses."""
    rows = []
    with mpmath.workdps(120):
        for at in map(mpmath.mpc, z):
            w = [mpmath.exp(-at * at) * mpmath.erfc(-1j * at)]
            w.append(2j / mpmath.sqrt(mpmath.pi) - 2 * at * w[0])
            for n in (1, 2, 3):
                w.append(-2 * at * w[n] - 2 * n * w[n - 1])
            rows.append(w)
    return np.array(rows, complex).T


def assert_within(result, expected, size, error):
    assert np.max(abs(np.array(result) - expected) / size) <= error


@pytest.mark.parametrize("code", "fd")
@pytest.mark.parametrize("accuracy", ["standard", "precise"])
def test_values_have_the_ufuncs_bits(code, accuracy):
    tier = simdvoigt.precise if accuracy == "precise" else simdvoigt
    x, y = np.linspace(-30, 30, 101, dtype=code), np.array([[0], [0.5], [-1]], code)
    for function, arguments in [(voigt, (x, y)), (voigt_profile, (x, 2, y)), (wofz, (x + 1j * y,))]:
        expected = getattr(tier, function.__name__)(*arguments)
        for call in (function, jax.jit(function, static_argnames="accuracy")):
            result = call(*arguments, accuracy=accuracy)
            # JAX flushes subnormal numbers to zero.
            assert_allclose(np.array(result), expected, 0, np.finfo(code).tiny, strict=True)


def test_other_types_are_promoted_or_refused():
    assert voigt(1, 2).dtype == np.float64
    assert voigt(jnp.ones(2, jnp.float16), 1).dtype == np.float32
    assert wofz(jnp.ones(2, jnp.float32)).dtype == np.complex64
    with pytest.raises(TypeError, match="real arguments"):
        voigt(1j, 1)
    with pytest.raises(ValueError, match="accuracy = 'exact'"):
        wofz(1, accuracy="exact")


def test_vmap_over_any_arguments():
    x, sigma, gamma = np.linspace(-5, 5, 7), np.array([1.0, 2, 3]), np.array([0.1, 0.2])
    inner = jax.vmap(voigt_profile, (None, 0, None))
    table = jax.jit(jax.vmap(inner, (None, None, 0), out_axes=2))(x, sigma, gamma)
    assert_array_equal(table, simdvoigt.voigt_profile(x[:, None], sigma[:, None, None], gamma))
    assert voigt(jnp.zeros((0, 3)), 1.0).shape == (0, 3)


@pytest.mark.parametrize("code", "fd")
@pytest.mark.parametrize("differentiate", [jax.grad, jax.jacfwd])
def test_the_slopes_of_v_are_those_of_voigt_gradient(points, code, differentiate):
    x, y = np.array(points, code)
    slopes = jax.jit(jax.vmap(differentiate(voigt, (0, 1))))(x, y)
    assert_array_equal(np.array(slopes), np.array(simdvoigt.voigt_gradient(x, y)[1:]), strict=True)


@pytest.mark.parametrize("code", "fd")
def test_the_hessian_of_v(points, code):
    second = exact_derivatives(points[0] + 1j * points[1])[2]
    hessian = jax.jit(jax.vmap(jax.hessian(voigt, (0, 1))))(*np.array(points, code))
    expected = [[second.real, -second.imag], [-second.imag, -second.real]]
    assert_within(hessian, expected, abs(second), 1e-9 + ROUNDING[code])


@pytest.mark.parametrize("code", "FD")
def test_derivatives_of_w_in_the_whole_plane(points, code):
    z = np.append(points[0] + 1j * points[1], [1 - 1j, -4 - 2j, 30 - 0.5j, -2j])
    first = jax.grad(wofz, holomorphic=True)
    results = [
        jax.jit(jax.vmap(f))(z.astype(code)) for f in (first, jax.jacfwd(first, holomorphic=True))
    ]
    for result, exact, error in zip(
        results, exact_derivatives(z)[1:], [1.5e-5, 1e-9], strict=False
    ):
        assert_within(result, exact, abs(exact), error + ROUNDING[code.lower()])


@pytest.mark.parametrize("code", "fd")
@pytest.mark.parametrize("sigma", [2.0**-20, 1.0, 2.0**10])
def test_derivatives_of_the_profile(points, code, sigma):
    x, gamma = (np.array(points) * sigma * np.sqrt(2)).astype(code)
    unit, arguments = sigma * np.sqrt(2), (x, np.full_like(x, sigma), gamma)
    w = exact_derivatives(
        [mpmath.mpc(a, b) / unit for a, b in zip(x.tolist(), gamma.tolist(), strict=True)]
    )
    _, f1, f2, f3, f4 = (row / (np.sqrt(np.pi) * unit ** (n + 1)) for n, row in enumerate(w))

    gradient = PROFILE_GRADIENT(*arguments)
    error = 1e-9 + ROUNDING[code]
    assert_within(gradient[1], sigma * f2.real, sigma * abs(f2), error)
    assert_within(gradient[2], -f1.imag, abs(f1), error)
    # In a wing the real parts are far below the imaginary ones, and must not drown in them.
    wing = abs(x) > 4 * np.maximum(sigma, gamma)
    tiny = np.finfo(code).tiny / min(sigma, 1) ** 2
    assert_allclose(gradient[0], f1.real, rtol=error, atol=tiny)
    assert_allclose(gradient[1][wing], sigma * f2.real[wing], rtol=10 * error, atol=tiny)

    hessian = PROFILE_HESSIAN(*arguments)
    expected = np.array(
        [
            [f2, sigma * f3, 1j * f2],
            [sigma * f3, f2 + sigma**2 * f4, 1j * sigma * f3],
            [1j * f2, 1j * sigma * f3, -f2],
        ]
    )
    size = abs(expected)
    size[1, 1] = abs(f2) + sigma**2 * abs(f4)
    assert_within(hessian, expected.real, size, 1e-6 + ROUNDING[code])


def test_float32_slopes_of_a_line_in_metres():
    gradient = jax.grad(voigt_profile, (0, 1, 2))
    line = np.float32([2e-14, 1e-14, 3e-15])
    assert_allclose(gradient(*line), gradient(*line.astype(float)), rtol=1e-6)


def test_the_slopes_of_a_lorentzian():
    gradient = jax.grad(voigt_profile, (0, 1, 2))(2.0, 0.0, 1.0)
    assert_allclose(gradient, np.array([-4, 0, 3]) / (25 * np.pi), rtol=1e-14)


def test_a_negative_width_gives_nan_slopes():
    assert np.isnan(jax.grad(voigt_profile, (0, 1, 2))(1.0, 1.0, -1.0)).all()
    assert np.isnan(jax.hessian(voigt, (0, 1))(1.0, -1.0)).all()


def test_a_broadcast_width_collects_its_gradient():
    x = np.linspace(-5, 5, 11)
    total = jax.grad(lambda y: voigt(x, y).sum())(0.5)
    assert_allclose(total, simdvoigt.voigt_gradient(x, 0.5)[2].sum(), rtol=1e-12)


def test_a_checkpointed_scan_over_lines():
    x, widths = np.linspace(-5, 5, 11), np.array([0.1, 0.5, 2])

    @jax.checkpoint
    def add_line(total, y):
        return total + voigt(x, y).sum(), None

    slopes = jax.grad(lambda y: jax.lax.scan(add_line, 0.0, y)[0])(widths)
    assert_allclose(slopes, simdvoigt.voigt_gradient(x, widths[:, None])[2].sum(1), rtol=1e-12)


def test_jax_in_its_default_precision_and_in_a_block_of_double(python):
    code = """
        import jax, jax.numpy as jnp
        from simdvoigt.jax import voigt_profile

        print(jax.jit(jax.hessian(voigt_profile, 1))(1.0, 2.0, 0.5))
        enable_x64 = (jax if hasattr(jax, "enable_x64") else jax.experimental).enable_x64
        with enable_x64(True):  # A long array makes JAX call back from another thread.
            print(jax.jit(lambda x: voigt_profile(jnp.sqrt(x), 2, 0.5))(jnp.ones(10**6))[0])
    """
    second, value = map(float, python(code).split())
    assert_allclose(second, jax.hessian(voigt_profile, 1)(1.0, 2.0, 0.5), rtol=1e-5)
    assert value == simdvoigt.voigt_profile(1, 2, 0.5)


def test_a_second_derivative_through_a_scan():
    def total(widths):
        return jax.lax.scan(lambda total, y: (total + voigt(1.0, y), None), 0.0, widths)[0]

    widths = np.array([0.5, 2])
    expected = np.diag(-exact_derivatives(1 + 1j * widths)[2].real)
    assert_allclose(jax.jacfwd(jax.jacfwd(total))(widths), expected, rtol=1e-9)


def test_export_is_refused():
    with pytest.raises(NotImplementedError, match="host_callbacks"):
        jax.export.export(jax.jit(voigt))(1.0, 1.0)
