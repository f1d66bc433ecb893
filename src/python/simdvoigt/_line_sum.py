"""A plan for sums on one grid, and for their derivatives."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias, Unpack

from numpy.typing import ArrayLike

from . import _core, _sum_calls
from ._sum_arguments import (
    FIELDS,
    MOVING_FIELDS,
    REQUIRED_FIELDS,
    Array,
    Columns,
    MisuseError,
    Shape,
    WrongTypeError,
    check_names,
    grid_array,
    line_columns,
    named_columns,
    point_count,
    real_array,
    step_columns,
)
from ._sum_options import (
    CommonOptions,
    Progress,
    checked_progress,
    core_options,
    flag,
    with_defaults,
)
from ._units import Units, split_unit, strip_units

Fields: TypeAlias = Mapping[str, ArrayLike]


class PlanOptions(CommonOptions, total=False):
    cutoff: float | None
    threshold: float


class LineSum:
    """A plan for many sums of lines on one grid, and for their derivatives.

    It copies and checks its grid once, and keeps its memory, so a call costs in proportion to its
    lines and to the part of the grid that they reach. A second thread waits its turn. A plan can be
    pickled. Units, Ctrl-C, the errors and the bits are those of `add_lines`.

    Each method takes `lines`, a dict with "center", "strength", "doppler_hwhm" and "lorentz_hwhm",
    and any of "mixing", "gamma2", "delta2", "narrowing", "cutoff" and "threshold". They broadcast
    to (lines,) or (layers, lines). A method's `progress` takes the place of the plan's.

    Parameters
    ----------
    grid : array_like
        Finite points that rise or fall, or with `bins` the edges, as in `add_lines_binned`.
    bins : bool
        Give the mean over each bin.
    **options
        Those of `add_lines`. Here `cutoff` and `threshold` are single numbers, which hold for
        `lines` that have none of their own.
    """

    def __init__(self, grid: ArrayLike, bins: bool = False, **options: Unpack[PlanOptions]) -> None:
        self._options = with_defaults("LineSum", options)
        try:
            self._bins = flag("bins", bins)
            self._grid_name = name = "edges" if self._bins else "grid"
            self._progress = checked_progress(self._options["progress"])
            windows = {key: self._options[key] for key in ("cutoff", "cutoff_halfwidths")}
            bare, _ = strip_units(name, {name: grid, **windows})
            self._unit = split_unit(name, grid)[1]
            # The threshold's unit is the result's, which only a call can tell.
            bare["threshold"], threshold_unit = split_unit("threshold", self._options["threshold"])
            setting = grid_array(name, bare[name]), self._bins, core_options(self._options | bare)
        except MisuseError as complaint:
            raise complaint.of("LineSum") from None
        self._plan = _core.make_plan("LineSum", setting)
        self._points = point_count(setting[0].size, self._bins)
        self._is_bare = self._unit is None and threshold_unit is None

    def add(
        self, lines: Fields, spectrum: Array | None = None, *, progress: Progress | None = None
    ) -> Array:
        """The sum of the lines: (points,), or (layers, points) if any column has two dimensions.

        It is added to `spectrum`, if that is given. A sum that is stopped leaves it unchanged.
        """
        name = "LineSum.add"
        if self._is_bare and progress is None:
            sums = _core.add_to_spectrum(name, self._plan, lines, None, spectrum, self._progress)
            if sums is not None:
                return sums
        try:
            progress = self._reporter(progress)
            columns, shape, _, units = self._read(lines, {"spectrum": spectrum})
            if spectrum is None:
                sums = _sum_calls.add(name, self._plan, columns, None, None, progress)
                return sums if units is None else sums << units.result
            _sum_calls.add_to_any(
                name, self._plan, columns, shape, self._points, spectrum, progress
            )
        except MisuseError as complaint:
            raise complaint.of(name) from None
        return spectrum

    def jvp(self, lines: Fields, steps: Fields, *, progress: Progress | None = None) -> Array:
        """The change of the sum, to first order, for these steps in the lines' fields.

        `steps` has any of "center", "strength", "doppler_hwhm", "lorentz_hwhm" and "mixing". They
        broadcast against the lines, and a missing field does not move. The ends of the windows stay
        where they are, and no threshold is used. Speed dependence and narrowing are refused.
        """
        name = "LineSum.jvp"
        if self._is_bare and progress is None and steps is not None:
            change = _core.add_to_spectrum(name, self._plan, lines, steps, None, self._progress)
            if change is not None:
                return change
        try:
            progress = self._reporter(progress)
            given = named_columns("steps", steps, MOVING_FIELDS)
            named = {f"steps.{field}": step for field, step in given.items()}
            columns, shape, bare, units = self._read(lines, named)
            moves = step_columns({field: bare[f"steps.{field}"] for field in given}, shape)
        except MisuseError as complaint:
            raise complaint.of(name) from None
        change = _sum_calls.add(name, self._plan, columns, moves, None, progress)
        return change if units is None else change << units.result

    def vjp(
        self,
        lines: Fields,
        weights: ArrayLike,
        wrt: str | Iterable[str] | None = None,
        *,
        progress: Progress | None = None,
    ) -> dict[str, Array]:
        """The gradient of Σ weights·sum in the fields `wrt`, each in the shape of its column.

        `weights` has the shape of the sum. By default `wrt` is each field that `jvp` can move and
        that `lines` has. The conventions are those of `jvp`.
        """
        name = "LineSum.vjp"
        try:
            progress = self._reporter(progress)
            columns, shape, bare, units = self._read(lines, {"weights": weights})
            wanted = wanted_fields(wrt, columns)
            array = real_array("weights", bare["weights"], 2)
            if array.shape != (needed := (*shape[:-1], self._points)):
                raise MisuseError(f"weights has shape {array.shape}, but needs {needed}")
        except MisuseError as complaint:
            raise complaint.of(name) from None
        shapes = {field: columns[field].shape if field in columns else () for field in wanted}
        found = _sum_calls.gradients(name, self._plan, columns, array, shapes, progress)
        return found if units is None else {key: units.gradient(key, found[key]) for key in found}

    def __getstate__(self) -> tuple[Any, bool, dict[str, Any]]:
        grid = _core.grid_of_plan(self._plan)
        return grid if self._unit is None else grid << self._unit, self._bins, self._options

    def __setstate__(self, state: tuple[Any, bool, dict[str, Any]]) -> None:
        grid, bins, options = state
        LineSum.__init__(self, grid, bins, **options)

    def __repr__(self) -> str:
        return f"<simdvoigt.LineSum of {self._points} {'bins' if self._bins else 'points'}>"

    def _reporter(self, progress: Progress | None) -> Progress | None:
        return self._progress if progress is None else checked_progress(progress)

    def _read(
        self, lines: Fields, others: dict[str, Any]
    ) -> tuple[Columns, Shape, dict[str, Any], Units | None]:
        """The lines' columns, their shape, the other arguments without units, and the units."""
        fields = named_columns("lines", lines, FIELDS)
        if missing := [field for field in REQUIRED_FIELDS if field not in fields]:
            raise MisuseError(f"lines lacks {missing[0]!r}")
        grid = {self._grid_name: 0.0 if self._unit is None else 0.0 * self._unit}
        threshold = {"threshold": self._options["threshold"]}
        bare, units = strip_units(self._grid_name, grid | threshold | fields | others)
        names = fields if units is None else fields | threshold
        columns, shape = line_columns({field: bare[field] for field in names}, 2)
        return columns, shape, bare, units


def wanted_fields(wrt: str | Iterable[str] | None, columns: Columns) -> list[str]:
    if wrt is None:
        return [field for field in MOVING_FIELDS if field in columns]
    if not isinstance(wrt, Iterable):
        raise WrongTypeError(f"wrt = {wrt!r} is neither a field's name nor a list of them")
    names = [wrt] if isinstance(wrt, str) else list(wrt)
    check_names("wrt", names, MOVING_FIELDS)
    return names
