"""simdvoigt.jax.add_lines, against SciPy's sums and their differences, however transformed."""

from functools import partial

import astropy.units as u
import jax
import jax.numpy as jnp
import numpy as np
import pytest
from jax.sharding import AxisType, NamedSharding
from jax.sharding import PartitionSpec as P
from numpy.testing import assert_allclose, assert_array_equal
from scipy_lines import FIELDS, GRID, assert_jvp, assert_sum, assert_vjp, random_lines
from test_jax_devices import set_mesh

import simdvoigt
from simdvoigt import _core, _jax_plans
from simdvoigt.jax import add_lines

jax.config.update("jax_enable_x64", True)

LINES = random_lines((12,))
WEIGHTS = np.random.default_rng(3).normal(size=(4, GRID.size))
KELVIN = np.array([200.0, 250, 300, 350])


def total(lines, grid=GRID, **options):
    return add_lines(grid, **lines, **options)


def state(kelvin, abundance=1.0):
    """The lines at some temperatures, in JAX's arrays or NumPy's."""
    ratio = kelvin[..., None] / 296
    return LINES | {
        "strength": LINES["strength"] * abundance / ratio,
        "doppler_hwhm": LINES["doppler_hwhm"] * ratio**0.5,
        "lorentz_hwhm": LINES["lorentz_hwhm"] * ratio**-0.7,
    }


def misfit(kelvin, abundance, weights=WEIGHTS, grid=GRID):
    return (weights * total(state(kelvin, abundance), grid)).sum()


def assert_same(got, expected):
    """Within the bound, since a layer or a piece of the grid alone may be summed in another way."""
    for a, b in zip(jax.tree.leaves(got), jax.tree.leaves(expected), strict=True):
        assert_allclose(a, b, atol=2e-5 * abs(b).max(), rtol=0, strict=True)


@pytest.mark.parametrize("options", [{}, {"bins": True, "cutoff": 2, "subtract_pedestal": True}])
def test_values_have_the_plans_bits(options):
    expected = simdvoigt.LineSum(GRID, **options).add(LINES)
    for function in (partial(total, **options), jax.jit(partial(total, **options))):
        assert_array_equal(np.array(function(LINES)), expected, strict=True)
        assert_array_equal(function(LINES, jnp.asarray(GRID)), expected)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_any_number_of_axes_broadcast(dtype):
    lines = random_lines((2, 3, 12))
    lines["center"], lines["doppler_hwhm"] = lines["center"][0, 0], np.array(0.02)
    lines["strength"], lines["mixing"] = lines["strength"][:, :1], lines["mixing"][0, :, :1]
    lines = {field: values.astype(dtype) for field, values in lines.items()}
    cutoff, weights = np.linspace(1, 9, 12), WEIGHTS[:3] * [[[1]], [[-2]]]
    steps = jax.tree.map(np.cos, lines)

    function, windowed = partial(total, cutoff=cutoff), lines | {"cutoff": cutoff}
    spectra, change = jax.jvp(function, (lines,), (steps,))
    assert_sum(np.array(spectra), GRID, windowed)
    assert_jvp(np.array(change), GRID, windowed, steps)
    gradients = jax.jit(jax.grad(lambda lines: (weights * function(lines)).sum()))(lines)
    assert {gradient.dtype for gradient in gradients.values()} == {np.dtype(dtype)}
    assert_vjp(jax.tree.map(np.array, gradients), GRID, windowed, weights)


@pytest.mark.parametrize("jacobian", [jax.jacfwd, jax.jacrev])
def test_whole_jacobians(jacobian):
    grid = GRID[::40]
    columns = jax.jit(jacobian(partial(total, grid=grid)))(LINES)
    for field in FIELDS:
        lines = LINES | {field: np.tile(LINES[field], (12, 1))}
        assert_jvp(np.array(columns[field]).T, grid, lines, {field: np.eye(12)})


def test_the_gradient_in_temperatures_is_the_slope_of_the_precise_sum():
    plan, lines = simdvoigt.LineSum(GRID, accuracy="precise"), state(KELVIN)
    above, below = (state(KELVIN + step) for step in (1e-3, -1e-3))
    steps = {field: (above[field] - below[field]) / 2e-3 for field in lines}
    expected = (WEIGHTS * plan.jvp(lines, steps)).sum(axis=1)
    assert_same(jax.grad(misfit)(KELVIN, 1.0), expected)


def by_vmap(kelvin, abundance):
    return jax.vmap(misfit, (0, None, 0))(kelvin, abundance, WEIGHTS).sum()


def by_vmaps_over_last_axes(kelvin, abundance):
    spectra = jax.vmap(jax.vmap(total, 1), 1)(
        jax.tree.map(
            lambda a: jnp.broadcast_to(a, (4, 12)).T.reshape(12, 2, 2), state(kelvin, abundance)
        )
    )
    return (WEIGHTS * spectra.reshape(4, -1)).sum()


def by_scan(kelvin, abundance):
    @jax.checkpoint
    def add_layer(so_far, layer):
        return so_far + misfit(layer[0], abundance, layer[1]), None

    return jax.lax.scan(add_layer, 0.0, (kelvin, WEIGHTS))[0]


def by_pieces_of_the_grid(kelvin, abundance):
    pieces = WEIGHTS.reshape(4, 3, -1), GRID.reshape(3, -1)
    layer = jax.vmap(misfit, (None, None, 0, 0))
    return jax.vmap(layer, (0, None, 0, None))(kelvin, abundance, *pieces).sum()


def derivatives(function):
    modes = jax.value_and_grad(function, (0, 1)), jax.jacfwd(function, (0, 1))
    return jax.jit(lambda *arguments: [mode(*arguments) for mode in modes])


@pytest.mark.parametrize("way", [by_vmap, by_vmaps_over_last_axes, by_scan, by_pieces_of_the_grid])
def test_layers_one_by_one(way):
    assert_same(derivatives(way)(KELVIN, 2.0), derivatives(misfit)(KELVIN, 2.0))


def test_vmap_of_a_gradient():
    slopes = jax.vmap(jax.grad(misfit), (0, None, 0))(KELVIN, 2.0, WEIGHTS)
    assert_same(slopes, jax.grad(misfit)(KELVIN, 2.0))


@pytest.mark.parametrize("kind", [AxisType.Auto, AxisType.Explicit], ids=["auto", "explicit"])
@pytest.mark.parametrize("way", ["shard_map", "unchecked shard_map", "sharded", "sharded vmap"])
def test_on_several_devices(kind, way):
    mesh = jax.make_mesh((2, 2), ("layers", "points"), axis_types=(kind, kind))
    arguments = KELVIN, np.float64(2), WEIGHTS[:, 1:], GRID[1:]
    specs = P("layers"), P(), P("layers", "points"), P("points")
    if "shard_map" in way:
        whole = jax.shard_map(
            lambda *arguments: jax.lax.psum(misfit(*arguments), mesh.axis_names),
            mesh=mesh,
            in_specs=specs,
            out_specs=P(),
            check_vma=way == "shard_map",
        )
    elif way == "sharded":
        whole = misfit
    else:

        def whole(*arguments):
            return jax.vmap(misfit, (0, None, 0, None))(*arguments).sum()

    placed = jax.device_put(arguments, tuple(NamedSharding(mesh, spec) for spec in specs))
    with set_mesh(mesh):
        got = derivatives(whole)(*placed)
    assert_same(got, derivatives(misfit)(*arguments))


def test_a_gauss_newton_product_and_the_transpose_of_a_vjp():
    def spectra(kelvin):
        return total(state(kelvin))

    _, forward = jax.linearize(spectra, KELVIN)
    _, backward = jax.vjp(spectra, KELVIN)
    change = forward(np.ones(4))
    assert_same(jax.linear_transpose(backward, WEIGHTS)((np.ones(4),))[0], change)
    assert_same(jax.grad(lambda step: (forward(step) ** 2).sum() / 2)(np.ones(4)), backward(change))


def test_a_window_that_follows_the_width_stays_put():
    def spectrum(lorentz):
        return total(LINES | {"lorentz_hwhm": lorentz}, cutoff=20 * lorentz)

    change = jax.jvp(spectrum, (LINES["lorentz_hwhm"],), (np.ones(12),))[1]
    windowed = LINES | {"cutoff": 20 * LINES["lorentz_hwhm"]}
    assert_jvp(np.array(change), GRID, windowed, {"lorentz_hwhm": 1})


@pytest.mark.parametrize("bins", [False, True])
def test_a_branch_that_only_some_of_a_batch_take(bins):
    def warm(kelvin):
        return total(state(kelvin), jax.lax.stop_gradient(GRID * kelvin / 296), bins=bins).var()

    def either(kelvin):
        return jax.lax.cond(kelvin > 275, warm, jnp.zeros_like, kelvin)

    expected = np.where(KELVIN > 275, jax.vmap(jax.grad(warm))(KELVIN), 0)
    assert_same(jax.vmap(jax.grad(either))(KELVIN), expected)


@pytest.mark.parametrize("outer", [jax.grad, jax.jacfwd])
@pytest.mark.parametrize("inner", [jax.grad, jax.jacfwd])
def test_second_derivatives_are_refused(outer, inner):
    with pytest.raises(NotImplementedError, match="second derivatives are not offered"):
        outer(inner(lambda kelvin: misfit(kelvin, 1.0)))(jnp.array(250.0))


def test_the_grid_has_no_derivative():
    with pytest.raises(NotImplementedError, match="the grid has no derivative"):
        jax.grad(lambda shift: total(LINES, GRID + shift).sum())(0.0)


def test_doubles_keep_their_bits_where_jax_has_none(python):
    code = """
        import jax, jax.numpy as jnp, numpy as np
        from scipy.special import voigt_profile
        from simdvoigt.jax import add_lines

        center = np.array([20000.0004, 20000.0107])
        grid = np.linspace(19999.99, 20000.02, 31)
        shapes = voigt_profile(grid[:, None] - center, 2**-9 / np.sqrt(np.log(4)), 2**-10)

        def spectra(strength, center=center):
            return add_lines(grid, center, strength, 2**-9, jnp.float32(2**-10))

        for result, expected in [
            (jax.jit(jax.vmap(spectra))(jnp.eye(2)), shapes.T),
            (jax.jit(jax.jacrev(spectra))(jnp.ones(2)), shapes),
            (spectra(1, 20000.0004), shapes[:, 0]),
        ]:
            assert result.dtype == np.float32
            print(abs(np.array(result) / expected - 1).max())
    """
    assert np.all(np.array(python(code).split(), float) < [2.1e-6, 1e-4, 2.1e-6])


def test_the_result_has_the_widest_type():
    single = jnp.ones(2, jnp.float32)
    assert add_lines(single, single, 1, 1.0, single.astype(jnp.bfloat16)).dtype == np.float32
    assert add_lines([0.0, 1], single, 1, 1, 1).dtype == np.float64
    assert add_lines(jnp.arange(3), [single[0], 2], jnp.ones((0, 1), int), 1, 1).shape == (0, 3)


def test_plans_are_reused_and_few_are_kept(monkeypatch):
    made, make_plan = [], _core.make_plan
    monkeypatch.setattr(_core, "make_plan", lambda *given: made.append(1) or make_plan(*given))
    for _ in range(3):
        jax.block_until_ready(jax.grad(misfit)(KELVIN, 1.0, WEIGHTS, GRID + 0.125))
    assert len(made) == 1
    for shift in range(20):
        assert_sum(np.array(total(LINES, GRID + shift / 16)), GRID + shift / 16, LINES)
    assert len(_jax_plans.idle) == _jax_plans.MOST_IDLE_PLANS


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"grid": [1, 3, 2]}, ValueError, r"grid\[2\] = 2 follows 3"),
        ({"grid": jnp.ones((2, 2))}, ValueError, r"grid has shape \(2, 2\)"),
        ({"strength": jnp.ones(5)}, ValueError, r"center has \(12,\), strength has \(5,\)"),
        ({"mixing": 1j}, ValueError, "mixing has dtype complex128"),
        ({"center": LINES["center"] * u.nm}, ValueError, "center has a unit"),
        ({"cutoff": -1, "grid": jnp.ones(2)}, ValueError, "cutoff = -1 is negative"),
        ({"threads": "2"}, TypeError, "threads = '2'"),
        ({"gamma2": 0.1}, TypeError, "unexpected keyword argument 'gamma2'"),
        ({"lorentz_hwhm": -1}, jax.errors.JaxRuntimeError, r"lines\[0\].lorentz_hwhm = -1"),
    ],
)
def test_misuse_is_named(change, error, message):
    with pytest.raises(error, match=message):
        add_lines(**{"grid": GRID, **LINES, **change}).block_until_ready()
