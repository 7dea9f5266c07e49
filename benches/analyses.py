"""The analysis on large cases of raw observations: its errors, its speed and its growth."""

import argparse
import os
import sys
from pathlib import Path

from report import TIMES, Targets, duration, figure, heading, table
from runner import Result, Runner

# Each case's target for the mean error, and for the speed-up over GPBoost.
CASES: dict[str, tuple[float, int | None]] = {
    "forecast": (0.825, 30),
    "forecast:3000": (1.88, 20),
    "airports": (1.88, None),
    "scatterometer": (0.44, None),
    "goes_levels": (1.97, 10),
    "soundings": (5.74, 10),
    "forecast_series": (1.76, 10),
    "surface_day": (2.35, 10),
    "gnss_america": (1.86, None),
    "radar_monterey": (0.081, None),
    "airport_temperature": (1.41, 10),
}
# GPBoost runs to its end on these, so that the table has its error too.
NEVER_STOPPED = {"airport_temperature"}
# The hours of each wind's warp and, if it has levels, the pressure of its flow.
MOTIONS: dict[str, tuple[int, float | str]] = {
    "forecast": (6, "nan"),
    "forecast:3000": (6, "nan"),
    "airports": (6, "nan"),
    "scatterometer": (6, "nan"),
    "goes_levels": (6, 250),
    "soundings": (6, 500),
    "forecast_series": (48, "nan"),
    "surface_day": (6, "nan"),
    "gnss_america": (6, "nan"),
    "radar_monterey": (6, "nan"),
}


def score(run: Runner, case: str, how: str = "default") -> Result:
    return run.ours("winds", "score", run.data, case, how)


def analysis(run: Runner, targets: Targets) -> None:
    heading(
        "The analysis",
        "The processor time to fit and to predict the test rows, on one thread. A peer is stopped"
        " once it has passed both the limit on its time and the target by a tenth, but always"
        " finishes the scalar case.",
    )
    rows = []
    for case, (_, bound) in CASES.items():
        if bound is None:
            continue
        ours = score(run, case)
        limit = round(max(run.peer_limit, 1.1 * bound * ours["seconds"]))
        gpboost = run.wind_peer("gpboost", case, 0 if case in NEVER_STOPPED else limit)
        stopped = gpboost.problem.startswith("stopped")
        speedup = (limit if stopped else gpboost["seconds"]) / ours["seconds"]
        text = ("over " if stopped else "") + figure(speedup, TIMES)
        targets.at_least(f"Speed-up over GPBoost: `{case}`", speedup, bound)
        # SciPy's interpolator has no scale for a level, a time or a covariate.
        peers = [gpboost, run.wind_peer("scipy", case, limit) if bound > 10 else None]
        rows.append([f"`{case}`", time_and_error(ours), *map(time_and_error, peers), text])
    table(["Case", "spherewarp (error)", "GPBoost", "SciPy", "Speed-up over GPBoost"], rows)


def time_and_error(result: Result | None) -> str:
    if result is None:
        return ""
    return result.problem or f"{duration(result)} ({figure(result['error'])})"


def growth(run: Runner, targets: Targets) -> None:
    heading(
        "Large analyses",
        "Uniform places, and a wind with fronts at the spacing of the data. The time is that of"
        " the processor on one thread, and of the clock on two.",
    )
    small, large = (run.ours("winds", "large", rows) for rows in (100_000, 1_000_000))
    two = run.ours("winds", "large", 100_000, threads=2)
    table(
        ["Rows", "Threads", "Time", "Peak memory", "Elongation"],
        [
            [
                rows,
                threads,
                duration(one, key),
                figure(one["bytes"] / 1e9, " GB"),
                one["elongation"],
            ]
            for rows, threads, key, one in (
                ("100,000", 1, "processor_seconds", small),
                ("100,000", 2, "seconds", two),
                ("1,000,000", 1, "processor_seconds", large),
            )
        ],
    )
    ratio = large["processor_seconds"] / small["processor_seconds"]
    targets.at_most("Analysis: time for ten times the rows", ratio, 12)
    targets.at_least("Analysis: two threads", small["seconds"] / two["seconds"], 1.7)
    targets.at_most("Analysis: memory for a million rows", large["bytes"] / 1e9, 2, " GB")
    same = small["loo"] == two["loo"]
    targets.add("Analysis: bits on two threads", "the same", "same" if same else "differ", same)


def errors(run: Runner, targets: Targets) -> None:
    heading("Analyses of raw observations")
    rows = []
    for case, (bound, _) in CASES.items():
        ours, trusting = score(run, case), score(run, case, "trusting")
        cost = 100 * (ours["error"] / trusting["error"] - 1)
        covered = 100 * ours["covered"]
        cells = [f"{ours['error']:.4g}", f"{ours['loo']:.4g}", f"{covered:.1f}%"]
        rows.append([f"`{case}`", f"{ours['rows']:,}", *cells, ours["rejected"], f"{cost:+.1f}%"])
        met = ours["error"] <= bound and 93 <= covered <= 97 and cost <= 1.5
        targets.add(f"`{case}`", f"≤ {bound}, 93% to 97%, ≤ 1.5%", f"{cells[0]}, {cells[2]}", met)
    table(["Case", "Rows", "Error", "Leave-one-out", "Covered", "Rejected", "Cost of QC"], rows)
    clean, spoiled = score(run, "forecast:3000"), score(run, "forecast:3000", "spoiled")
    targets.at_most("Error with 3% of the rows spoiled", spoiled["error"] / clean["error"], 1.08)
    targets.at_most("Missing-value codes that were kept", spoiled["codes_kept"], 0, "")


def motions(run: Runner, targets: Targets) -> None:
    heading("Flows and warps of those analyses")
    rows = []
    for case, (hours, level) in MOTIONS.items():
        ours, stray = (
            run.ours("winds", "motion", run.data, case, hours, level, how, threads=None)
            for how in ("clean", "stray")
        )
        added = [100 * (one["flow_error"] / one["analysis_error"] - 1) for one in (ours, stray)]
        sizes = [ours[key] for key in ("times", "layers", "degree")]
        times = [duration(ours, f"{work}_seconds") for work in ("flow", "warp")]
        gaps = [*(f"{share:+.2f}%" for share in added), figure(ours["metres"], " m")]
        rows.append([f"`{case}`", *sizes, *times, *gaps, f"{ours['round_trip']:.0e}"])
        met = max(added) <= 2 and ours["metres"] <= 1e3 and ours["round_trip"] <= 1e-12
        targets.add(f"The motion of `{case}`", "2%, 2%, 1 km, 1e-12", ", ".join(gaps), met)
    costs = ["Error added", "With a stray row", "Worst miss", "Round trip"]
    table(["Case", "Times", "Layers", "Degree", "Flow", "Warp", *costs], rows)


def long_runs(run: Runner, targets: Targets) -> None:
    heading("Hourly global winds at a quarter of a degree")
    works = [f"{work}_seconds" for work in ("flow", "path", "warp")]
    day, days = (run.ours("winds", "run", hours, threads=None) for hours in (24, 72))
    table(
        ["Hours", "Flow", "1,000 trajectories", "Their warp", "Peak memory"],
        [
            [hours, *(duration(one, key) for key in works), figure(one["bytes"] / 1e9, " GB")]
            for hours, one in ((24, day), (72, days))
        ],
    )
    ratio = sum(days[key] for key in works) / sum(day[key] for key in works)
    targets.at_most("Three days of winds: time over that of one", ratio, 3.3)
    targets.at_most("Three days of winds: memory", days["bytes"] / 1e9, 4, " GB")


def main() -> None:
    """Prints the tables of accuracy, and fails if a target is missed. `make accuracy` runs this."""
    sections = {section.__name__: section for section in (errors, motions, long_runs)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="the folder of built programs")
    parser.add_argument("--only", choices=sections, help="one of the tables")
    args = parser.parse_args()
    run, targets = Runner(args.build, os.environ.get("SPHEREWARP_DATA", ""), 0), Targets()
    if not Path(run.data, "forecast.csv").exists():
        print("Skipped the analyses: SPHEREWARP_DATA has no forecast.csv.")
        return
    for name in [args.only] if args.only else sections:
        sections[name](run, targets)
    targets.show()
    sys.exit(any(row[-1] != "met" for row in targets.rows))


if __name__ == "__main__":
    main()
