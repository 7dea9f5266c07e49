"""Reads back what a picture has drawn."""

import numpy as np


def artists(ax, kind):
    return [item for item in ax.collections if type(item) is kind]


def pieces(collection):
    """Give the (x, y) rows of each unbroken piece of some lines."""
    rows = np.concatenate([[*path.vertices, (np.nan, np.nan)] for path in collection.get_paths()])
    parts = np.split(rows, np.flatnonzero(np.isnan(rows[:, 0])))
    return [part[~np.isnan(part[:, 0])] for part in parts if not np.isnan(part).all()]


def bands_at(contours, points):
    """Give the two levels between which each point is coloured, or NaN where it is blank."""
    bands = np.full((len(points), 2), np.nan)
    for index, path in enumerate(contours.get_paths()):
        rings = [type(path)(ring).contains_points(points) for ring in path.to_polygons()]
        bands[np.sum(rings, axis=0) % 2 == 1] = contours.levels[index : index + 2]
    return bands


def on_the_page(arrows):
    """Give each arrow's vector from its tail to its tip as it is rendered, in pixels."""
    arrows.figure.draw_without_rendering()
    outlines = np.array([path.vertices for path in arrows.get_paths()])
    # An outline starts and ends at the corners of the tail, and its fourth corner is the tip.
    vectors = outlines[:, 3] - (outlines[:, 0] + outlines[:, 6]) / 2
    return arrows.get_transform().transform(vectors)
