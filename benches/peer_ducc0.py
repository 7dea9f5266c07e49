"""Times ducc0's spin-1 synthesis at scattered points, and prints the result as JSON."""

import json
import sys
import time

import ducc0
import numpy as np


def main() -> None:
    degree, count = (int(argument) for argument in sys.argv[1:])
    random = np.random.default_rng(1)
    terms = (degree + 1) * (degree + 2) // 2
    alm = random.normal(size=(2, terms)) + 1j * random.normal(size=(2, terms))
    colatitude = np.arccos(random.uniform(-1, 1, count))
    places = np.column_stack([colatitude, random.uniform(0, 2 * np.pi, count)])
    values = np.empty((2, count))

    # The rule of again() in workload.h.
    times: list[float] = []
    while sum(times) < (12 if len(times) < 3 else 2):
        start = time.perf_counter()
        ducc0.sht.synthesis_general(
            alm=alm, spin=1, lmax=degree, loc=places, epsilon=1e-12, nthreads=1, map=values
        )
        times.append(time.perf_counter() - start)
    print(json.dumps({"seconds": min(times)}))


if __name__ == "__main__":
    main()
