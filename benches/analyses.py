"""The analysis on large cases of raw observations: its errors, its speed and its growth."""

import argparse
import os
import sys
from pathlib import Path

from report import TIMES, Targets, duration, figure, heading, table
from runner import Result, Runner
from synthetic import INSTRUCTION_SETS, instruction_sets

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
        "Processor time on one thread. SciPy fits the 35,000 winds of `forecast` and predicts"
        " 5,000, and its time is the measure of the flow too.",
    )
    scipy, rows = run.wind_peer("scipy", "forecast"), []
    for simd in instruction_sets(run):
        flat, series = (
            [one("winds", "speed", run.data, *job, simd=simd) for one in (run.ours, run.released)]
            for job in (("forecast", "map"), ("forecast_series",))
        )
        for work, (ours, released), key, is_scipys, bound in (
            ("`forecast`: fit and predict", flat, "seconds", True, 3),
            ("`forecast`: the mean on a half-degree grid", flat, "grid", False, 1 / 3),
            ("`forecast`: the default flow", flat, "flow", True, 8),
            ("`forecast_series`: fit", series, "fit", False, 1 / 3),
        ):
            measure, label = ("SciPy" if is_scipys else "1.1"), INSTRUCTION_SETS[simd]
            ratio = ours[key] / (scipy["seconds"] if is_scipys else released[key])
            times = duration(ours, key), duration(released, key), duration(scipy) * is_scipys
            rows.append([label, work, *times, f"{figure(ratio, TIMES)} {measure}"])
            targets.at_most(f"{work}, over {measure}, {label}", ratio, bound)
    table(["Instructions", "Work", "spherewarp", "Release 1.1", "SciPy", "Ratio"], rows)


def gpboost(run: Runner, targets: Targets) -> None:
    heading(
        "The analysis against GPBoost",
        "The processor time to fit and to predict the test rows, on one thread.",
    )
    rows = []
    for case, (_, bound) in CASES.items():
        if bound is not None:
            ours, peer = score(run, case), run.wind_peer("gpboost", case)
            speedup = peer["seconds"] / ours["seconds"]
            targets.at_least(f"Speed-up over GPBoost: `{case}`", speedup, bound)
            rows.append([f"`{case}`", *map(time_and_error, (ours, peer)), figure(speedup, TIMES)])
    table(["Case", "spherewarp (error)", "GPBoost", "Speed-up"], rows)


def time_and_error(result: Result) -> str:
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
    targets.at_most("Analysis: memory for a million rows", large["bytes"] / 1e9, 1, " GB")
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
