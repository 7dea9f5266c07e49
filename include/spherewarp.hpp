// spherewarp for C++17: owning types and exceptions over the C API. MIT licence.
//
// Each call is the one in spherewarp.h with the same name, less its prefix, and is described
// there: Warp::inverse is spherewarp_warp_inverse. A failure throws spherewarp::Error. Data,
// models, warps, analyses and flows never change, so a copy is cheap and threads may share one.
//
// Include this file. The others are its parts, and may change.

#ifndef SPHEREWARP_HPP
#define SPHEREWARP_HPP

#include "spherewarp/analysis.hpp"
#include "spherewarp/boundaries.hpp"
#include "spherewarp/flow.hpp"
#include "spherewarp/geometry.hpp"
#include "spherewarp/hypersphere.hpp"
#include "spherewarp/images.hpp"
#include "spherewarp/model.hpp"
#include "spherewarp/table.hpp"
#include "spherewarp/warp.hpp"

#endif  // SPHEREWARP_HPP
