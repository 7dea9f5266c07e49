// A nowcast: makes a flow of the winds in a NetCDF file, and carries a field forward with it.
//
//   nowcast INPUT.nc HOURS OUTPUT.nc [U V FIELD]
//
// The winds and the field lie on one grid, which may be global, regional or projected, and may have
// gaps. Unless they are named, the library finds the winds, and the field is `field`. The winds are
// taken to stay as they are. The flow's warp is invertible, so the forecast has neither holes nor
// overlaps, but it has no value where the air comes from outside the grid.

#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <spherewarp.hpp>

#include "netcdf_grid.hpp"

using spherewarp::Role, spherewarp::TableText;

static netcdf::Values in_metres_per_second(const spherewarp::Table& winds, Role role) {
  const std::string units = winds.text(TableText::units, role);
  if (units.empty() && role == Role::u)
    std::cout << "the winds have no units, and are taken to be in m/s\n";
  const double ratio = units.empty() ? 1 : spherewarp::unit_ratio(units, "m/s");
  auto values = winds.column(role);
  // No jet stream reaches 250 m/s.
  for (double& value : values)
    if (std::abs(value *= ratio) > 250)
      throw std::runtime_error("a wind has a speed of " + std::to_string(value) +
                               " m/s; check its units, its packing and its fill value");
  return values;
}

int main(int argc, char** argv) try {
  char* end = nullptr;
  const double hours = argc > 2 ? std::strtod(argv[2], &end) : 0, earth_radius = 6371e3;
  if ((argc != 4 && argc != 7) || end == argv[2] || *end)
    throw std::runtime_error("usage: nowcast INPUT.nc HOURS OUTPUT.nc [U V FIELD]");

  const netcdf::File file(argv[1]);
  std::error_code absent;
  if (std::filesystem::equivalent(argv[1], argv[3], absent))
    throw std::runtime_error("the output would overwrite the input");
  const std::string name = argc == 7 ? argv[6] : "field";
  const auto winds =
      argc == 7 ? file.read({{Role::u, argv[4]}, {Role::v, argv[5]}}) : file.read({});
  const auto fields = file.read({{Role::value, name}});
  const netcdf::Grid grid(winds);
  const auto u = in_metres_per_second(winds, Role::u), v = in_metres_per_second(winds, Role::v);
  const auto field = fields.column(Role::value);
  if (u.size() != field.size() ||
      u.size() != (grid.is_curvilinear ? 1 : grid.width) * grid.lat.size() ||
      fields.column(Role::lon) != grid.lon)
    throw std::runtime_error("the winds and the field must lie on one grid, at one time");
  std::cout << winds.text(TableText::summary) << '\n' << winds.text(TableText::warnings);

  using spherewarp::Flow, spherewarp::FlowValue;
  const auto flow =
      grid.is_curvilinear
          ? Flow::from_curvilinear(grid.lon, grid.lat, grid.width, {}, u, v, earth_radius)
          : Flow::from_grid(grid.lon, grid.lat, {}, u, v, earth_radius);
  const auto warp = flow.warp(0, 3600 * hours);
  const auto method = spherewarp::Advection::monotone;
  const auto forecast = grid.is_curvilinear
                            ? warp.advect_curvilinear(grid.lon, grid.lat, grid.width, field, method)
                            : warp.advect(grid.lon, grid.lat, field, method);
  grid.write(argv[3], file, name, forecast);

  const auto nodes = [&](FlowValue key) { return std::size_t(flow.value(key)); };
  std::cout << "carried " << forecast.size() << " nodes with " << nodes(FlowValue::nodes_used)
            << " winds, which the flow misses by " << flow.value(FlowValue::error)
            << " m/s; it fills " << nodes(FlowValue::nodes_filled) << " gaps and ignores "
            << nodes(FlowValue::nodes_ignored) << " winds\n";
} catch (const std::exception& error) {
  std::cerr << "nowcast: " << error.what() << '\n';
  return 1;
}
