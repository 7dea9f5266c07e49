"""Times tracking beside pysteps and OpenCV, or with --accuracy scores it on the image cases.

It needs the Python package, which `make bench-images` and `make accuracy-images` install.
"""

import argparse
import contextlib
import io
import os
import resource
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from scipy.ndimage import map_coordinates
from scipy.spatial import KDTree

import spherewarp as sw

RAIN = ("bom_20180616", "fmi_20160928", "knmi_20100826", "mch_20160711", "opera_20180824")
STARTS, LEAD = (0, 3, 6), 6


def showers(side: int) -> Any:
    """Give three frames of rain in decibels, which move by a few pixels and change."""
    random = np.random.default_rng(1)
    numbers = np.hypot(np.fft.rfftfreq(side), np.fft.fftfreq(side)[:, None])
    spectrum = (numbers + 0.01) ** -1.7
    frames = np.empty((3, side, side))
    shared = random.normal(size=(side, side))
    for step, frame in enumerate(frames):
        noise = np.roll(shared, (2 * step, 3 * step), (0, 1))
        noise += 0.3 * random.normal(size=shared.shape)
        field = np.fft.irfft2(np.fft.rfft2(noise) * spectrum, shared.shape)
        frame[:] = np.where(field > 0, 8 * field / field.std() - 10, -15)
    return frames


def track(frames: Any) -> None:
    """Track frames whose pixels are a kilometre wide, on one thread."""
    axis = 0.009 * np.arange(frames.shape[1])
    sw.track(frames, lon=axis, lat=axis, times=[0, 600, 1200], threads=1)


def best_time(work: Callable[[], object]) -> float:
    """Give the least processor time of two runs."""
    times = []
    for _ in range(2):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def measure(side: int) -> tuple[float, float]:
    """Give the time to track frames of a size, and the megabytes that it adds to this process."""
    frames = showers(side)
    resident = int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize()
    seconds = best_time(lambda: track(frames))
    return seconds, (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 - resident) / 1e6


def peers(frames: Any) -> Iterator[tuple[str, float]]:
    """Time each peer on one thread."""
    with contextlib.redirect_stdout(io.StringIO()):
        import cv2
        from pysteps.motion.lucaskanade import dense_lucaskanade

    cv2.setNumThreads(1)
    yield "pysteps' Lucas-Kanade", best_time(lambda: dense_lucaskanade(frames))
    grey = ((frames + 15) * 255 / np.ptp(frames)).astype(np.uint8)
    search = cv2.DISOpticalFlow_create(cv2.DISOPTICAL_FLOW_PRESET_MEDIUM)
    yield "OpenCV's DIS", best_time(lambda: [search.calc(*grey[i : i + 2], None) for i in (0, 1)])


def speed() -> None:
    """Print the table of times."""
    results = []
    for side in 600, 1900:
        # Each size has a new process, so that its peak memory is its own.
        with ProcessPoolExecutor(1) as fresh:
            results.append(fresh.submit(measure, side).result())
    small, large = results
    print("## Tracking\n\n| Work | Time | Over the first | Memory |\n| --- | --- | --- | --- |")
    for name, (seconds, megabytes) in {"600 by 600": small, "1900 by 1900": large}.items():
        print(f"| {name} | {seconds:.2f} s | {seconds / small[0]:.2f} | {megabytes:.0f} MB |")
    try:
        for name, seconds in peers(showers(600)):
            print(f"| {name}, 600 by 600 | {seconds:.2f} s | {seconds / small[0]:.2f} | |")
    except ImportError as error:
        print(f"\nThe peers were left out: {error}")


def carried(frame: Any, motion: sw.Analysis, lon: Any, lat: Any, seconds: float) -> Any:
    """Move a frame by LEAD steps in its own pixels, as every peer's motion is scored."""
    east = np.radians(np.gradient(lon)[::-1]) * np.cos(np.radians(lat))
    sides = np.moveaxis(np.array([east, np.radians(np.gradient(lat)[::-1])]), (0, 1), (2, 3))
    angles = np.stack(motion.velocity(lon, lat), -1)[..., None] * seconds / sw.EARTH_RADIUS
    move = np.moveaxis(np.linalg.solve(sides, angles)[..., 0], -1, 0)[::-1]

    def read(places: Any) -> Any:
        return np.array([map_coordinates(part, places, order=1, mode="nearest") for part in move])

    places = np.indices(frame.shape).astype(float)
    for _ in range(LEAD):
        places -= read(places - read(places) / 2)
    return map_coordinates(np.nan_to_num(frame), places, order=1)


def rain(path: Path) -> Any:
    """Give the critical success index at 1 mm/h, and the Brier scores of one nowcast and of 24."""
    case = np.load(path)
    code, seconds = case["code"], case["seconds"]
    lon, lat = case["lon"].astype(float), case["lat"].astype(float)
    rate = np.where(code == 255, np.nan, np.where(code == 0, 0, 10 ** ((code / 2 - 15) / 10)))
    scores = []
    for start in STARTS:
        images, then = sw.Images(rate[start:][:3], lon, lat, seconds[start:][:3]), start + 2 + LEAD
        motion, known = sw.track(images), np.isfinite(rate[then])
        fell = rate[then][known] > 1
        said = carried(rate[start + 2], motion, lon, lat, seconds[1] - seconds[0])[known] > 1
        single = sw.nowcast(motion, images, seconds[then])[known] > 1
        chance = np.nan_to_num(sw.nowcast_probability(motion, images, 1, seconds[then])[known])
        briers = np.mean(single != fell), np.mean((chance - fell) ** 2)
        scores.append([np.sum(said & fell) / np.sum(said | fell), *briers])
    return np.mean(scores, 0)


def vorticity(path: Path) -> float:
    """Give the mean error by area of the motion in three frames, against their winds."""
    case = np.load(path)
    lon, lat = case["lon"], case["lat"]
    motion = sw.track(case["frames"][:3], lon=lon, lat=lat, times=case["seconds"][:3])
    truth = [np.tensordot([0.25, 0.5, 0.25], case[name][:3].astype(float), 1) for name in "uv"]
    error = np.hypot(*np.subtract(motion.velocity(lon, lat[:, None]), truth))
    return float(np.average(error.mean(1), weights=np.cos(np.radians(lat))))


def cortex(path: Path, turn: float) -> str:
    """Give the correlation, the root mean square log2 change of area, and the folded triangles."""
    case = np.load(path)
    moving, fixed = (case[f"{name}_xyz"].astype(float) for name in ("moving", "fixed"))
    moving, fixed = (mesh / np.linalg.norm(mesh, axis=1, keepdims=True) for mesh in (moving, fixed))
    moving = sw.Warp.from_rotation(40, 25, turn).apply(moving)
    maps = [
        sw.Images(case[f"{name}_values"], *sw.lonlat_from_xyz(mesh))
        for name, mesh in (("moving", moving), ("fixed", fixed))
    ]
    moved = sw.register(*maps).predict(moving)
    distances, nearest = KDTree(fixed).query(moved, 3)
    values = np.average(case["fixed_values"][nearest], 1, 1 / np.maximum(distances, 1e-12))
    after, before = (np.linalg.det(mesh[case["moving_triangles"]]) for mesh in (moved, moving))
    change = np.sqrt(np.mean(np.log2(abs(after / before)) ** 2))
    correlation = np.corrcoef(case["moving_values"], values)[0, 1]
    return f"{correlation:.3f}, {change:.3f}, {np.sum(after / before <= 0)} folds"


def accuracy(folder: Path) -> None:
    """Print the table of scores."""
    print("## Images\n\n| Case | Score | The ensemble's Brier score is lower by |")
    print("| --- | --- | --- |")
    scores = {name: rain(folder / f"{name}.npz") for name in RAIN}
    scores["Mean"] = np.mean([*scores.values()], 0)
    for name, (success, single, ensemble) in scores.items():
        print(f"| {name} | {success:.3f} | {1 - ensemble / single:.1%} |")
    print(f"| vorticity_340k | {vorticity(folder / 'vorticity_340k.npz'):.2f} m/s | |")
    for turn in 0, 60:
        print(f"| cortex, turned by {turn} degrees | {cortex(folder / 'cortex.npz', turn)} | |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--accuracy", action="store_true")
    warnings.simplefilter("ignore", sw.InputWarning)
    if not parser.parse_args().accuracy:
        speed()
    elif (cases := Path(os.environ.get("SPHEREWARP_DATA", ""), "images")).is_dir():
        accuracy(cases)
    else:
        print("The image cases were left out: SPHEREWARP_DATA has no folder `images`.")
