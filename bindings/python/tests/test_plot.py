"""What the pictures draw."""

import numpy as np
import pytest
from drawn import artists, bands_at, on_the_page, pieces
from matplotlib.contour import QuadContourSet
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver
from numpy.testing import assert_allclose
from support import reports, wave

import spherewarp as sw
from spherewarp.plot import (
    plot_analysis,
    plot_boundaries,
    plot_ellipses,
    plot_links,
    plot_reports,
    plot_trajectories,
    plot_warp,
)


@pytest.fixture
def ax():
    figure = Figure()
    yield figure.subplots()
    figure.draw_without_rendering()


def lines(ax):
    return pieces(ax.collections[0])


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
    assert_allclose(lines(ax)[0][:, 1].max(), np.degrees(np.arctan(2**0.5)), atol=0.01)


def test_a_boundary_follows_the_great_circle_and_is_all_in_view(ax):
    plot_boundaries(sw.Boundaries.from_lines([[(-45, 45), (45, 45)]]), ax=ax)
    lon, lat = np.radians(*lines(ax)).T
    assert_allclose(np.tan(lat), 2**0.5 * np.cos(lon))
    assert np.degrees(np.arctan(2**0.5)) < ax.get_ylim()[1] < 60


def test_each_link_and_its_dot_keep_their_colour_though_some_are_cut_or_missing(ax):
    plot_links([178, np.nan, 0], 0, [-179, 0, 5], 0, ax=ax, colors=["red", "lime", "blue"])
    links, dots = ax.collections
    assert_allclose(links.get_paths()[2].vertices[[0, -1], 0], [0, 5])
    assert_allclose([links.get_edgecolor()[2], dots.get_facecolor()[2]], [(0, 0, 1, 1)] * 2)


def test_an_ellipse_has_its_major_axis_along_its_azimuth(ax):
    plot_ellipses(0, 0, 10, 2, 90, ax=ax)
    assert_allclose(np.ptp(*lines(ax), axis=0), [20, 4], atol=0.01)
    with pytest.raises(ValueError, match="from 0 to 180 degrees"):
        plot_ellipses(0, 0, 5e4, 2e4, 0, ax=ax)


def test_limits_that_were_set_are_kept(ax, analysis):
    ax.set(xlim=(100, 200), ylim=(-10, 40))
    plot_analysis(analysis, ax=ax, shade=None)
    plot_warp(sw.Warp.from_twist(1), ax=ax, shade=False)
    assert ax.axis() == (100, 200, -10, 40)
    assert_allclose(artists(ax, Quiver)[0].X[[0, -1]], [100, 200], atol=2)


def test_the_lines_are_the_images_of_the_graticule_and_never_jump(ax):
    warp = sw.Warp.from_twist(1)
    plot_warp(warp, ax=ax, shade=False)
    for line in lines(ax):
        assert abs(np.diff(line[1:-1, 0])).max() < 1
        lon, lat = warp.inverse().apply_lonlat(*line[2:-2].T)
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


def test_the_arrows_and_colours_of_an_analysis_are_its_wind(ax, analysis):
    plot_analysis(analysis, ax=ax, extent=(150, 210, -20, 20))
    (arrows,) = artists(ax, Quiver)
    u, v, _ = wave(arrows.X, arrows.Y)
    right, up = on_the_page(arrows).T * arrows.scale / ax.bbox.width
    assert_allclose(np.hypot(right, up), np.hypot(u, v), atol=0.4)
    assert_allclose(up / right, v / u * np.cos(np.radians(arrows.Y)), atol=0.06)
    assert (right > 0).all()
    low, high = bands_at(*artists(ax, QuadContourSet), arrows.XY).T
    assert_allclose((low + high) / 2, 1e6 * wave(arrows.X, arrows.Y)[2], atol=0.7)
    assert not ax.texts


@pytest.mark.parametrize(
    ("units", "speed", "rate"), [(None, "", "(10⁻⁶)"), ("m/s", " m s⁻¹", "(10⁻⁶ s⁻¹)")]
)
def test_a_label_gives_a_unit_only_if_the_data_stated_one(units, speed, rate):
    analysis = sw.analyze(reports(60), units=units)
    for wind in analysis, analysis.flow():
        ax = plot_analysis(wind, ax=Figure().subplots(), extent=(0, 60, 0, 40))
        assert ax.child_axes[0].get_ylabel() == f"relative vorticity {rate}"
        assert ax.artists[0].text.get_text() == f"10{speed}"
    assert ("comment" in analysis.to_dataset([0], [0]).u.attrs) == (units is None)
    loaded = sw.Analysis.from_bytes(analysis.to_bytes())
    ax = plot_analysis(loaded, ax=Figure().subplots(), extent=(0, 60, 0, 40), shade="speed")
    assert ax.child_axes[0].get_ylabel() == "speed"


def test_a_tight_crop_keeps_the_key_of_a_picture_with_no_title(ax, analysis):
    plot_analysis(analysis, ax=ax, shade=None, extent=(0, 60, 0, 40))
    ax.figure.draw_without_rendering()
    assert ax.bbox.y1 < ax.artists[0].text.get_window_extent().y1 < ax.get_tightbbox().y1 + 3


def test_an_analysis_fades_far_from_its_reports(ax):
    plot_analysis(
        sw.analyze(reports(400).query("0 < lon < 60 and 0 < lat")),
        ax=ax,
        shade=None,
        extent=(-180, 180, -90, 90),
    )
    (veil,) = artists(ax, QuadContourSet)
    assert np.isnan(bands_at(veil, [(-120, -30), (30, 30)])[:, 0]).tolist() == [False, True]
    assert ax.texts[0].get_text() == "faded where unsure"


def test_a_rejected_report_is_marked_and_named(ax):
    table = reports(60).assign(station=[f"${row}^$" for row in range(60)])
    table.loc[7, "u"] = -999
    analysis = sw.analyze(table)
    plot_reports(analysis, ax=ax)
    said, expected = artists(ax, Quiver)
    assert_allclose([said.X, said.Y], table.loc[[7], ["lon", "lat"]].T)
    assert said.U < 0 < expected.U
    assert [text.get_text() for text in ax.texts] == ["$7^$"]
    assert [text.get_text() for text in ax.get_legend().texts] == ["59 used", "1 rejected"]
    with pytest.raises(sw.UnavailableError, match="loaded from a file"):
        plot_reports(sw.Analysis.from_bytes(analysis.to_bytes()), ax=ax)


def test_trajectories_cross_the_date_line_and_end_where_they_are_lost(ax):
    lon = np.array([[170, 175], [-175, 178], [-170, np.nan]])
    plot_trajectories(sw.Trajectories(np.arange(3), lon, 0 * lon + [0, 5]), ax=ax)
    assert [line[[0, -1], 0].tolist() for line in lines(ax)] == [[170, 190], [175, 178]]
    assert_allclose(ax.collections[2].get_offsets(), [[178, 5]])
    assert 160 < ax.get_xlim()[0] < ax.get_xlim()[1] < 200


def test_parcels_with_their_own_starts_have_a_dot_there_and_no_cross_if_they_arrive(ax, analysis):
    paths = analysis.flow().trajectories([0, 10], 20, start=[0, 3600], duration=7200)
    plot_trajectories(paths, ax=ax)
    _, dots = ax.collections
    assert_allclose(dots.get_offsets(), [(0, 20), (10, 20)], atol=1e-6)
