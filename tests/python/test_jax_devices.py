"""simdvoigt.jax on several CPU devices, against the same calculation on one."""

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from jax.sharding import AxisType, NamedSharding
from jax.sharding import PartitionSpec as P
from numpy.testing import assert_allclose
from scipy import special

from simdvoigt.jax import voigt, voigt_profile, wofz

jax.config.update("jax_enable_x64", True)

set_mesh = getattr(jax, "set_mesh", None) or jax.sharding.use_mesh  # its name in JAX 0.7.0

X, WIDTHS = np.linspace(-1, 9, 8), np.array([[0.5], [2.0]])
PARAMETERS = np.array([2.0, 0.9])
MODELS = {
    "voigt": lambda p, x, width: p[0] * voigt(x - p[1], width * p[1]),
    "profile": lambda p, x, width: p[0] * voigt_profile(x, p[1], width),
    "wofz": lambda p, x, width: p[0] * wofz(x + 1j * width * p[1]).imag,
}


def misfit_of(model):
    return lambda p, x, width: ((MODELS[model](p, x, width) - 1) ** 2).sum()


@pytest.fixture(params=[AxisType.Auto, AxisType.Explicit], ids=["auto", "explicit"])
def mesh(request):
    return jax.make_mesh((2, 2), ("layers", "points"), axis_types=(request.param,) * 2)


def place(mesh, array, *axes):
    return jax.device_put(array, NamedSharding(mesh, P(*axes)))


def derivatives(function):
    """The value, and the derivatives by each mode, in the first two arguments."""
    first = jax.value_and_grad(function, (0, 1)), jax.jacfwd(function), jax.hessian(function)
    return jax.jit(lambda *arguments: [each(*arguments) for each in first])


def assert_same(got, expected):
    for a, b in zip(jax.tree.leaves(got), jax.tree.leaves(expected), strict=True):
        assert_allclose(a, b, rtol=1e-12)


# The terms of the gradient in σ nearly cancel, which magnifies the error of the values.
@pytest.mark.parametrize(
    ("index", "accuracy", "error"),
    [(0, "standard", 2e-6), (0, "precise", 1e-9), (1, "precise", 1e-7)],
)
def test_a_gradient_under_shard_map_is_scipys(index, accuracy, error):
    mesh = jax.make_mesh((2,), ("points",), axis_types=(AxisType.Auto,))

    def part(a, sigma, x):
        profile = voigt_profile(x, sigma, 0.5, accuracy=accuracy)
        return jax.lax.psum(((a * profile - 1) ** 2).sum(), "points")

    def scipys(a, sigma):
        return ((a * special.voigt_profile(X, sigma, 0.5) - 1) ** 2).sum()

    whole = jax.shard_map(part, mesh=mesh, in_specs=(P(), P(), P("points")), out_specs=P())
    at, step = np.array([2.0, 1.0]), 1e-5 * np.eye(2)[index]
    expected = (scipys(*(at + step)) - scipys(*(at - step))) / 2e-5
    assert_allclose(jax.grad(whole, index)(*at, X), expected, rtol=error)


@pytest.mark.parametrize(("model", "check_vma"), [*((m, True) for m in MODELS), ("voigt", False)])
def test_shard_map_with_arguments_that_vary_along_different_axes(mesh, model, check_vma):
    misfit = misfit_of(model)
    whole = jax.shard_map(
        lambda *arguments: jax.lax.psum(misfit(*arguments), mesh.axis_names),
        mesh=mesh,
        in_specs=(P(), P("points"), P("layers")),
        out_specs=P(),
        check_vma=check_vma,
    )
    with set_mesh(mesh):
        got = derivatives(whole)(
            PARAMETERS, place(mesh, X, "points"), place(mesh, WIDTHS, "layers")
        )
    assert_same(got, derivatives(misfit)(PARAMETERS, X, WIDTHS))


def test_shard_map_refuses_to_take_varying_results_for_equal_ones(mesh):
    def run(function, out_specs):
        whole = jax.shard_map(function, mesh=mesh, in_specs=P("points"), out_specs=out_specs)
        return whole(place(mesh, X, "points"))

    assert_same(run(lambda x: voigt(x, 0.5), P("points")), voigt(X, 0.5))
    with pytest.raises(ValueError, match="out_specs"):
        run(lambda x: voigt(x, 0.5), P())


def test_a_scan_and_a_vmap_under_shard_map(mesh):
    def lines(widths, x):
        def add_line(total, width):
            return total + jax.vmap(voigt_profile, (0, None, None))(x, width, 0.5), None

        return (jax.lax.scan(add_line, jnp.zeros_like(x), widths)[0] ** 2).sum()

    whole = jax.shard_map(
        lambda *arguments: jax.lax.psum(lines(*arguments), "points"),
        mesh=mesh,
        in_specs=(P(), P("points")),
        out_specs=P(),
    )
    with set_mesh(mesh):
        got = jax.jit(jax.grad(whole, (0, 1)))(PARAMETERS, place(mesh, X, "points"))
    assert_same(got, jax.grad(lines, (0, 1))(PARAMETERS, X))


@pytest.mark.parametrize(("model", "mapped"), [*((m, False) for m in MODELS), ("voigt", True)])
def test_sharded_arrays(mesh, model, mapped):
    misfit = misfit_of(model)

    def by_layer(p, x, widths):
        return jax.vmap(misfit, (None, None, 0))(p, x, widths).sum()

    with set_mesh(mesh):
        got = derivatives(by_layer if mapped else misfit)(
            PARAMETERS, place(mesh, X, "points"), place(mesh, WIDTHS, "layers")
        )
    assert_same(got, derivatives(misfit)(PARAMETERS, X, WIDTHS))


def test_sharded_arrays_outside_jit(mesh):
    x = place(mesh, X, "points")
    assert_same(voigt_profile(x, 1, 0.5), voigt_profile(X, 1, 0.5))
    slope = jax.grad(lambda sigma, x: voigt_profile(x, sigma, 0.5).sum())
    with set_mesh(mesh):
        got = slope(1.0, x)
    assert_same(got, slope(1.0, X))


def test_pmap():
    slopes = jax.grad(lambda x: voigt_profile(x, 1, 0.5).sum())
    assert_same(jax.pmap(slopes)(X.reshape(4, 2)), slopes(X.reshape(4, 2)))
