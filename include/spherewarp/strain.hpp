// The strain that models and analyses give.

#ifndef SPHEREWARP_STRAIN_HPP
#define SPHEREWARP_STRAIN_HPP

#include "warp.hpp"

namespace spherewarp {

// clang-format off
struct LocalStrain {
  double east, cross, north, rotation, dilatation, max_shear, greatest, least, azimuth, magnitude;
};
struct StrainWithErrors { std::vector<LocalStrain> values, standard_errors; };
// clang-format on

namespace detail {

/// Calls a C function whose last two arguments take n rows of strain, and their standard errors.
template <class Function, class... Arguments>
StrainWithErrors strains(std::size_t n, bool with_errors, Function function,
                         Arguments... arguments) {
  std::vector<LocalStrain> values(room(n)), errors(with_errors ? values.size() : 0);
  check(function(arguments..., reinterpret_cast<double*>(values.data()),
                 with_errors ? reinterpret_cast<double*>(errors.data()) : nullptr));
  return {std::move(values), std::move(errors)};
}

}  // namespace detail
}  // namespace spherewarp

#endif  // SPHEREWARP_STRAIN_HPP
