"""What the pictures draw."""

import numpy as np
import pytest
from matplotlib.contour import QuadContourSet
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver
from numpy.testing import assert_allclose
from support import reports, wave

import spherewarp as sw
from spherewarp.plot import plot_analysis, plot_links, plot_reports, plot_trajectories, plot_warp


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


def drawn(ax, kind):
    return [item for item in ax.collections if type(item) is kind]


def test_the_arrows_and_colours_of_an_analysis_are_its_wind(ax, analysis):
    plot_analysis(analysis, ax=ax, extent=(150, 210, -20, 20))
    (arrows,) = drawn(ax, Quiver)
    u, v, _ = wave(arrows.X, arrows.Y)
    assert_allclose(np.hypot(arrows.U, arrows.V), np.hypot(u, v), atol=0.4)
    assert_allclose(arrows.V / arrows.U, v / u * np.cos(np.radians(arrows.Y)), atol=0.06)
    assert ax.child_axes[0].get_ylabel() == "relative vorticity ($10^{-6}$ s⁻¹)"
    assert not ax.texts


def test_an_analysis_fades_far_from_its_reports(ax):
    plot_analysis(
        sw.analyze(reports(400).query("0 < lon < 60 and 0 < lat")),
        ax=ax,
        shade=None,
        extent=(-180, 180, -90, 90),
    )
    (veil,) = drawn(ax, QuadContourSet)
    inside = veil.get_paths()[0].contains_points([(-120, -30)])
    assert (inside, ax.texts[0].get_text()) == (True, "faded where unsure")


def test_a_rejected_report_is_marked_and_named(ax):
    table = reports(60).assign(station=[f"S{row}" for row in range(60)])
    table.loc[7, "u"] = -999
    analysis = sw.analyze(table)
    plot_reports(analysis, ax=ax)
    said, expected = drawn(ax, Quiver)
    assert_allclose([said.X, said.Y], table.loc[[7], ["lon", "lat"]].T)
    assert said.U < 0 < expected.U
    assert [text.get_text() for text in ax.texts] == ["S7"]
    assert [text.get_text() for text in ax.get_legend().texts] == ["59 used", "1 rejected"]
    with pytest.raises(sw.UnavailableError, match="loaded from a file"):
        plot_reports(sw.Analysis.from_bytes(analysis.to_bytes()), ax=ax)


def test_trajectories_cross_the_date_line_and_end_where_they_are_lost(ax):
    lon = np.array([[170, 175], [-175, 178], [-170, np.nan]])
    plot_trajectories(sw.Trajectories(np.arange(3), lon, 0 * lon + [0, 5]), ax=ax)
    assert [line[:, 0].tolist() for line in lines(ax)] == [[170, 185, 190], [175, 178]]
    assert_allclose(ax.collections[2].get_offsets(), [[178, 5]])
    assert 160 < ax.get_xlim()[0] < ax.get_xlim()[1] < 200
