"""The proof can fail: each fault is planted in a copy of the headers, and refused with its box."""

import math
import shutil
import subprocess
import sys

import pytest

from proof import doubles, lemmas, model
from proof.boxes import BoxRefusal, bisect, side
from proof.headers import ROOT, Refusal, read_backends, read_tables
from proof.regions import regions

TABLES = read_tables()


@pytest.fixture
def plant(tmp_path):
    """Replaces the first occurrence of a number in a header, and reads the tables again."""
    shutil.copytree(ROOT / "kernels/tables", tmp_path / "kernels/tables")

    def planted(old, new, header="standard.hpp"):
        path = tmp_path / "kernels/tables" / header
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new, 1), encoding="utf-8")
        return read_tables(tmp_path)

    return planted


def literal(value):
    """As the tables write it."""
    significand, exponent = value.hex().split("p")
    return f"{significand.rstrip('0')}p{exponent}"


def region_of(tables, name):
    (region,) = (region for region in regions(tables) if region.name == name)
    return region


def refusal_of(proof):
    with pytest.raises(BoxRefusal) as refusal:
        list(proof)
    return refusal.value


def corner(box):
    """The (x, y) of a box's lowest corner, in either chart."""
    a, b = (float(edge.low) for edge in box)
    return (a, b) if box[0].name == "x" else (math.sqrt(a * (1 - b)), math.sqrt(a * b))


def assert_shown(tables, name, true_error):
    """The region is refused in a box where the kernel's error really is too large."""
    refusal = refusal_of(region_of(tables, name).prove(1e-6))
    assert str(refusal.box[0]) in str(refusal)
    assert true_error(tables, name, *corner(refusal.box)) > 0.99e-6
    return refusal.box


@pytest.mark.parametrize(
    ("name", "coefficient", "factor"),
    [
        ("strip", TABLES.strip.columns[0][0], 1 + 1e-6),
        ("core 1", TABLES.bands[1].columns[0][0], 1 + 1e-6),
        ("core 7", TABLES.bands[7].columns[3][2], 1 + 1e-3),
    ],
)
def test_a_wrong_coefficient_is_refused(plant, true_error, name, coefficient, factor):
    assert_shown(plant(literal(coefficient), literal(coefficient * factor)), name, true_error)


def test_a_wrong_convergent_is_refused(plant, true_error):
    assert_shown(
        plant("{21.25, 18.0}", "{21.25, 18.01}", "convergents.hpp"), "convergent 5", true_error
    )


def test_a_wrong_exponential_is_refused(plant):
    tables = plant(literal(TABLES.exp[5]), literal(TABLES.exp[5] * 1.001))
    assert refusal_of(lemmas.gaussian(tables)).box[0].name == "r"


def test_a_wrong_reciprocal_is_refused(monkeypatch):
    monkeypatch.setattr(model, "LINEAR", model.LINEAR * (1 + 1e-8))
    assert refusal_of(lemmas.reciprocal(TABLES)).box[0].name == "d"


def test_a_circle_moved_inward_is_refused(plant, true_error):
    border = TABLES.borders[2]
    s, _ = assert_shown(plant(str(border), str(0.95 * border)), "convergent 3", true_error)
    assert s.high < border


def test_a_circle_moved_outward_is_refused(plant, true_error):
    border = TABLES.borders[-1]
    assert_shown(plant(str(border), str(border + 3)), "core 4", true_error)


def test_a_moved_parabola_is_refused(plant, true_error):
    slope = TABLES.wing_slope
    assert_shown(plant(str(slope), str(0.9 * slope)), "convergent 1", true_error)


def test_a_moved_band_is_refused(plant, true_error):
    top = TABLES.bands[5].y_end
    _, y = assert_shown(plant(literal(top), literal(1.125 * top)), "core 5", true_error)
    assert y.low > top


def test_a_narrower_strip_is_refused(plant):
    tables = plant(str(TABLES.edge_offset), str(TABLES.edge_offset - 1))
    assert refusal_of(lemmas.tail(tables)).box[1].high <= TABLES.strip.y_end


def test_a_bound_below_the_measured_error_is_refused():
    # The search finds its worst error, 9.06e-7, at (658.83, 396.57).
    region = region_of(TABLES, "convergent 1")
    boxes = [(s, v) for s, v in region.first_boxes() if s.low < 658.83**2 + 396.57**2 < s.high]
    refusal_of(bisect(region.name, boxes, region.error, 9.05e-7, region.may_serve))
    assert list(bisect(region.name, boxes, region.error, 9.2e-7, region.may_serve))


@pytest.mark.parametrize("name", ["strip", "core 0", "core 12", "convergent 1", "special 2"])
def test_a_hole_in_the_cover_is_refused(name):
    region = region_of(TABLES, name)
    boxes = list(filter(region.may_serve, region.first_boxes()))
    region.check_cover(boxes)
    for i in {0, len(boxes) // 2, len(boxes) - 1}:
        with pytest.raises(BoxRefusal, match="nothing is proved") as refusal:
            region.check_cover(boxes[:i] + boxes[i + 1 :])
        for hole, missing in zip(refusal.value.box, boxes[i], strict=True):
            assert max(hole.low, missing.low) < min(hole.high, missing.high)


def test_boxes_that_stop_on_a_border_are_refused(monkeypatch):
    monkeypatch.setattr("proof.regions.MARGIN", 0)
    assert "nothing is proved" in str(refusal_of(region_of(TABLES, "convergent 4").prove(1e-6)))


def test_bands_that_end_within_the_core_are_refused(plant):
    region = region_of(plant(literal(TABLES.bands[-1].y_end), literal(6.125)), "core 12")
    with pytest.raises(BoxRefusal, match="nothing is proved") as refusal:
        region.check_cover(region.first_boxes())
    assert corner(refusal.value.box) == pytest.approx((0, 6.125))


def test_a_point_without_a_kernel_is_refused(monkeypatch):
    def without_a_band(tables, place):
        return (name for name in model.kernels_at(tables, place) if name != "core 3")

    monkeypatch.setattr(lemmas, "kernels_at", without_a_band)
    with pytest.raises(Refusal, match="has one kernel"):
        lemmas.check_borders(TABLES)


def test_one_ulp_in_a_coefficient_outdates_the_table_of_bits(plant):
    coefficient = TABLES.bands[7].columns[0][0]
    assert not doubles.is_current(
        plant(literal(coefficient), literal(math.nextafter(coefficient, 9)))
    )


def test_the_table_of_bits_reaches_every_kernel():
    arithmetic = doubles.Doubles(TABLES, read_backends()["scalar"])
    rows = doubles.rows(TABLES)
    reached = {arithmetic.kernel_at(model.from_bits(x), y) for y, xs in rows for x in xs}
    assert reached == {region.name for region in regions(TABLES)}


@pytest.mark.parametrize("new", ["wing_slope = 2 *", "wing_slopes ="])
def test_a_header_that_cannot_be_read_is_refused(plant, new):
    with pytest.raises(Refusal, match="`wing_slope`"):
        plant("wing_slope =", new)


def test_a_box_that_is_no_number_is_refused():
    region = region_of(TABLES, "convergent 2")
    with pytest.raises(Refusal, match="are numbers"):
        region.may_serve((side("s", 1e4, 1e5), side("y²/s", -1, 1)))


def test_the_command_fails_with_the_box():
    command = [sys.executable, "-m", "proof", "--bound=1e-9"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 1
    assert "Not proved" in result.stderr
    assert "in the box" in result.stderr
    assert "Proved" not in result.stdout
