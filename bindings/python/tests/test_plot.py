"""What the pictures draw."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import spherewarp as sw
from spherewarp.plot import plot_links, plot_warp


@pytest.fixture
def ax():
    figure = Figure()
    yield figure.subplots()
    figure.draw_without_rendering()


def lines(ax):
    return ax.collections[0].get_segments()


def test_a_link_crosses_the_date_line_and_not_the_map(ax):
    plot_links(178, 0, -179, 0, ax=ax)
    assert_allclose(
        sorted((line[0, 0], line[-1, 0]) for line in lines(ax)), [(-182, -179), (178, 181)]
    )
    assert ax.get_xlim() == (-180, 180)


def test_a_view_of_the_pacific_shows_that_link_once(ax):
    plot_links([-179, np.nan], 0, 178, 0, ax=ax, extent=(150, 210, -20, 20), colors="red", lw=2)
    (line,) = lines(ax)
    assert_allclose(line[[0, -1], 0], [181, 178])
    assert_allclose(ax.collections[1].get_offsets()[0], [181, 0])
    assert_allclose(ax.collections[0].get_edgecolor(), [[1, 0, 0, 1]])


def test_a_link_follows_the_great_circle(ax):
    plot_links(-45, 45, 45, 45, ax=ax)
    assert_allclose(lines(ax)[0][:, 1].max(), np.degrees(np.arctan(2**0.5)))


def test_the_lines_are_the_images_of_the_graticule_and_never_jump(ax):
    warp = sw.Warp.from_twist(1)
    plot_warp(warp, ax=ax, shade=False)
    for line in lines(ax):
        assert abs(np.diff(line[1:-1, 0])).max() < 1
        lon, lat = warp.inverse().apply_lonlat(*line[1:-1].T)
        assert min(np.ptp(np.cos(np.radians(lon))), np.ptp(lat)) < 1e-9
    assert len(lines(ax)) >= 24 + 11
    assert not ax.images


def test_the_colour_is_the_change_of_area_at_the_image(ax):
    # This doubles lengths at the south pole, and halves them at the north pole.
    plot_warp(sw.Warp.from_mobius([[2, 0], [0, 1]]), ax=ax)
    area = ax.images[0].get_array()
    assert_allclose([area[0, 0], area[-1, 0]], [4, 1 / 4], rtol=1e-3)
    assert_allclose(ax.images[0].norm(1.0), 0.5)


def test_links_keep_the_view_of_a_regional_warp(ax):
    plot_warp(sw.Warp.from_rotation(0, 0, 0), ax=ax, extent=(5, 16, 44, 48))
    plot_links(10, 45, 11, 46, ax=ax)
    assert ax.axis() == (5, 16, 44, 48)


def test_an_extent_in_the_wrong_order_is_an_error(ax):
    with pytest.raises(ValueError, match="west, east, south, north"):
        plot_warp(sw.Warp.from_twist(1), ax=ax, extent=(-180, -90, 180, 90))
