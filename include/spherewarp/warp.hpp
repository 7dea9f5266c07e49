// Warps.

#ifndef SPHEREWARP_WARP_HPP
#define SPHEREWARP_WARP_HPP

#include "data.hpp"
#include "options.hpp"

namespace spherewarp {

/// A diffeomorphism of the sphere.
class Warp : public detail::Handle<spherewarp_warp> {
 public:
  Warp() = default;
  /// Takes ownership of a C handle.
  explicit Warp(spherewarp_warp* handle) : Handle(handle, spherewarp_warp_free) {}

  static Warp from_rotation(double pole_lon, double pole_lat, double angle) {
    return detail::make<Warp>(spherewarp_warp_from_rotation, pole_lon, pole_lat, angle);
  }
  static Warp from_orthogonal(const std::array<double, 9>& matrix) {
    return detail::make<Warp>(spherewarp_warp_from_orthogonal, matrix.data());
  }
  static Warp from_projective(const std::array<double, 9>& matrix) {
    return detail::make<Warp>(spherewarp_warp_from_projective, matrix.data());
  }
  static Warp from_mobius(const std::array<double, 8>& matrix) {
    return detail::make<Warp>(spherewarp_warp_from_mobius, matrix.data());
  }
  static Warp from_twist(double rate) {
    return detail::make<Warp>(spherewarp_warp_from_twist, rate);
  }
  static Warp from_field(std::uint32_t degree, Numbers coefficients) {
    return detail::make<Warp>(spherewarp_warp_from_field, degree, coefficients.data(),
                              coefficients.size());
  }
  static Warp from_random(std::uint32_t degree, std::uint32_t steps, double deviation,
                          std::uint64_t seed) {
    return detail::make<Warp>(spherewarp_warp_from_random, degree, steps, deviation, seed);
  }
  static Warp compose(const Warp& first, const Warp& second) {
    return detail::make<Warp>(spherewarp_warp_compose, first.get(), second.get());
  }
  Warp inverse() const { return detail::make<Warp>(spherewarp_warp_inverse, get()); }

  std::vector<Point> apply(Points x, const Options& options = {}) const {
    return at<Point>(spherewarp_warp_apply, x, options);
  }
  LonLat apply_lonlat(Numbers lon, Numbers lat, const Options& options = {}) const {
    const auto n = detail::rows("lon and lat", lon, lat);
    return detail::columns<LonLat>(n, spherewarp_warp_apply_lonlat, get(), lon.data(), lat.data(),
                                   n, options.get());
  }
  Velocity apply_velocity(Numbers lon, Numbers lat, double duration, double radius,
                          const Options& options = {}) const {
    const auto n = detail::rows("lon and lat", lon, lat);
    return detail::columns<Velocity>(n, spherewarp_warp_apply_velocity, get(), lon.data(),
                                     lat.data(), n, duration, radius, options.get());
  }
  std::vector<Point> simulate(Points x, double concentration, std::uint64_t seed,
                              const Options& options = {}) const {
    return detail::table<Point>(x.size(), spherewarp_warp_simulate, get(), x.data(), x.size(),
                                concentration, seed, options.get());
  }
  /// Moves one or more fields on a grid, which are stored as [field][lat][lon].
  std::vector<double> advect(Numbers lon, Numbers lat, Numbers fields, Advection advection,
                             const Options& options = {}) const {
    const auto count = detail::field_count(fields, lon.size() * lat.size());
    return detail::table<double>(fields.size(), spherewarp_warp_advect, get(), lon.data(),
                                 lon.size(), lat.data(), lat.size(), fields.data(), count,
                                 detail::code(advection), options.get());
  }
  /// The same for nodes that each have their own place, in rows of `width`, as [y][x].
  std::vector<double> advect_curvilinear(Numbers lon, Numbers lat, std::size_t width,
                                         Numbers fields, Advection advection,
                                         const Options& options = {}) const {
    const auto height = detail::grid_height(lon, lat, width);
    return detail::table<double>(fields.size(), spherewarp_warp_advect_curvilinear, get(),
                                 lon.data(), lat.data(), width, height, fields.data(),
                                 detail::field_count(fields, lon.size()), detail::code(advection),
                                 options.get());
  }

  /// The finite-time Lyapunov exponent on a grid's axes, as [lat][lon].
  std::vector<double> lyapunov_on_grid(Numbers lon, Numbers lat, double duration,
                                       const Options& options = {}) const {
    return detail::table<double>(lon.size() * lat.size(), spherewarp_warp_lyapunov_on_grid, get(),
                                 lon.data(), lon.size(), lat.data(), lat.size(), duration,
                                 options.get());
  }

  std::vector<Jacobian> jacobian(Points x, const Options& options = {}) const {
    return at<Jacobian>(spherewarp_warp_jacobian, x, options);
  }
  std::vector<Distortion> distortion(Points x, const Options& options = {}) const {
    return at<Distortion>(spherewarp_warp_distortion, x, options);
  }
  double roughness(Penalty penalty = Penalty::r, const Options& options = {}) const {
    return detail::one<double>(spherewarp_warp_roughness, get(), detail::code(penalty),
                               options.get());
  }
  Score score(const Data& data, const Options& options = {}) const {
    return detail::pair<double, Score>(spherewarp_warp_score, get(), data.get(), options.get());
  }

  std::size_t stage_count() const {
    return detail::one<std::size_t>(spherewarp_warp_stage_count, get());
  }
  StageKind stage_kind(std::size_t index) const {
    return StageKind{detail::one<std::int32_t>(spherewarp_warp_stage_kind, get(), index)};
  }
  std::vector<double> stage_parameters(std::size_t index) const {
    return detail::buffer<double>(spherewarp_warp_stage_parameters, get(), index);
  }

  std::vector<std::uint8_t> serialize() const {
    return detail::buffer<std::uint8_t>(spherewarp_warp_serialize, get());
  }
  static Warp deserialize(View<std::uint8_t> bytes) {
    return detail::make<Warp>(spherewarp_warp_deserialize, bytes.data(), bytes.size());
  }
  void save(const std::string& path) const {
    check(spherewarp_warp_save(get(), detail::c_path(path)));
  }
  static Warp load(const std::string& path) {
    return detail::make<Warp>(spherewarp_warp_load, detail::c_path(path));
  }

 private:
  template <class Row, class Function>
  std::vector<Row> at(Function function, Points x, const Options& options) const {
    return detail::table<Row>(x.size(), function, get(), x.data(), x.size(), options.get());
  }
};

void Options::set_start(const Warp& start) { set(spherewarp_options_set_start, start.get()); }

}  // namespace spherewarp

#endif  // SPHEREWARP_WARP_HPP
