"""The sections of the benchmark that compare with mgcv and fields, on real data."""

import math

from report import TIMES, Targets, duration, figure, heading, table
from runner import PEERS, Result, Runner
from splits import training_rows

GRID_STRIDE = 101


def fit(run: Runner, name: str, estimator: str) -> Result:
    return run.estimator("fit", run.data, name, estimator)


def paper(run: Runner, targets: Targets) -> None:
    heading(
        "The paper's estimator",
        "On `paper_wind`, on one thread. mgcv fits each Cartesian component of y - x with"
        ' `s(lat, lon, bs = "sos")`, by REML, with a basis of min(distinct places - 1, 300).',
    )
    mgcv = fit(run, "paper_wind", "mgcv")
    rows = []
    for estimator, work, bound in (
        ("given", "`spherewarp_fit`, λ = 1.12e-4, degree 10", 20),
        ("tuned", "five-fold tuning, the default 14 λ, degrees 3 and 10", 1),
    ):
        ours = fit(run, "paper_wind", estimator)
        speedup = mgcv["seconds"] / ours["seconds"]
        rows.append([work, duration(ours), duration(mgcv), figure(speedup, TIMES)])
        targets.at_least(f"Speed-up over mgcv: {work}", speedup, bound)
    table(["Work", "spherewarp", "mgcv", "Speed-up"], rows)


def auto(run: Runner, targets: Targets) -> None:
    heading(
        "The automatic fit",
        "`spherewarp_fit_auto` on one thread, against the faster peer that gives a fit. fields is"
        " `spatialProcess` on the unit vectors, with a constant mean and a Matérn covariance of"
        " smoothness 1.5.",
    )
    rows = []
    for name, size in training_rows(run.data).items():
        ours, peers = fit(run, name, "auto"), [fit(run, name, peer) for peer in PEERS]
        fastest = min((peer["seconds"] for peer in peers if not peer.problem), default=math.nan)
        # A peer that is absent might have been the faster.
        absent = any(peer.problem == "not installed" for peer in peers)
        speedup = math.nan if absent else fastest / ours["seconds"]
        rows.append([f"`{name}`", size, *map(duration, [ours, *peers]), figure(speedup, TIMES)])
        if name != "midatlantic":
            lead = peers[PEERS.index("mgcv")]["seconds"] / ours["seconds"]
            targets.at_least(f"Speed-up over mgcv: automatic fit, `{name}`", lead, 5)
        if size >= 200:
            targets.at_least(f"Speed-up over the faster peer: automatic fit, `{name}`", speedup, 2)
    table(["Set", "Training rows", "spherewarp", *PEERS, "Speed-up"], rows)


def grid(run: Runner, _: Targets) -> None:
    ours = run.ours("measure", "grid", run.data, "paper_wind")
    mgcv = run.r("grid", run.data, "paper_wind", GRID_STRIDE)
    heading(
        "A global 0.25° grid",
        "Predictions at 1440 by 721 nodes from the automatic fit of `paper_wind`, which has degree"
        f" {ours['degree']}, on one thread. The uncertainty is each node's covariance, with the"
        " cost of its first use, or mgcv's `se.fit`. mgcv's `predict` is timed on one node in"
        f" {GRID_STRIDE}, and scaled up.",
    )
    table(
        ["Prediction", "spherewarp", "mgcv", "Speed-up"],
        [
            [work, duration(ours, key), duration(mgcv, key), figure(mgcv[key] / ours[key], TIMES)]
            for key, work in (("plain", "without uncertainty"), ("uncertain", "with uncertainty"))
        ],
    )
