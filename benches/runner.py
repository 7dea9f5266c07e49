"""Takes each measurement in a process of its own, and remembers the best of its passes."""

import hashlib
import json
import math
import os
import subprocess
import sys
from dataclasses import asdict, dataclass, field
from functools import cache
from pathlib import Path

HERE = Path(__file__).parent
PEERS = ("mgcv", "fields")
THREAD_VARIABLES = ("SPHEREWARP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS")


@dataclass(frozen=True)
class Result:
    """The numbers that a program printed, or why there are none. A missing number reads as NaN."""

    values: dict[str, float] = field(default_factory=dict)
    problem: str = ""

    def __getitem__(self, name: str) -> float:
        return math.nan if self.problem else self.values[name]

    def best(self, other: "Result") -> "Result":
        """The lesser of each number. Those that are not times are the same in every run."""
        if self.problem or other.problem:
            return other if self.problem else self
        return Result({name: min(value, other[name]) for name, value in self.values.items()})


class Runner:
    """Runs our programs and the peers'. A peer may fail or run out of time, but ours may not."""

    def __init__(self, build: Path, data: str, peer_limit: float) -> None:
        self.build = build
        self.data = data
        self.peer_limit = peer_limit
        self.python = build / "venv" / "bin" / "python"
        self._results: dict[tuple[object, ...], Result] = {}
        self._fresh: set[tuple[object, ...]] = set()

    def start_pass(self) -> None:
        """Has every measurement taken once more, when it is next asked for."""
        self._fresh.clear()

    def ours(self, program: str, *args: object, threads: int | None = 1, simd: str = "") -> Result:
        """With threads=None, the library chooses how many to use."""
        result = self._run((self.build / program, *args), threads, simd, None)
        if result.problem:
            sys.exit(f"{program} failed")
        return result

    def released(self, program: str, *args: object, simd: str) -> Result:
        """One of our programs on one thread, with the library of release 1.1 in place of ours."""
        folder = self.build / "release-1.1" / "release"
        if not any(folder.glob("libspherewarp.*")):
            return Result(problem="not built")
        paths = (f"{prefix}LD_LIBRARY_PATH={folder}" for prefix in ("", "DY"))
        return self._run(("env", *paths, self.build / program, *args), 1, simd, None)

    def ducc0(self, degree: int, points: int) -> Result:
        command = (self.python, HERE / "peer_ducc0.py", degree, points)
        return self._run(command, 1, "", self.peer_limit)

    def wind_peer(self, peer: str, case: str) -> Result:
        """A peer of the analysis. It always runs to its end."""
        command = (self.python, HERE / "peer_winds.py", peer, self.data, case)
        return self._run(command, 1, "", None)

    def r(self, *args: object) -> Result:
        return self._run(("Rscript", HERE / "peers.R", *args), 1, "", self.peer_limit)

    def estimator(self, job: str, folder: str | Path, name: str, estimator: str) -> Result:
        """Times ("fit") or scores ("score") one of our estimators, or a peer, on a set."""
        if estimator not in PEERS:
            return self.ours("measure", job, folder, name, estimator)
        if job == "score":
            return self._peer_score(Path(folder), name, estimator)
        return self.r(job, folder, name, estimator)

    def _peer_score(self, folder: Path, name: str, peer: str) -> Result:
        """It is slow to find, and no change of ours can move it, so it is kept from run to run."""
        inputs = [HERE / "peers.R", *(folder / f"{name}_{part}.csv" for part in ("train", "test"))]
        key = hashlib.sha256(b"".join(map(Path.read_bytes, inputs)) + r_versions().encode())
        kept = self.build / "peer-scores" / f"{peer}-{key.hexdigest()}.json"
        if kept.exists():
            return Result(**json.loads(kept.read_text()))
        result = self.r("score", folder, name, peer)
        if result.problem in ("", "failed"):
            kept.parent.mkdir(exist_ok=True)
            kept.write_text(json.dumps(asdict(result)))
        return result

    def _run(
        self, command: tuple[object, ...], threads: int | None, simd: str, limit: float | None
    ) -> Result:
        key = (*command, threads, simd)
        if key not in self._fresh:
            env = {name: text for name, text in os.environ.items() if name not in THREAD_VARIABLES}
            if threads:
                env |= dict.fromkeys(THREAD_VARIABLES, str(threads))
            if simd:
                env["SPHEREWARP_SIMD"] = simd
            result = execute([str(word) for word in command], env, limit)
            self._results[key] = result.best(self._results.get(key, result))
            self._fresh.add(key)
        return self._results[key]


def execute(command: list[str], env: dict[str, str], limit: float | None) -> Result:
    try:
        done = subprocess.run(
            command, env=env, timeout=limit, capture_output=True, text=True, check=False
        )
    except FileNotFoundError:
        return Result(problem="not installed")
    except subprocess.TimeoutExpired:
        return Result(problem=f"stopped at {limit:g} s")
    if done.returncode:
        print(f"{' '.join(command)} failed:\n{done.stderr}", file=sys.stderr)
        missing = "no package called" in done.stderr or "No module named" in done.stderr
        return Result(problem="not installed" if missing else "failed")
    return Result(json.loads(done.stdout.splitlines()[-1]))


def first_line(*command: str | Path) -> str:
    """What a command prints first, or "" if it cannot run."""
    try:
        output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    except (FileNotFoundError, subprocess.CalledProcessError):
        return ""
    return output.partition("\n")[0].strip()


@cache
def r_versions() -> str:
    """Those of R, of the peers and of its BLAS."""
    blas = 'sub(".*/(.*/)", "\\\\1", extSoftVersion()[["BLAS"]])'
    packages = ", ".join(f'"{name}", packageDescription("{name}")$Version' for name in PEERS)
    return first_line("Rscript", "-e", f'cat(format(getRversion()), {packages}, "on", {blas})')
