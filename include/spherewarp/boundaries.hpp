// Boundaries: the faults and coasts across which a field may jump.

#ifndef SPHEREWARP_BOUNDARIES_HPP
#define SPHEREWARP_BOUNDARIES_HPP

#include "options.hpp"

namespace spherewarp {

/// One line, once the pieces are joined and cut.
struct Line {
  Boundary kind;
  std::vector<double> lon, lat;
};

/// The region of each place, counting from 1, and its distance from the nearest line in degrees.
struct Located {
  std::vector<double> region, distance;
};

class Boundaries : public detail::Handle<spherewarp_boundaries> {
 public:
  Boundaries() = default;
  /// Takes ownership of a C handle.
  explicit Boundaries(spherewarp_boundaries* handle) : Handle(handle, spherewarp_boundaries_free) {}

  /// A NaN lies between one line and the next.
  static Boundaries from_lines(Numbers lon, Numbers lat, Boundary kind = Boundary::fault) {
    const auto n = detail::rows("lon and lat", lon, lat);
    return detail::make<Boundaries>(spherewarp_boundaries_from_lines, lon.data(), lat.data(), n,
                                    detail::code(kind));
  }
  /// Takes a grid's axes, and a mask that is stored as [lat][lon].
  static Boundaries from_mask(Numbers lon, Numbers lat, Numbers land) {
    detail::rows("the grid (lon x lat) and the mask", Numbers(nullptr, lon.size() * lat.size()),
                 land);
    return detail::make<Boundaries>(spherewarp_boundaries_from_mask, lon.data(), lon.size(),
                                    lat.data(), lat.size(), land.data());
  }
  /// Takes a place and a value for each node, in rows of `x_count`.
  static Boundaries from_curvilinear_mask(Numbers lon, Numbers lat, std::size_t x_count,
                                          Numbers land) {
    const auto y_count = detail::grid_height(lon, lat, x_count);
    detail::rows("lon and the mask", lon, land);
    return detail::make<Boundaries>(spherewarp_boundaries_from_curvilinear_mask, lon.data(),
                                    lat.data(), x_count, y_count, land.data());
  }
  Boundaries join(const Boundaries& other) const {
    return detail::make<Boundaries>(spherewarp_boundaries_join, get(), other.get());
  }

  std::vector<Line> lines() const {
    const auto numbers = detail::buffer<double>(spherewarp_boundaries_corners, get());
    std::vector<Line> all;
    for (auto row = numbers.begin(); row != numbers.end(); row += 4) {
      if (static_cast<std::size_t>(row[2]) > all.size())
        all.push_back({Boundary(static_cast<std::int32_t>(row[3])), {}, {}});
      all.back().lon.push_back(row[0]);
      all.back().lat.push_back(row[1]);
    }
    return all;
  }
  std::size_t regions() const {
    return detail::pair<std::size_t>(spherewarp_boundaries_count, get()).second;
  }
  Located locate(Numbers lon, Numbers lat) const {
    const auto n = detail::rows("lon and lat", lon, lat);
    return detail::columns<Located>(n, spherewarp_boundaries_locate, get(), lon.data(), lat.data(),
                                    n);
  }

  std::vector<std::uint8_t> serialize() const {
    return detail::buffer<std::uint8_t>(spherewarp_boundaries_serialize, get());
  }
  static Boundaries deserialize(View<std::uint8_t> bytes) {
    return detail::make<Boundaries>(spherewarp_boundaries_deserialize, bytes.data(), bytes.size());
  }
  void save(const std::string& path) const {
    check(spherewarp_boundaries_save(get(), detail::c_path(path)));
  }
  static Boundaries load(const std::string& path) {
    return detail::make<Boundaries>(spherewarp_boundaries_load, detail::c_path(path));
  }
};

void Options::set_boundaries(const Boundaries& boundaries) {
  set(spherewarp_options_set_boundaries, boundaries.get());
}

}  // namespace spherewarp

#endif  // SPHEREWARP_BOUNDARIES_HPP
