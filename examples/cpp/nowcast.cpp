// A nowcast: makes a flow of the winds in a NetCDF file, and carries a field forward with it.
//
//   nowcast INPUT.nc HOURS OUTPUT.nc
//
// The input has a global or regional grid lon(lon), lat(lat), and on it u(lat, lon), v(lat, lon)
// and field(lat, lon). Any of them may have gaps. The winds are taken to stay as they are. The
// flow's warp is invertible, so the forecast has neither holes nor overlaps, but it has no value
// where the air comes from outside the grid.

#include <netcdf.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <map>
#include <memory>
#include <spherewarp.hpp>
#include <string>
#include <vector>

using Values = std::vector<double>;

static void check(int status, const std::string& what) {
  if (status != NC_NOERR) throw std::runtime_error(what + ": " + nc_strerror(status));
}

// The numbers in an attribute, or some others if it is absent.
static Values attribute(int file, int variable, const char* name, const Values& otherwise = {}) {
  std::size_t length;
  if (nc_inq_attlen(file, variable, name, &length) != NC_NOERR || length == 0) return otherwise;
  Values values(length);
  check(nc_get_att_double(file, variable, name, values.data()), name);
  return values;
}

// What NetCDF leaves wherever nothing was written.
static Values default_fill(nc_type type) {
  static const std::map<nc_type, Values> fills = {
      {NC_SHORT, {NC_FILL_SHORT}}, {NC_USHORT, {NC_FILL_USHORT}}, {NC_INT, {NC_FILL_INT}},
      {NC_UINT, {NC_FILL_UINT}},   {NC_FLOAT, {NC_FILL_FLOAT}},   {NC_DOUBLE, {NC_FILL_DOUBLE}}};
  return fills.count(type) ? fills.at(type) : Values{};
}

// Reads and unpacks a variable that has just these dimensions. A missing value becomes NaN.
static Values read(int file, const char* name, const std::vector<std::string>& dimensions) {
  int variable, type, rank, ids[NC_MAX_VAR_DIMS];
  check(nc_inq_varid(file, name, &variable), name);
  check(nc_inq_var(file, variable, nullptr, &type, &rank, ids, nullptr), name);
  std::vector<std::string> found;
  std::size_t size = 1, length;
  for (int i = 0; i < rank; i++) {
    char dimension[NC_MAX_NAME + 1];
    check(nc_inq_dim(file, ids[i], dimension, &length), name);
    found.push_back(dimension);
    size *= length;
  }
  if (found != dimensions) throw std::runtime_error(std::string(name) + ": unexpected dimensions");

  Values values(size);
  check(nc_get_var_double(file, variable, values.data()), name);
  // Gaps are marked before unpacking. A file may give a float's marker as a double, such as 1e20.
  for (const Values& markers : {attribute(file, variable, "_FillValue", default_fill(type)),
                                attribute(file, variable, "missing_value")})
    for (const double marker : markers) {
      const double stored = type == NC_FLOAT ? double(float(marker)) : marker;
      std::replace(values.begin(), values.end(), stored, double(NAN));
    }
  const Values range = attribute(file, variable, "valid_range", {-HUGE_VAL, HUGE_VAL});
  const double least = attribute(file, variable, "valid_min", range).front();
  const double most = attribute(file, variable, "valid_max", range).back();
  const double scale = attribute(file, variable, "scale_factor", {1})[0];
  const double offset = attribute(file, variable, "add_offset", {0})[0];
  for (double& value : values)
    value = least <= value && value <= most ? value * scale + offset : NAN;
  return values;
}

// Reads a wind, in m/s.
static Values read_wind(int file, const char* name) {
  static const std::map<std::string, double> factors = {{"", 1},
                                                        {"m/s", 1},
                                                        {"m s-1", 1},
                                                        {"m s**-1", 1},
                                                        {"cm/s", 0.01},
                                                        {"cm s-1", 0.01},
                                                        {"km/h", 1 / 3.6},
                                                        {"km h-1", 1 / 3.6},
                                                        {"knots", 1852 / 3600.0},
                                                        {"knot", 1852 / 3600.0},
                                                        {"kt", 1852 / 3600.0}};
  Values winds = read(file, name, {"lat", "lon"});
  int variable;
  std::size_t length = 0;
  check(nc_inq_varid(file, name, &variable), name);
  std::string unit;
  if (nc_inq_attlen(file, variable, "units", &length) == NC_NOERR) {
    std::vector<char> text(length + 1);
    check(nc_get_att_text(file, variable, "units", text.data()), "units");
    unit = text.data();
  }
  if (!factors.count(unit)) throw std::runtime_error(std::string(name) + ": unknown unit " + unit);
  for (double& wind : winds) wind *= factors.at(unit);
  return winds;
}

struct Grid {
  Values lon, lat;

  void write(const char* path, const Values& field) const {
    int file, axes[2], lat_id, lon_id, field_id;
    check(nc_create(path, NC_CLOBBER, &file), path);
    check(nc_def_dim(file, "lat", lat.size(), &axes[0]), path);
    check(nc_def_dim(file, "lon", lon.size(), &axes[1]), path);
    check(nc_def_var(file, "lat", NC_DOUBLE, 1, &axes[0], &lat_id), path);
    check(nc_def_var(file, "lon", NC_DOUBLE, 1, &axes[1], &lon_id), path);
    check(nc_def_var(file, "field", NC_DOUBLE, 2, axes, &field_id), path);
    const double gap = NAN;
    check(nc_put_att_double(file, field_id, "_FillValue", NC_DOUBLE, 1, &gap), path);
    check(nc_enddef(file), path);
    check(nc_put_var_double(file, lat_id, lat.data()), path);
    check(nc_put_var_double(file, lon_id, lon.data()), path);
    check(nc_put_var_double(file, field_id, field.data()), path);
    check(nc_close(file), path);
  }
};

int main(int argc, char** argv) try {
  if (argc != 4) throw std::runtime_error("usage: nowcast INPUT.nc HOURS OUTPUT.nc");
  const double duration = 3600 * std::stod(argv[2]), earth_radius = 6371e3;

  int file;
  check(nc_open(argv[1], NC_NOWRITE, &file), argv[1]);
  const Grid grid{read(file, "lon", {"lon"}), read(file, "lat", {"lat"})};
  const Values u = read_wind(file, "u"), v = read_wind(file, "v");
  Values field = read(file, "field", {"lat", "lon"});
  check(nc_close(file), argv[1]);

  const auto& [lon, lat] = grid;
  spherewarp_flow* flow = nullptr;
  spherewarp::check(spherewarp_flow_from_grid(lon.data(), lon.size(), lat.data(), lat.size(),
                                              nullptr, 0, u.data(), v.data(), earth_radius, nullptr,
                                              &flow));
  const std::unique_ptr<spherewarp_flow, void (*)(spherewarp_flow*)> flow_owner(
      flow, spherewarp_flow_free);
  spherewarp_warp* warp = nullptr;
  spherewarp::check(spherewarp_flow_warp(flow, 0, duration, nullptr, &warp));
  const spherewarp::Warp warp_owner(warp);
  spherewarp::check(spherewarp_warp_advect(warp, lon.data(), lon.size(), lat.data(), lat.size(),
                                           field.data(), 1, SPHEREWARP_ADVECTION_MONOTONE, nullptr,
                                           field.data()));
  grid.write(argv[3], field);

  const auto report = [&](std::int32_t key) {
    double value;
    spherewarp::check(spherewarp_flow_value(flow, key, &value));
    return value;
  };
  std::cout << "carried " << field.size() << " nodes with "
            << std::size_t(report(SPHEREWARP_FLOW_VALUE_NODES_USED))
            << " winds, which the flow misses by " << report(SPHEREWARP_FLOW_VALUE_ERROR)
            << " m/s; it fills " << std::size_t(report(SPHEREWARP_FLOW_VALUE_NODES_FILLED))
            << " gaps and ignores " << std::size_t(report(SPHEREWARP_FLOW_VALUE_NODES_IGNORED))
            << " winds\n";
} catch (const std::exception& error) {
  std::cerr << "nowcast: " << error.what() << '\n';
  return 1;
}
