// The data that the estimators fit.

#ifndef SPHEREWARP_DATA_HPP
#define SPHEREWARP_DATA_HPP

#include "core.hpp"

namespace spherewarp {

// clang-format off
struct TestResult { double statistic, freedom, residual_freedom, p_value; };
// clang-format on

/// Checked pairs of a predictor and a response. No weights means equal weights.
class Data : public detail::Handle<spherewarp_data> {
 public:
  Data() = default;
  /// Takes ownership of a C handle.
  explicit Data(spherewarp_data* handle) : Handle(handle, spherewarp_data_free) {}

  static Data from_xyz(Points x, Points y, Numbers weights = {}) {
    const auto n = detail::rows("x and y", x, y);
    return detail::make<Data>(spherewarp_data_from_xyz, x.data(), y.data(), weights_for(n, weights),
                              n);
  }
  static Data from_lonlat(Numbers lon, Numbers lat, Numbers to_lon, Numbers to_lat,
                          Numbers weights = {}) {
    const auto n = detail::rows("lon, lat, to_lon and to_lat", lon, lat, to_lon, to_lat);
    return detail::make<Data>(spherewarp_data_from_lonlat, lon.data(), lat.data(), to_lon.data(),
                              to_lat.data(), weights_for(n, weights), n);
  }
  static Data from_velocity(Numbers lon, Numbers lat, Numbers u, Numbers v, double duration,
                            double radius, Numbers weights = {}) {
    const auto n = detail::rows("lon, lat, u and v", lon, lat, u, v);
    return detail::make<Data>(spherewarp_data_from_velocity, lon.data(), lat.data(), u.data(),
                              v.data(), weights_for(n, weights), n, duration, radius);
  }

  /// The latitudes are geodetic. The radius is the Earth's, and only gives the unit of length.
  static Data from_geodetic_velocity(Numbers lon, Numbers lat, Numbers u, Numbers v,
                                     double duration, double radius, Ellipsoid ellipsoid,
                                     Numbers weights = {}) {
    const auto n = detail::rows("lon, lat, u and v", lon, lat, u, v);
    return detail::make<Data>(spherewarp_data_from_geodetic_velocity, lon.data(), lat.data(),
                              u.data(), v.data(), weights_for(n, weights), n, duration, radius,
                              detail::code(ellipsoid));
  }

  /// Gives a copy with stated errors. Each argument has a value for each row, or one for all.
  Data with_errors(Numbers sigma_east, Numbers sigma_north = {}, Numbers correlation = {}) const {
    const auto n = rows();
    const detail::EachRow east("the data and sigma_east", n, sigma_east);
    const detail::EachRow north("the data and sigma_north", n, sigma_north);
    const detail::EachRow cross("the data and correlation", n, correlation);
    return detail::make<Data>(spherewarp_data_with_errors, get(), east.data(), north.data(),
                              cross.data(), n);
  }

  std::size_t rows() const { return counts().first; }
  std::size_t rows_used() const { return counts().second; }

  /// Tests whether the responses are independent of the predictors.
  TestResult test_association() const {
    TestResult result{};
    check(spherewarp_data_test_association(get(), &result.statistic, &result.freedom,
                                           &result.residual_freedom, &result.p_value));
    return result;
  }

 private:
  static const double* weights_for(std::size_t n, Numbers weights) {
    return detail::optional_column("the data and the weights", n, weights);
  }

  std::pair<std::size_t, std::size_t> counts() const {
    return detail::pair<std::size_t>(spherewarp_data_rows, get());
  }
};

}  // namespace spherewarp

#endif  // SPHEREWARP_DATA_HPP
