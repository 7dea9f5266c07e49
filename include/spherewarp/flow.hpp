// Flows: winds as harmonic fields, and the motion through them.

#ifndef SPHEREWARP_FLOW_HPP
#define SPHEREWARP_FLOW_HPP

#include <algorithm>
#include <cmath>

#include "boundaries.hpp"
#include "warp.hpp"

namespace spherewarp {

/// The mean square speed of each part of a wind, for each degree from 1.
struct Spectrum {
  std::vector<double> rotational, divergent;
};

/// When and where a parcel arrived, reached a coast, or first left the flow's data. One with a NaN
/// has no fate.
struct Ending {
  std::optional<Fate> fate;
  double time, lon, lat;
};

/// The places of parcels, as [time][parcel], and the ending of each.
struct Paths {
  std::vector<double> lon, lat;
  std::vector<Ending> endings;
};

/// The velocity at each fix of some tracks, and the standard deviation of each component.
struct TrackVelocity {
  std::vector<double> u, v, sigma;
};

/// A velocity field: steady, or given at some times and linear between them.
class Flow : public detail::Handle<spherewarp_flow> {
 public:
  Flow() = default;
  /// Takes ownership of a C handle.
  explicit Flow(spherewarp_flow* handle) : Handle(handle, spherewarp_flow_free) {}

  /// u and v are stored as [time][lat][lon]. With no times there is one layer, and the flow is
  /// steady.
  static Flow from_grid(Numbers lon, Numbers lat, Numbers times, Numbers u, Numbers v,
                        double radius, const Options& options = {}) {
    const Numbers grid(nullptr, lon.size() * lat.size() * std::max<std::size_t>(times.size(), 1));
    detail::rows("the grid (lon x lat x times), u and v", grid, u, v);
    return detail::make<Flow>(spherewarp_flow_from_grid, lon.data(), lon.size(), lat.data(),
                              lat.size(), times.data(), times.size(), u.data(), v.data(), radius,
                              options.get());
  }
  /// The same for nodes that each have their own place, in rows of `width`, as [y][x].
  static Flow from_curvilinear(Numbers lon, Numbers lat, std::size_t width, Numbers times,
                               Numbers u, Numbers v, double radius, const Options& options = {}) {
    const auto height = detail::grid_height(lon, lat, width);
    const Numbers grid(nullptr, lon.size() * std::max<std::size_t>(times.size(), 1));
    detail::rows("the grid (nodes x times), u and v", grid, u, v);
    return detail::make<Flow>(spherewarp_flow_from_curvilinear, lon.data(), lat.data(), width,
                              height, times.data(), times.size(), u.data(), v.data(), radius,
                              options.get());
  }
  /// Give a level, and times, just if the observations had them.
  static inline Flow from_analysis(const Analysis& analysis, std::optional<double> level = {},
                                   Numbers times = {}, const Options& options = {});
  Flow part(Part which) const {
    return detail::make<Flow>(spherewarp_flow_part, get(), detail::code(which));
  }

  /// Parcels stop at their coasts. Empty boundaries mean none.
  Flow with_boundaries(const Boundaries& lines) const {
    return detail::make<Flow>(spherewarp_flow_with_boundaries, get(), lines.get());
  }
  Boundaries boundaries() const {
    return detail::make<Boundaries>(spherewarp_flow_boundaries, get());
  }

  /// A sum holds over the times and the places that both flows do.
  friend Flow operator+(const Flow& first, const Flow& second) {
    return detail::make<Flow>(spherewarp_flow_add, first.get(), second.get());
  }
  friend Flow operator*(double factor, const Flow& flow) {
    return detail::make<Flow>(spherewarp_flow_scale, flow.get(), factor);
  }
  friend Flow operator*(const Flow& flow, double factor) { return factor * flow; }
  friend Flow operator-(const Flow& flow) { return -1 * flow; }
  friend Flow operator-(const Flow& first, const Flow& second) { return first + -second; }

  double value(FlowValue key) const {
    return detail::one<double>(spherewarp_flow_value, get(), detail::code(key));
  }
  std::vector<double> times() const { return detail::buffer<double>(spherewarp_flow_times, get()); }

  Velocity velocity(Numbers lon, Numbers lat, double time, const Options& options = {}) const {
    const auto n = detail::rows("lon and lat", lon, lat);
    return detail::columns<Velocity>(n, spherewarp_flow_velocity, get(), lon.data(), lat.data(), n,
                                     time, options.get());
  }
  std::vector<double> quantity(Quantity which, Numbers lon, Numbers lat, double time,
                               const Options& options = {}) const {
    const auto n = detail::rows("lon and lat", lon, lat);
    return detail::table<double>(n, spherewarp_flow_quantity, get(), detail::code(which),
                                 lon.data(), lat.data(), n, time, options.get());
  }
  /// These two take a grid's axes, and give [lat][lon].
  Velocity velocity_on_grid(Numbers lon, Numbers lat, double time,
                            const Options& options = {}) const {
    return detail::columns<Velocity>(lon.size() * lat.size(), spherewarp_flow_velocity_on_grid,
                                     get(), lon.data(), lon.size(), lat.data(), lat.size(), time,
                                     options.get());
  }
  std::vector<double> quantity_on_grid(Quantity which, Numbers lon, Numbers lat, double time,
                                       const Options& options = {}) const {
    return detail::table<double>(lon.size() * lat.size(), spherewarp_flow_quantity_on_grid, get(),
                                 detail::code(which), lon.data(), lon.size(), lat.data(),
                                 lat.size(), time, options.get());
  }
  Spectrum spectrum(double time, std::uint32_t degree, const Options& options = {}) const {
    // The library refuses a degree past its limit, before it writes anything.
    const auto n = std::min<std::size_t>(degree, SPHEREWARP_MAX_FIELD_DEGREE);
    return detail::columns<Spectrum>(n, spherewarp_flow_spectrum, get(), time, degree,
                                     options.get());
  }

  Warp warp(double start, double end, const Options& options = {}) const {
    return detail::make<Warp>(spherewarp_flow_warp, get(), start, end, options.get());
  }
  /// Gives [time][parcel].
  LonLat trajectories(Numbers lon, Numbers lat, double start, Numbers times,
                      const Options& options = {}) const {
    const auto n = detail::rows("lon and lat", lon, lat);
    return detail::columns<LonLat>(n * times.size(), spherewarp_flow_trajectories, get(),
                                   lon.data(), lat.data(), n, start, times.data(), times.size(),
                                   options.get());
  }
  /// Each parcel has its own start and end.
  Paths paths(Numbers lon, Numbers lat, Numbers start, Numbers end, Numbers times,
              const Options& options = {}) const {
    const auto n = detail::rows("lon, lat, start and end", lon, lat, start, end);
    std::vector<double> to_lon(detail::room(n * times.size())), to_lat(to_lon), numbers(4 * n);
    check(spherewarp_flow_paths(get(), lon.data(), lat.data(), start.data(), end.data(), n,
                                times.data(), times.size(), options.get(), to_lon.data(),
                                to_lat.data(), numbers.data()));
    Paths paths{std::move(to_lon), std::move(to_lat), {}};
    for (auto row = numbers.begin(); row != numbers.end(); row += 4) {
      paths.endings.push_back({std::nullopt, row[1], row[2], row[3]});
      if (!std::isnan(row[0])) paths.endings.back().fate = Fate(static_cast<std::int32_t>(row[0]));
    }
    return paths;
  }

  std::vector<std::uint8_t> serialize() const {
    return detail::buffer<std::uint8_t>(spherewarp_flow_serialize, get());
  }
  static Flow deserialize(View<std::uint8_t> bytes) {
    return detail::make<Flow>(spherewarp_flow_deserialize, bytes.data(), bytes.size());
  }
  void save(const std::string& path) const {
    check(spherewarp_flow_save(get(), detail::c_path(path)));
  }
  static Flow load(const std::string& path) {
    return detail::make<Flow>(spherewarp_flow_load, detail::c_path(path));
  }
};

void Options::set_background(const Flow& background) {
  set(spherewarp_options_set_background, background.get());
}

/// Reads a field that is stored as [time][lat][lon]. With no times it is steady, and needs no
/// `at_time`.
inline std::vector<double> sample_grid(Numbers lon, Numbers lat, Numbers times, Numbers field,
                                       Numbers at_lon, Numbers at_lat, Numbers at_time = {},
                                       const Options& options = {}) {
  const Numbers grid(nullptr, lon.size() * lat.size() * std::max<std::size_t>(times.size(), 1));
  detail::rows("the grid (lon x lat x times) and the field", grid, field);
  const auto n = detail::rows("at_lon and at_lat", at_lon, at_lat);
  return detail::table<double>(
      n, spherewarp_sample_grid, lon.data(), lon.size(), lat.data(), lat.size(), times.data(),
      times.size(), field.data(), at_lon.data(), at_lat.data(),
      detail::optional_column("at_lon and at_time", n, at_time), n, options.get());
}

/// The same on a grid whose nodes each have their own place, in rows of `x_count`.
inline std::vector<double> sample_curvilinear(Numbers lon, Numbers lat, std::size_t x_count,
                                              Numbers times, Numbers field, Numbers at_lon,
                                              Numbers at_lat, Numbers at_time = {},
                                              const Options& options = {}) {
  const auto y_count = x_count ? lon.size() / x_count : 0;
  detail::rows("the grid (x by y), lon and lat", Numbers(nullptr, x_count * y_count), lon, lat);
  const Numbers grid(nullptr, lon.size() * std::max<std::size_t>(times.size(), 1));
  detail::rows("the grid (nodes x times) and the field", grid, field);
  const auto n = detail::rows("at_lon and at_lat", at_lon, at_lat);
  return detail::table<double>(
      n, spherewarp_sample_curvilinear, lon.data(), lat.data(), x_count, y_count, times.data(),
      times.size(), field.data(), at_lon.data(), at_lat.data(),
      detail::optional_column("at_lon and at_time", n, at_time), n, options.get());
}

/// With no `track` the fixes are of one, and with no `position_error` it is estimated.
inline TrackVelocity velocity_from_tracks(Numbers lon, Numbers lat, Numbers time, Numbers track,
                                          Numbers position_error, double radius) {
  const auto n = detail::rows("lon, lat and time", lon, lat, time);
  const std::vector<double> column(n);
  TrackVelocity found{column, column, column};
  check(spherewarp_velocity_from_tracks(
      lon.data(), lat.data(), time.data(), detail::optional_column("lon and track", n, track),
      detail::optional_column("lon and position_error", n, position_error), n, radius,
      found.u.data(), found.v.data(), found.sigma.data()));
  return found;
}

}  // namespace spherewarp

#endif  // SPHEREWARP_FLOW_HPP
