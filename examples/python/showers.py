"""Simulated radar: showers that wheel round a low, and grow and decay as they go."""

import numpy as np
import xarray as xr


def radar(count: int) -> xr.DataArray:
    """Give so many frames of rain in mm/h, ten minutes apart."""
    lon, lat = np.linspace(2, 8, 200), np.linspace(50, 54, 200)
    place = (lon - 5) * np.cos(np.radians(52)) + 1j * (lat[:, None] - 53)
    random = np.random.default_rng(4)
    waves = np.geomspace(2, 50, 120) * np.exp(2j * np.pi * random.random(120))
    phases, changes = 2 * np.pi * random.random(120), random.normal(size=120) * abs(waves) / 150
    frames = []
    for step in range(count):
        # The low turns fastest at its centre, so each shower came from farther round it there.
        origin = place * np.exp(-0.12j * step / (1 + abs(place) ** 2))
        angles = (origin[..., None] * waves.conj()).real + phases + step * changes
        field = np.cos(angles) @ abs(waves) ** -0.3 / 3.5
        frames.append(np.where(field > 0.2, 0.2 * np.exp(2 * field), 0))
    times = np.datetime64("2024-06-01T12:00", "ns") + np.arange(count) * np.timedelta64(10, "m")
    coords = {"time": times, "lat": lat, "lon": lon}
    return xr.DataArray(frames, coords, tuple(coords), "rain", {"units": "mm/h"})
