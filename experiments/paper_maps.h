/* The maps in the paper's appendix, and the pairs that it simulates. */

#ifndef PAPER_MAPS_H
#define PAPER_MAPS_H

#include "harness.h"

/* Where the experiment with no data starts: a rotation, projective map, Mobius map and twist. */
spherewarp_warp *no_data_start(void);

/* The simulation's true map: a Mobius map, a twist, and five random steps. */
spherewarp_warp *simulation_truth(uint64_t seed);

/* Noisy pairs from a true map: 200 near the north pole to fit, and 1000 everywhere to test. */
split simulate(const spherewarp_warp *truth, uint64_t seed);

#endif
