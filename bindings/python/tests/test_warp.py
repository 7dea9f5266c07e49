"""Warps, against closed forms and independently computed values."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import QUERIES, TRUTH

import spherewarp as sw
from spherewarp import Warp


@pytest.mark.parametrize(
    ("warp", "r", "q", "image"),
    [
        (Warp.from_rotation(0, 90, 90), 0, 0, [0, 0.6, 0.8]),
        (Warp.from_orthogonal([[0, 0, 1], [1, 0, 0], [0, -1, 0]]), 0, 0, [0.8, 0.6, 0]),
        (Warp.from_twist(1), 12.63669186959, 18.51046338115, [0.418024025608, 0.43041365454, 0.8]),
        (Warp.from_mobius([[2, 0], [0, 1]]), 17.08648528282, 6 * np.pi, [12 / 37, 0, 35 / 37]),
        (
            Warp.from_projective(np.diag([2, 1, 0.5])),
            51.5419979306,
            127.06480306,
            [0.948683298051, 0, 0.316227766017],
        ),
    ],
)
def test_known_roughness_and_image(warp, r, q, image):
    assert_allclose([warp.roughness(), warp.roughness("Q")], [r, q], rtol=1e-8, atol=1e-12)
    assert_allclose(warp.apply([0.6, 0, 0.8]), image, atol=1e-11)


def test_matrices_are_read_row_by_row_in_any_memory_order():
    matrix = np.asfortranarray([[2, 0.3, 0], [0, 1, 0.5], [0.1, 0, 1]])
    images = QUERIES @ matrix.T
    images /= np.linalg.norm(images, axis=1, keepdims=True)
    assert_allclose(Warp.from_projective(matrix).apply(QUERIES), images, atol=1e-14)


def test_a_mobius_map_takes_a_complex_matrix():
    def project(points):
        return (points[:, 0] + 1j * points[:, 1]) / (1 - points[:, 2])

    (a, b), (c, d) = matrix = np.asfortranarray([[1 + 0.2j, 0.3j], [0.1, 1 - 0.4j]])
    w = project(QUERIES)
    assert_allclose(project(Warp.from_mobius(matrix).apply(QUERIES)), (a * w + b) / (c * w + d))


def test_a_rotation_typed_to_four_decimals_is_made_exact():
    warp = Warp.from_orthogonal([[0.7071, -0.7071, 0], [0.7071, 0.7071, 0], [0, 0, 1]])
    matrix = warp.stages[0].parameters.reshape(3, 3)
    assert_allclose(matrix @ matrix.T, np.eye(3), atol=1e-15)


def step_along_gradient(axis, size):
    coefficients = np.zeros(6)
    coefficients["yzx".index(axis)] = size * np.sqrt(8 * np.pi / 3)
    return Warp.from_field(1, coefficients)


@pytest.mark.parametrize("lon", [0, 77])
def test_the_gradient_at_a_pole_does_not_depend_on_the_longitude(lon):
    image = step_along_gradient("x", 0.1).apply(sw.xyz_from_lonlat(lon, 90))
    assert_allclose(image, [np.sin(0.1), 0, np.cos(0.1)], atol=1e-15)


def test_a_step_that_folds_is_refused():
    with pytest.raises(sw.NotInvertibleError, match="fold"):
        step_along_gradient("z", 1.5)


def test_then_applies_its_argument_second_and_inverse_undoes():
    first = Warp.from_random(3, 2, 0.05, seed=1)
    both = first.then(TRUTH)
    assert_allclose(both.apply(QUERIES), TRUTH.apply(first.apply(QUERIES)), atol=1e-14)
    assert_allclose(both.inverse().apply(both.apply(QUERIES)), QUERIES, atol=1e-12)


def test_a_twist_is_a_shear():
    twist, place = Warp.from_twist(1), sw.xyz_from_lonlat(10, 0)
    assert_allclose(twist.jacobian(place), [[1, 1], [0, 1]], atol=1e-14)
    golden = (1 + 5**0.5) / 2
    expected = 1, golden, 1 / golden, np.degrees(np.arctan(golden)), -np.degrees(np.arctan(0.5))
    assert_allclose(twist.distortion(place), expected)
    assert sw.Distortion._fields == ("area", "major", "minor", "azimuth", "rotation")


def test_a_rotation_about_the_axis_moves_the_equator_east():
    warp = Warp.from_rotation(0, 90, 1)
    assert_allclose(warp.apply_lonlat(179.5, 0), [-179.5, 0], atol=1e-12)
    assert_allclose(warp.apply_velocity(5, 0, duration=2, radius=360), [np.pi, 0], atol=1e-12)
    score = warp.score(sw.Data.from_lonlat(0, 0, 61, 0))
    assert_allclose([score.squared_error, score.angular_error], [1, 60])


def test_stages_rebuild_the_warp():
    warp = TRUTH.then(Warp.from_mobius([[2, 1j], [0, 1]])).then(Warp.from_projective(np.tri(3)))
    assert [stage.kind for stage in warp.stages] == ["twist", "orthogonal", "mobius", "projective"]
    assert_array_equal(warp.stages[0].parameters, [0.2])
    images = Warp.from_twist(0.2).apply(QUERIES)
    for kind, parameters in warp.stages[1:]:
        images = getattr(Warp, f"from_{kind}")(parameters).apply(images)
    assert_allclose(images, warp.apply(QUERIES), atol=1e-13)
    assert repr(warp).splitlines()[:2] == ["<spherewarp.Warp>", "  stages  4"]


@pytest.mark.parametrize("make", [Warp.from_orthogonal, Warp.from_projective, Warp.from_mobius])
@pytest.mark.parametrize("matrix", [1.0, np.ones(4), np.eye(4)])
def test_a_matrix_of_the_wrong_shape_is_an_error(make, matrix):
    with pytest.raises(sw.InvalidArgumentError, match="matrix must have shape"):
        make(matrix)
