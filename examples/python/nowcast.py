"""An hour's nowcast of simulated rain, drawn beside what fell, in nowcast.png."""

import matplotlib.pyplot as plt
from matplotlib.colors import LogNorm
from showers import radar

import spherewarp as sw

rain = radar(9)
seen, fell = rain[:3], rain[8]
motion = sw.track(seen)
later = sw.nowcast(motion, seen, lead="1h")
chance = sw.nowcast_probability(motion, seen, 1.0, lead="1h", members=12)

figure, panels = plt.subplots(1, 3, figsize=(13, 4.2), sharey=True, layout="constrained")
for panel, frame in zip(panels, (seen[-1], later), strict=False):
    shading = panel.pcolormesh(rain.lon, rain.lat, frame, norm=LogNorm(0.2, 50), cmap="YlGnBu")
figure.colorbar(shading, ax=panels[:2], label="mm/h")
lon, lat = rain.lon[5::13], rain.lat[5::13]
panels[0].quiver(lon, lat, *motion.velocity(lon, lat), width=0.004)
figure.colorbar(panels[2].pcolormesh(rain.lon, rain.lat, chance, cmap="Purples"))
for panel in panels[1:]:
    panel.contour(rain.lon, rain.lat, fell, [1.0], colors="orangered", linewidths=0.6)
titles = "The last frame, and its motion", "An hour on (red: 1 mm/h fell)", "The chance of 1 mm/h"
for panel, title in zip(panels, titles, strict=True):
    panel.set(title=title, xlabel="Longitude")
panels[0].set_ylabel("Latitude")
figure.savefig("nowcast.png", dpi=80)
