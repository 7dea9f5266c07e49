"""Pictures on cartopy's axes, against cartopy's own transforms."""

import cartopy.crs as ccrs
import numpy as np
import pytest
import shapely
from cartopy.geodesic import Geodesic
from drawn import artists, bands_at, on_the_page, pieces
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.contour import QuadContourSet
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver
from numpy.testing import assert_allclose
from support import reports, wave

import spherewarp as sw
from spherewarp import plot

DEGREES = ccrs.PlateCarree()
# On this sphere, a length is an angle in degrees.
SPHERE = Geodesic(np.degrees(1), 0)
# Each has the date line in view, and all but the first have a pole.
PROJECTIONS = {
    "lambert": ccrs.LambertConformal(-170, 45, cutoff=0),
    "polar": ccrs.NorthPolarStereo(-45),
    "pacific": ccrs.PlateCarree(180),
    "globe": ccrs.Orthographic(170, 50),
    "robinson": ccrs.Robinson(),
    "rotated": ccrs.RotatedPole(-170, 40),
}


def axes(projection):
    return Figure().add_subplot(projection=projection)


@pytest.fixture(params=PROJECTIONS)
def ax(request):
    return axes(PROJECTIONS[request.param])


def projected(ax, lon, lat):
    return ax.projection.transform_points(DEGREES, np.array(lon, float), np.array(lat, float))[
        :, :2
    ]


def places(ax, points):
    return DEGREES.transform_points(ax.projection, *np.transpose(points))[:, :2]


def angles(first, second):
    return SPHERE.inverse(first, second)[:, 0]


def width(ax):
    return np.ptp(ax.get_xlim())


def scattered(ax, count=300):
    """Give points all over the map, but for the very edge."""
    box = np.transpose([ax.get_xlim(), ax.get_ylim()])
    points = np.random.default_rng(1).uniform(*box, (count, 2))
    return points[shapely.contains_xy(ax.projection.domain.buffer(-width(ax) / 200), points)]


@pytest.fixture(scope="module")
def flow():
    lon, lat = np.arange(0, 360, 10.0), np.arange(-85, 90, 10.0)
    u, v, _ = wave(lon, lat[:, None])
    # This turn about an equatorial axis makes the wind cross the poles.
    x, y = np.radians(lon), np.radians(lat)[:, None]
    return sw.Flow.from_grid(
        lon, lat, u - 6 * np.cos(x) * np.sin(y), v + 6 * np.sin(x), units="m/s"
    )


def test_arrows_and_colours_are_the_wind_at_their_places(ax, flow):
    plot.plot_analysis(flow, ax=ax, shade="speed")
    assert (ax.get_xlim(), ax.get_ylim()) == (ax.projection.x_limits, ax.projection.y_limits)

    (arrows,) = artists(ax, Quiver)
    assert arrows.get_offset_transform() is ax.transData
    here = places(ax, arrows.XY)
    u, v = flow.velocity(*here.T)
    ahead = SPHERE.direct(here, np.degrees(np.arctan2(u, v)), 1e-3)
    step, drawn = projected(ax, *ahead.T[:2]) - arrows.XY, on_the_page(arrows)
    # Matplotlib draws the shortest arrows as dots.
    long = np.hypot(u, v) > 2
    assert long.sum() > 200
    assert abs(np.angle((drawn @ [1, 1j]) / (step @ [1, 1j]), deg=True))[long].max() < 0.5
    pixels = np.hypot(*drawn.T) / np.hypot(u, v)
    assert_allclose(pixels[long], ax.bbox.width / arrows.scale, rtol=1e-3)

    points = scattered(ax)
    low, high = bands_at(*artists(ax, QuadContourSet), points).T
    speed = np.hypot(*flow.velocity(*places(ax, points).T))
    assert not np.isnan(low).any()
    assert np.quantile(np.maximum(low - speed, speed - high), 0.95) < 0.05


def test_links_and_boundaries_follow_great_circles_and_never_jump(ax):
    starts, ends = [(150, 30), (20, 70), (-120, 60)], [(-140, 45), (-160, 75), (-120, 90)]
    plot.plot_links(*np.transpose(starts), *np.transpose(ends), ax=ax, transform=DEGREES)
    plot.plot_boundaries(sw.Boundaries.from_lines([[starts[0], ends[0]]]), ax=ax)
    assert_allclose(
        artists(ax, PathCollection)[0].get_offsets(), projected(ax, *np.transpose(starts))
    )
    links, fault = artists(ax, LineCollection)
    for collection in links, fault:
        assert collection.get_transform() is ax.transData
        for path, start, end in zip(collection.get_paths(), starts, ends, strict=False):
            on = places(ax, path.vertices[~np.isnan(path.vertices[:, 0])])
            whole = angles(start, end)[0]
            assert_allclose(angles(start, on) + angles(on, end), whole, atol=0.02)
            assert np.diff(np.sort([0, *angles(start, on), whole])).max() < 1
    assert (
        max(np.hypot(*np.diff(piece, axis=0).T).max() for piece in pieces(fault)) < width(ax) / 50
    )


def test_ellipses_have_their_axes_on_the_sphere(ax):
    plot.plot_ellipses(178, 50, 12, 4, 30, ax=ax)
    outline = places(ax, np.concatenate(pieces(*artists(ax, LineCollection))))
    reach, azimuth, _ = SPHERE.inverse((178, 50), outline).T
    turn = np.radians(azimuth - 30)
    assert_allclose(np.hypot(reach * np.cos(turn) / 12, reach * np.sin(turn) / 4), 1, atol=0.01)
    assert np.diff(np.sort(azimuth)).max() < 20


def test_paths_are_where_the_parcels_are(ax, flow):
    paths = flow.trajectories([175, 100], [40, 85], duration="48h")
    plot.plot_trajectories(paths, ax=ax)
    lines = shapely.MultiLineString(pieces(*artists(ax, LineCollection)))
    expected = projected(ax, paths.lon.ravel(), paths.lat.ravel())
    assert shapely.distance(lines, shapely.points(expected)).max() < 1e-3 * width(ax)
    assert lines.length < 2 * width(ax)
    assert_allclose(artists(ax, PathCollection)[0].get_offsets(), expected[:2])
    assert all(ax.viewLim.contains(*point) for point in expected)


@pytest.mark.parametrize("name", ["polar", "rotated"])
def test_a_warp_has_its_lines_and_its_change_of_area_in_the_view_that_was_set(name):
    ax, warp = axes(PROJECTIONS[name]), sw.Warp.from_mobius([[2, 0], [0, 1]])
    ax.set_extent([-20, 40, 40, 70], DEGREES)
    view = ax.axis()
    plot.plot_warp(warp.then(sw.Warp.from_rotation(0, 90, 0.7)), ax=ax)
    assert ax.axis() == view

    # The map doubles w = tan(45 + lat / 2), so its stretch is known in closed form.
    (image,) = ax.images
    (left, right, bottom, top), area = image.get_extent(), image.get_array()
    points = scattered(ax)
    cells = ((points - (left, bottom)) / (right - left, top - bottom) * area.shape[::-1]).astype(
        int
    )
    w = np.tan(np.radians(45 + places(ax, points)[:, 1] / 2))
    assert_allclose(
        area[cells[:, 1], cells[:, 0]], (2 * (1 + w**2 / 4) / (1 + w**2)) ** 2, rtol=0.01
    )
    lines = pieces(*artists(ax, LineCollection))
    assert len(lines) > 20
    for line in lines:
        lon, lat = places(ax, line[1:-1]).T
        source = 2 * np.degrees(np.arctan(np.tan(np.radians(45 + lat / 2)) / 2)) - 90
        misses = [abs(angle - np.round(np.median(angle))).max() for angle in (lon - 0.7, source)]
        assert min(misses) < 0.02


def test_fresh_axes_show_the_reports_though_they_have_outlines_and_grid_lines():
    table = reports(900).query("-125 < lon < -65 and 25 < lat < 50").reset_index(drop=True)
    table.loc[3, "u"] = -999
    ax = axes(ccrs.LambertConformal())
    ax.add_geometries([shapely.box(-10, -10, 10, 10)], DEGREES)
    ax.gridlines()
    plot.plot_reports(sw.analyze(table.assign(station=table.index)), ax=ax)
    expected = projected(ax, table.lon, table.lat)
    assert 1 < width(ax) / np.ptp(expected[:, 0]) < 1.1
    used, rejected = artists(ax, PathCollection)
    assert_allclose(used.get_offsets(), np.delete(expected, 3, axis=0))
    assert_allclose([rejected.get_offsets()[0], ax.texts[0].xy], expected[[3, 3]])
    said = on_the_page(artists(ax, Quiver)[0])[0]
    west = ax.projection.transform_vectors(DEGREES, *table.loc[[3]].to_numpy().T)
    assert_allclose(said / np.hypot(*said), np.ravel(west) / np.hypot(*west), atol=0.01)


def test_an_extent_is_shown_as_cartopy_would_show_it_or_else_refused(flow):
    ours, theirs = (axes(ccrs.LambertConformal()) for _ in range(2))
    plot.plot_analysis(flow, ax=ours, shade=None, extent=(-125, -65, 25, 50))
    theirs.set_extent((-125, -65, 25, 50), DEGREES)
    assert_allclose(ours.axis(), theirs.axis(), atol=0.01 * width(theirs))
    with pytest.raises(sw.InvalidArgumentError, match="shows no part of the extent"):
        plot.plot_analysis(flow, ax=axes(ccrs.Orthographic()), extent=(150, 210, -20, 20))


def test_what_is_behind_the_globe_is_not_drawn():
    ax = plot.plot_links([170, 60], 0, [-170, 120], 0, ax=axes(ccrs.Orthographic()))
    (arc,) = pieces(*artists(ax, LineCollection))
    assert_allclose(places(ax, arc[[0, -1]])[:, 0], [60, 90], atol=1)
    assert np.ma.getmaskarray(artists(ax, PathCollection)[0].get_offsets())[:, 0].tolist() == [1, 0]


def test_a_colour_bar_keeps_clear_of_the_labels_of_grid_lines(flow):
    ax = axes(DEGREES)
    liner = ax.gridlines(draw_labels=True)
    plot.plot_analysis(flow, ax=ax, extent=(100, 160, 10, 50)).figure.draw_without_rendering()
    assert ax.bbox.x1 < max(text.get_window_extent().x1 for text in liner.label_artists)
    assert all(
        text.get_window_extent().x1 < ax.child_axes[0].bbox.x0 for text in liner.label_artists
    )
