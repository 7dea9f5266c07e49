// Conversions between places, points and winds, and distributions on the sphere.

#ifndef SPHEREWARP_GEOMETRY_HPP
#define SPHEREWARP_GEOMETRY_HPP

#include "core.hpp"

namespace spherewarp {

inline std::vector<Point> xyz_from_lonlat(Numbers lon, Numbers lat) {
  const auto n = detail::rows("lon and lat", lon, lat);
  return detail::table<Point>(n, spherewarp_xyz_from_lonlat, lon.data(), lat.data(), n);
}
inline LonLat lonlat_from_xyz(Points x) {
  return detail::columns<LonLat>(x.size(), spherewarp_lonlat_from_xyz, x.data(), x.size());
}
inline Velocity velocity_from_wind(Numbers speed, Numbers direction) {
  const auto n = detail::rows("speed and direction", speed, direction);
  return detail::columns<Velocity>(n, spherewarp_velocity_from_wind, speed.data(), direction.data(),
                                   n);
}
inline Wind wind_from_velocity(Numbers u, Numbers v) {
  const auto n = detail::rows("u and v", u, v);
  return detail::columns<Wind>(n, spherewarp_wind_from_velocity, u.data(), v.data(), n);
}
inline LonLat lonlat_from_velocity(Numbers lon, Numbers lat, Numbers u, Numbers v, double duration,
                                   double radius) {
  const auto n = detail::rows("lon, lat, u and v", lon, lat, u, v);
  return detail::columns<LonLat>(n, spherewarp_lonlat_from_velocity, lon.data(), lat.data(),
                                 u.data(), v.data(), n, duration, radius);
}
inline Velocity velocity_from_lonlat(Numbers lon, Numbers lat, Numbers to_lon, Numbers to_lat,
                                     double duration, double radius) {
  const auto n = detail::rows("lon, lat, to_lon and to_lat", lon, lat, to_lon, to_lat);
  return detail::columns<Velocity>(n, spherewarp_velocity_from_lonlat, lon.data(), lat.data(),
                                   to_lon.data(), to_lat.data(), n, duration, radius);
}
inline std::vector<double> distance(Points x, Points y) {
  const auto n = detail::rows("x and y", x, y);
  return detail::table<double>(n, spherewarp_distance, x.data(), y.data(), n);
}
inline std::vector<Ellipse> ellipse_from_covariance(View<Covariance, double> covariance,
                                                    double level) {
  return detail::table<Ellipse>(covariance.size(), spherewarp_ellipse_from_covariance,
                                covariance.data(), covariance.size(), level);
}

// Distributions. `means` is one point for all rows, or one for each.

inline std::vector<Point> uniform_sample(std::size_t n, std::uint64_t seed) {
  return detail::table<Point>(n, spherewarp_uniform_sample, n, seed);
}
inline std::vector<Point> vmf_sample(Points means, std::size_t n, double concentration,
                                     std::uint64_t seed) {
  return detail::table<Point>(n, spherewarp_vmf_sample, means.data(), means.size(), n,
                              concentration, seed);
}
inline std::vector<double> vmf_log_density(Points means, Points x, double concentration) {
  return detail::table<double>(x.size(), spherewarp_vmf_log_density, means.data(), means.size(),
                               x.data(), x.size(), concentration);
}
/// With no means, their one mean is estimated too.
inline double vmf_concentration(Points means, Points x) {
  return detail::one<double>(spherewarp_vmf_concentration, means.data(), means.size(), x.data(),
                             x.size());
}

}  // namespace spherewarp

#endif  // SPHEREWARP_GEOMETRY_HPP
