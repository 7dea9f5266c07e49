// A nowcast: fits the winds in a NetCDF file, and carries a field forward with them.
//
//   nowcast INPUT.nc HOURS OUTPUT.nc
//
// The input has a regular, global grid lon(lon), lat(lat), and on it u(lat, lon) and v(lat, lon) in
// m/s, with gaps where no wind was seen, and field(lat, lon). The inverse warp says where the air
// at each node came from, so the forecast has neither holes nor overlaps.

#include <netcdf.h>

#include <algorithm>
#include <cmath>
#include <iostream>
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
  for (const char* marking : {"_FillValue", "missing_value"})
    for (const double marker : attribute(file, variable, marking)) {
      const double stored = type == NC_FLOAT ? double(float(marker)) : marker;
      std::replace(values.begin(), values.end(), stored, double(NAN));
    }
  const double scale = attribute(file, variable, "scale_factor", {1})[0];
  const double offset = attribute(file, variable, "add_offset", {0})[0];
  for (double& value : values) value = value * scale + offset;
  return values;
}

struct Grid {
  Values lon, lat;

  // Bilinear, and periodic in longitude.
  double interpolate(const Values& field, double at_lon, double at_lat) const {
    const std::size_t columns = lon.size(), rows = lat.size();
    const double x = std::fmod(at_lon - lon[0] + 720, 360) / (lon[1] - lon[0]);
    const double y = std::clamp((at_lat - lat[0]) / (lat[1] - lat[0]), 0.0, double(rows - 1));
    const std::size_t i = std::size_t(x), j = std::min(std::size_t(y), rows - 2);
    const auto mix = [](double a, double b, double t) { return a + (b - a) * t; };
    const auto along = [&](const double* row) {
      return mix(row[i % columns], row[(i + 1) % columns], x - double(i));
    };
    return mix(along(&field[j * columns]), along(&field[(j + 1) * columns]), y - double(j));
  }

  void write(const char* path, const Values& field) const {
    int file, axes[2], lat_id, lon_id, field_id;
    check(nc_create(path, NC_CLOBBER, &file), path);
    check(nc_def_dim(file, "lat", lat.size(), &axes[0]), path);
    check(nc_def_dim(file, "lon", lon.size(), &axes[1]), path);
    check(nc_def_var(file, "lat", NC_DOUBLE, 1, &axes[0], &lat_id), path);
    check(nc_def_var(file, "lon", NC_DOUBLE, 1, &axes[1], &lon_id), path);
    check(nc_def_var(file, "field", NC_DOUBLE, 2, axes, &field_id), path);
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
  const Values u = read(file, "u", {"lat", "lon"}), v = read(file, "v", {"lat", "lon"});
  const Values field = read(file, "field", {"lat", "lon"});
  check(nc_close(file), argv[1]);
  if (grid.lon.size() < 2 || grid.lat.size() < 2 ||
      std::abs((grid.lon[1] - grid.lon[0]) * double(grid.lon.size()) - 360) > 0.1)
    throw std::runtime_error("the grid must run eastwards round the globe");

  Values lon, lat, weights;
  for (std::size_t node = 0; node < field.size(); node++) {
    lon.push_back(grid.lon[node % grid.lon.size()]);
    lat.push_back(grid.lat[node / grid.lon.size()]);
    weights.push_back(std::isnan(u[node] + v[node]) ? 0 : 1);
  }

  const auto data =
      spherewarp::Data::from_velocity(lon, lat, u, v, duration, earth_radius, weights);
  const auto model = spherewarp::fit_auto(data);
  for (const auto warning : model.warnings())
    std::cerr << "warning: " << spherewarp::warning_message(warning) << '\n';
  const auto origin = model.warp().inverse().apply_lonlat(lon, lat);

  Values forecast;
  for (std::size_t node = 0; node < field.size(); node++)
    forecast.push_back(grid.interpolate(field, origin.lon[node], origin.lat[node]));
  grid.write(argv[3], forecast);
  std::cout << "carried " << field.size() << " nodes with " << data.rows_used() << " winds\n";
} catch (const std::exception& error) {
  std::cerr << "nowcast: " << error.what() << '\n';
  return 1;
}
