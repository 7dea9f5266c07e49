// A nowcast: makes a flow of the winds in a NetCDF file, and carries a field forward with it.
//
//   nowcast INPUT.nc HOURS OUTPUT.nc [U V FIELD]
//
// The winds and the field lie on one global or regional grid of longitudes and latitudes, and may
// have gaps. Unless they are named, the winds are found by their usual names, and the field is
// `field`. The winds are taken to stay as they are. The flow's warp is invertible, so the forecast
// has neither holes nor overlaps, but it has no value where the air comes from outside the grid.

#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <spherewarp.hpp>

#include "netcdf_grid.hpp"

static netcdf::Values read_wind(const netcdf::Grid& grid, const netcdf::Variable& wind) {
  if (wind.text("units").empty())
    std::cout << wind.name << " has no units, and is taken to be in m/s\n";
  const auto values = wind.read("m/s");
  // No jet stream reaches 250 m/s.
  for (const double value : values)
    if (std::abs(value) > 250)
      wind.refuse("has a speed of " + std::to_string(value) +
                  " m/s; check its units, its packing and its fill value");
  return grid.arrange(wind, values);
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
  const bool named = argc == 7;
  const auto u = named ? file.named(argv[4])
                       : file.only("u", {"u", "U", "uwnd", "ua", "u10", "eastward_wind", "x_wind",
                                         "grid_eastward_wind"});
  const auto v = named ? file.named(argv[5])
                       : file.only("v", {"v", "V", "vwnd", "va", "v10", "northward_wind", "y_wind",
                                         "grid_northward_wind"});
  const auto field = file.named(named ? argv[6] : "field");
  const netcdf::Grid grid(file, u, v);

  using spherewarp::FlowValue;
  const auto east = read_wind(grid, u), north = read_wind(grid, v);
  const auto flow = spherewarp::Flow::from_grid(grid.lon, grid.lat, {}, east, north, earth_radius);
  const auto forecast = flow.warp(0, 3600 * hours)
                            .advect(grid.lon, grid.lat, grid.arrange(field, field.read()),
                                    spherewarp::Advection::monotone);
  grid.write(argv[3], field, forecast);

  const auto nodes = [&](FlowValue key) { return std::size_t(flow.value(key)); };
  std::cout << "carried " << forecast.size() << " nodes with " << nodes(FlowValue::nodes_used)
            << " winds, which the flow misses by " << flow.value(FlowValue::error)
            << " m/s; it fills " << nodes(FlowValue::nodes_filled) << " gaps and ignores "
            << nodes(FlowValue::nodes_ignored) << " winds\n";
} catch (const std::exception& error) {
  std::cerr << "nowcast: " << error.what() << '\n';
  return 1;
}
