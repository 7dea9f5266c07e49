"""The sections of the benchmark that need no data."""

import math

from report import NOT_MEASURED, TIMES, Targets, duration, figure, heading, table
from runner import Result, Runner

MILLION = 1_000_000
INSTRUCTION_SETS = {"avx512": "AVX-512", "avx2": "AVX2", "neon": "NEON"}
LAMBDA = 1e-6
CONCENTRATION = 1000


def flops(degree: int) -> int:
    """For one point: 11 for each term whose degree is above its order, and 24 for each order."""
    return 11 * degree * (degree + 1) // 2 + 24 * (degree + 1)


def step(run: Runner) -> Result:
    return run.ours("measure", "apply", 10, MILLION)


def large_fit(run: Runner, pairs: int, threads: int = 1) -> Result:
    return run.ours("measure", "large-fit", pairs, LAMBDA, CONCENTRATION, threads=threads)


def kernel(run: Runner, targets: Targets) -> None:
    heading(
        "One field stage",
        "The time for each of a million points, on one thread. ducc0 is `synthesis_general` with"
        " spin 1, ε = 1e-12 and the widest instruction set that it finds. It gives the field alone,"
        " where `spherewarp_warp_apply` also checks each point and moves it. The peak is that of a"
        " bare loop of fused multiply-adds on the same core. The flops are the kernel's: 11 for"
        " each term whose degree is above its order, and 24 for each order.",
    )
    peaks = {name: 1 / time for name, time in run.ours("peak").values.items() if name != "rounds"}
    rows, speedup = [], {}
    for name, peak in peaks.items():
        label = INSTRUCTION_SETS[name]
        for degree in 3, 10, 20:
            ours = run.ours("measure", "apply", degree, MILLION, simd=name)
            peer = run.ducc0(degree, MILLION)
            speedup[name, degree] = peer["seconds"] / ours["seconds"]
            rate = flops(degree) * MILLION / ours["seconds"]
            times = duration(ours, per=MILLION), duration(peer, per=MILLION)
            share = f"{figure(rate / 1e9)} of {figure(peak / 1e9)} ({rate / peak:.0%})"
            rows.append([label, degree, *times, figure(speedup[name, degree], TIMES), share])
            if degree == 20:
                work = f"Share of the FMA peak at degree 20, {label}"
                targets.at_least(work, 100 * rate / peak, 60, "%")
    if "avx512" not in peaks:
        rows.insert(0, ["AVX-512", "", NOT_MEASURED, "", "", ""])
    table(["Instructions", "Degree", "spherewarp", "ducc0", "Speed-up", "Gflop/s of peak"], rows)

    for degree, bound in (10, 2.5), (20, 1):
        work = f"Speed-up over ducc0 at degree {degree}, AVX-512"
        targets.at_least(work, speedup.get(("avx512", degree), math.nan), bound)
    gridded(run, targets, list(peaks))


def gridded(run: Runner, targets: Targets, instruction_sets: list[str]) -> None:
    heading(
        "One field stage of high degree",
        "The time for a million points, on one thread, with the set-up: from the coefficients to"
        " the last point, as for ducc0. The step is 1/500 of the synthetic field, which its"
        " coefficients alone prove invertible. The last column is the set-up of a step 200 times as"
        " long, which at the higher degrees is proved on a grid.",
    )
    rows = []
    for name in instruction_sets:
        label = INSTRUCTION_SETS[name]
        for degree, bound in (32, 1.0), (64, 1.0), (256, 1.0), (1023, 1.5):
            ours = run.ours("measure", "make-apply", degree, MILLION, simd=name)
            peer = run.ducc0(degree, MILLION)
            ratio = ours["seconds"] / peer["seconds"]
            times = duration(ours), duration(peer), figure(1 / ratio, TIMES)
            set_ups = duration(ours, "set_up"), duration(ours, "proved_set_up")
            rows.append([label, degree, *times, *set_ups])
            if name == instruction_sets[0]:
                targets.at_most(f"Time over ducc0's at degree {degree}, {label}", ratio, bound)
    columns = ["spherewarp", "ducc0", "Speed-up", "Set-up alone", "Set-up of a long step"]
    table(["Instructions", "Degree", *columns], rows)


def instruction_sets(run: Runner) -> list[str]:
    return [name for name in run.ours("peak").values if name in INSTRUCTION_SETS]


def flows(run: Runner, targets: Targets) -> None:
    heading(
        "The velocity of a flow",
        "`spherewarp_flow_velocity` at a million longitudes and latitudes in no order, on one"
        " thread. Each run is the flow's first use, and so builds its table, as ducc0's does.",
    )
    rows = []
    for name in instruction_sets(run):
        label = INSTRUCTION_SETS[name]
        for degree in 32, 64, 256:
            ours = run.ours("measure", "flow-velocity", degree, MILLION, simd=name)
            peer = run.ducc0(degree, MILLION)
            speedup = peer["seconds"] / ours["seconds"]
            rows.append([label, degree, duration(ours), duration(peer), figure(speedup, TIMES)])
            targets.at_least(f"A flow's speed-up over ducc0: degree {degree}, {label}", speedup, 1)
    table(["Instructions", "Degree", "spherewarp", "ducc0", "Speed-up"], rows)


def large(run: Runner, targets: Targets) -> None:
    heading(
        "Large fits",
        f"`spherewarp_data_from_xyz` and `spherewarp_fit` with λ = {LAMBDA:g} and degree 10, on one"
        f" thread. The pairs are uniform points, moved by the field, with noise of κ ="
        f" {CONCENTRATION}. A step is the time to apply one degree-10 stage to as many points."
        " Every run gets fresh pages, as a first call does. Memory is the peak of the whole"
        " process, less the caller's arrays.",
    )
    fits = {pairs: large_fit(run, pairs) for pairs in (MILLION, 10 * MILLION)}
    steps = {n: fit["seconds"] / step(run)["seconds"] * MILLION / n for n, fit in fits.items()}
    table(
        ["Pairs", "Time", "Iterations", "Time in steps", "Bytes a pair"],
        [
            [f"{n:,}", duration(fit), fit["iterations"], figure(steps[n]), figure(fit["bytes"] / n)]
            for n, fit in fits.items()
        ],
    )
    one, ten = fits.values()
    targets.at_most("A million pairs: time", steps[MILLION], 10, " steps")
    targets.at_most("A million pairs: memory a pair", one["bytes"] / MILLION, 160, " bytes")
    targets.at_most("Ten million pairs: growth of time", ten["seconds"] / one["seconds"], 11)
    targets.at_most("Ten million pairs: growth of memory", ten["bytes"] / one["bytes"], 11)


def inverse(run: Runner, targets: Targets) -> None:
    heading("Inverse prediction", "The time for each of a million points, on one thread.")
    fitted = Result(problem=NOT_MEASURED)
    if run.data:
        fitted = run.ours("measure", "invert-fit", run.data, "paper_wind", MILLION)
    warps = {
        "one degree-10 stage": run.ours("measure", "invert-step", MILLION),
        "`paper_wind` at λ = 1.12e-4, degree 10": fitted,
    }
    rows = []
    for name, warp in warps.items():
        ratio = warp["inverse"] / warp["forward"]
        times = [duration(warp, way, MILLION) for way in ("forward", "inverse")]
        rows.append([name, warp.values.get("stages", ""), *times, figure(ratio, TIMES)])
        targets.at_most(f"Inverse over forward time: {name}", ratio, 6)
    table(["Warp", "Stages", "Forward", "Inverse", "Ratio"], rows)


def threads(run: Runner, targets: Targets) -> None:
    heading(
        "Two threads",
        "The fit is `spherewarp_fit` alone: making a data handle takes no options, and uses one"
        " thread. The bits are compared by a hash of every predicted point.",
    )
    jobs = {
        "fit a million pairs": [large_fit(run, MILLION, count) for count in (1, 2)],
        "apply a degree-10 stage to ten million points": [
            run.ours("measure", "apply", 10, 10 * MILLION, threads=count) for count in (1, 2)
        ],
    }
    rows = []
    for name, (one, two) in jobs.items():
        key = "fit_seconds" if "fit_seconds" in one.values else "seconds"
        speedup, same = one[key] / two[key], one["digest"] == two["digest"]
        bits = "the same" if same else "different"
        rows.append([name, duration(one, key), duration(two, key), figure(speedup, TIMES), bits])
        targets.at_least(f"Speed-up on two threads: {name}", speedup, 1.7)
        targets.add(f"Bits on two threads: {name}", "the same", bits, same)
    table(["Work", "One thread", "Two threads", "Speed-up", "Bits"], rows)


def point(run: Runner, targets: Targets) -> None:
    heading(
        "One point in each call",
        "With default options. The benchmark counts calls to the C library's allocator, which"
        " starting a thread or building a table would need.",
    )
    calls = run.ours("one_point", threads=None)
    automatic = f"an automatic fit of degree {calls['degree']}"
    table(
        ["Call", "Time a point"],
        [
            ["`spherewarp_warp_apply`, a degree-10 stage", duration(calls, "apply")],
            ["The same, with a million points in one call", duration(step(run), per=MILLION)],
            [f"`spherewarp_model_predict_velocity`, {automatic}", duration(calls, "predict")],
        ],
    )
    work = "One point in each call: allocations"
    if calls["allocations_in_fit"]:
        measured = f"{calls['allocations']} in {calls['calls']:,.0f} calls"
        targets.add(work, "0", measured, calls["allocations"] == 0)
    else:
        targets.add(work, "0", NOT_MEASURED, None)
