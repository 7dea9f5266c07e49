// Raw reports of a wind, a current or a scalar.

#ifndef SPHEREWARP_OBSERVATIONS_HPP
#define SPHEREWARP_OBSERVATIONS_HPP

#include "core.hpp"

namespace spherewarp {

/// One or more sets of reports. Columns can be set, so like Options it moves, and does not copy.
class Observations {
 public:
  using Raw = spherewarp_observations;

  Observations() = default;
  /// Takes ownership of a C handle.
  explicit Observations(Raw* handle) : handle_(handle) {}

  static Observations from_velocity(Numbers lon, Numbers lat, Numbers u, Numbers v, double radius) {
    const auto n = detail::rows("lon, lat, u and v", lon, lat, u, v);
    return detail::make<Observations>(spherewarp_observations_from_velocity, lon.data(), lat.data(),
                                      u.data(), v.data(), n, radius);
  }
  static Observations from_radial(Numbers lon, Numbers lat, Numbers bearing, Numbers speed,
                                  double radius) {
    const auto n = detail::rows("lon, lat, bearing and speed", lon, lat, bearing, speed);
    return detail::make<Observations>(spherewarp_observations_from_radial, lon.data(), lat.data(),
                                      bearing.data(), speed.data(), n, radius);
  }
  static Observations from_scalar(const std::string& name, Numbers lon, Numbers lat, Numbers values,
                                  double radius) {
    const auto n = detail::rows("lon, lat and values", lon, lat, values);
    return detail::make<Observations>(spherewarp_observations_from_scalar,
                                      detail::c_text("name", name), lon.data(), lat.data(),
                                      values.data(), n, radius);
  }
  static Observations join(const Observations& first, const Observations& second) {
    return detail::make<Observations>(spherewarp_observations_join, first.get(), second.get());
  }

  /// Takes a value for each row, or one for all.
  void set_column(Column column, Numbers values) {
    const auto n = rows();
    const detail::EachRow each("the observations and the values", n, values);
    check(spherewarp_observations_set_column(handle_.get(), detail::code(column), each.data(), n));
  }
  /// Takes a value for each row, or one for all.
  void add_covariate(const std::string& name, Numbers values) {
    const auto n = rows();
    const detail::EachRow each("the observations and the values", n, values);
    check(spherewarp_observations_add_covariate(handle_.get(), detail::c_text("name", name),
                                                each.data(), n));
  }

  /// Eight columns, one after another: lon, lat, u, v, sigma_u, sigma_v, correlation and
  /// error_sharing.
  std::vector<double> vectors() const {
    return detail::buffer<double>(spherewarp_observations_vectors, get());
  }

  std::size_t rows() const { return counts().first; }
  std::size_t sets() const { return counts().second; }

  /// The C handle, which this object still owns. It is null in an empty or moved-from object.
  const Raw* get() const noexcept { return handle_.get(); }

 private:
  struct Release {
    void operator()(Raw* observations) const { spherewarp_observations_free(observations); }
  };

  std::pair<std::size_t, std::size_t> counts() const {
    return detail::pair<std::size_t>(spherewarp_observations_rows, get());
  }

  std::unique_ptr<Raw, Release> handle_;
};

}  // namespace spherewarp

#endif  // SPHEREWARP_OBSERVATIONS_HPP
