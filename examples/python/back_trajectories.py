import pandas as pd

import spherewarp as sw
from spherewarp.plot import plot_analysis, plot_trajectories

analysis = sw.analyze(pd.read_csv("examples/data/surface_reports.csv"))
flow = analysis.flow(pd.date_range(end="1995-03-18 23:00", periods=9, freq="3h"))
paths = flow.trajectories([-99, -94, -89, -84, -79, -75], [[34], [39], [44]], duration="-24h")
ax = plot_analysis(analysis, time="1995-03-18 23:00", shade="vorticity")
plot_trajectories(paths, ax=ax).figure.savefig("trajectories.png", bbox_inches="tight")
