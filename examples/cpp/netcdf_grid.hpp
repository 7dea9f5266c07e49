// Describes a NetCDF file to the library, which finds its grid and its winds,
// for nowcast.cpp.

#ifndef NETCDF_GRID_HPP
#define NETCDF_GRID_HPP

#include <netcdf.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <spherewarp.hpp>
#include <stdexcept>
#include <string>
#include <vector>

namespace netcdf {

using Values = std::vector<double>;

inline void check(int status, const std::string& what) {
  if (status != NC_NOERR) throw std::runtime_error(what + ": " + nc_strerror(status));
}

/// An attribute of a variable or of the file as text, which is empty if it is
/// absent.
inline std::string attribute(int file, int variable, const char* key) {
  nc_type type;
  std::size_t length;
  if (nc_inq_att(file, variable, key, &type, &length) != NC_NOERR) return "";
  std::string found(length, '\0');
  if (double number; length == 1 && nc_get_att_double(file, variable, key, &number) == NC_NOERR) {
    found = std::to_string(number);
  } else if (char* string; type == NC_STRING && length == 1) {
    check(nc_get_att_string(file, variable, key, &string), key);
    found = string ? string : "";
    nc_free_string(1, &string);
  } else if (type == NC_CHAR) {
    check(nc_get_att_text(file, variable, key, found.data()), key);
  }
  return found.c_str();
}

class Variable {
 public:
  Variable(int file, int id) : file_(file), id_(id) {
    char letters[NC_MAX_NAME + 1];
    int rank, ids[NC_MAX_VAR_DIMS];
    check(nc_inq_var(file, id, letters, &type_, &rank, ids, nullptr), "a variable");
    name = letters;
    for (int i = 0; i < rank; i++) {
      std::size_t length;
      check(nc_inq_dim(file, ids[i], letters, &length), name);
      axes += letters + ("=" + std::to_string(length)) + ",";
      size_ *= length;
    }
    if (attribute(file, id, "_Unsigned") == "true")
      unsigned_range_ = type_ == NC_BYTE    ? 0x1p8
                        : type_ == NC_SHORT ? 0x1p16
                        : type_ == NC_INT   ? 0x1p32
                                            : 0;
  }

  std::string name, axes;

  bool is_text() const { return type_ == NC_CHAR || type_ == NC_STRING; }

  /// The unpacked values, with NaN for each gap.
  Values read() const {
    Values values(size_);
    check(nc_get_var_double(file_, id_, values.data()), name);
    for (double& value : values) value = stored(value);
    for (const Values& markers : {numbers("_FillValue", default_fill()), numbers("missing_value")})
      for (const double marker : markers)
        std::replace(values.begin(), values.end(), stored(marker), double(NAN));

    const double scale = numbers("scale_factor", {1})[0], offset = numbers("add_offset", {0})[0];
    // CF gives the limits of packed integers as packed integers. NOAA's files
    // unpack them.
    const auto is_unpacked = [&](const char* attribute) {
      nc_type type;
      return nc_inq_atttype(file_, id_, attribute, &type) == NC_NOERR && is_real(type) &&
             !is_real(type_);
    };
    const bool unpacked =
        is_unpacked("valid_range") || is_unpacked("valid_min") || is_unpacked("valid_max");
    const Values range = numbers("valid_range", {-HUGE_VAL, HUGE_VAL});
    const auto limit = [&](double value) { return unpacked ? value : stored(value); };
    const double least = limit(numbers("valid_min", range).front());
    const double most = limit(numbers("valid_max", range).back());
    for (double& value : values) {
      const double judged = unpacked ? value * scale + offset : value;
      value = least <= judged && judged <= most ? value * scale + offset : NAN;
    }
    return values;
  }

 private:
  static bool is_real(nc_type type) { return type == NC_FLOAT || type == NC_DOUBLE; }

  /// A file may give a float's marker or limit as a double, such as 1e20.
  /// Classic files have no unsigned integers, and hold them as signed ones.
  double stored(double value) const {
    if (type_ == NC_FLOAT) return double(float(value));
    return value < 0 ? value + unsigned_range_ : value;
  }

  Values numbers(const char* attribute, const Values& otherwise = {}) const {
    std::size_t length;
    if (nc_inq_attlen(file_, id_, attribute, &length) != NC_NOERR || length == 0) return otherwise;
    Values values(length);
    check(nc_get_att_double(file_, id_, attribute, values.data()), name + ":" + attribute);
    return values;
  }

  /// What NetCDF leaves wherever nothing was written. Bytes have no such
  /// marker.
  Values default_fill() const {
    static const std::map<nc_type, double> fills = {{NC_SHORT, NC_FILL_SHORT},
                                                    {NC_USHORT, NC_FILL_USHORT},
                                                    {NC_INT, NC_FILL_INT},
                                                    {NC_UINT, NC_FILL_UINT},
                                                    {NC_INT64, double(NC_FILL_INT64)},
                                                    {NC_UINT64, double(NC_FILL_UINT64)},
                                                    {NC_FLOAT, NC_FILL_FLOAT},
                                                    {NC_DOUBLE, NC_FILL_DOUBLE}};
    return fills.count(type_) ? Values{fills.at(type_)} : Values{};
  }

  int file_, id_;
  nc_type type_;
  std::size_t size_ = 1;
  double unsigned_range_ = 0;
};

/// An open file, which is closed with this object.
class File {
 public:
  explicit File(const char* path) { check(nc_open(path, NC_NOWRITE, &id_), path); }
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File() { nc_close(id_); }

  /// Has the library read the file as a grid, in which some roles are filled by
  /// name.
  spherewarp::Table read(const std::map<spherewarp::Role, std::string>& named) const {
    spherewarp::Table table(spherewarp::Purpose::grid);
    std::map<std::string, Variable> variables;
    int count;
    check(nc_inq_nvars(id_, &count), "the variables");
    describe(table, NC_GLOBAL, "");
    for (int id = 0; id < count; id++) {
      const Variable variable(id_, id);
      if (variable.is_text()) continue;
      table.add(variable.name, variable.axes);
      describe(table, id, variable.name);
      variables.emplace(variable.name, variable);
    }
    for (const auto& [role, name] : named) table.set_role(role, name);
    for (const auto& name : table.list(spherewarp::TableText::wanted))
      table.set_numbers(name, variables.at(name).read());
    table.read();
    return table;
  }

  std::string attribute(const std::string& name, const char* key) const {
    int variable;
    check(nc_inq_varid(id_, name.c_str(), &variable), name);
    return netcdf::attribute(id_, variable, key);
  }

 private:
  void describe(spherewarp::Table& table, int variable, const std::string& name) const {
    char key[NC_MAX_NAME + 1];
    // The values are unpacked here, so the library need not hear of their
    // packing.
    for (int index = 0; nc_inq_attname(id_, variable, index, key) == NC_NOERR; index++)
      if (key != std::string("scale_factor"))
        table.set_attribute(name, key, netcdf::attribute(id_, variable, key));
  }

  int id_;
};

/// The nodes of a table that was read as a grid: two axes, or two arrays
/// [y][x].
struct Grid {
  explicit Grid(const spherewarp::Table& table)
      : lon(table.column(spherewarp::Role::lon)), lat(table.column(spherewarp::Role::lat)) {
    const std::string axes = table.text(spherewarp::TableText::axes, spherewarp::Role::lon);
    is_curvilinear = axes.find(',') != axes.npos;
    width = std::stoul(axes.substr(axes.rfind('=') + 1));
  }

  Values lon, lat;
  bool is_curvilinear;
  std::size_t width;

  /// Writes a new file with a field that has the name and the meaning of a
  /// variable in another.
  void write(const char* path, const File& source, const std::string& name,
             const Values& field) const {
    int file, axes[2];
    check(nc_create(path, NC_CLOBBER, &file), path);
    using Attributes = std::map<std::string, std::string>;
    const auto put = [&](int id, const Attributes& attributes) {
      for (const auto& [key, text] : attributes)
        if (!text.empty())
          check(nc_put_att_text(file, id, key.c_str(), text.size(), text.data()), path);
    };
    const auto define = [&](const std::string& label, int rank, const int* on,
                            const Attributes& attributes) {
      int id;
      check(nc_def_var(file, label.c_str(), NC_DOUBLE, rank, on, &id), path);
      put(id, attributes);
      return id;
    };
    put(NC_GLOBAL, {{"Conventions", "CF-1.11"}, {"title", "A nowcast"}, {"history", "nowcast"}});
    check(nc_def_dim(file, is_curvilinear ? "y" : "lat", field.size() / width, &axes[0]), path);
    check(nc_def_dim(file, is_curvilinear ? "x" : "lon", width, &axes[1]), path);
    const int rank = is_curvilinear ? 2 : 1;
    const int lat_id =
        define("lat", rank, axes, {{"units", "degrees_north"}, {"standard_name", "latitude"}});
    const int lon_id = define("lon", rank, axes + 2 - rank,
                              {{"units", "degrees_east"}, {"standard_name", "longitude"}});
    const int field_id = define(name, 2, axes,
                                {{"units", source.attribute(name, "units")},
                                 {"standard_name", source.attribute(name, "standard_name")},
                                 {"long_name", "nowcast of " + name},
                                 {"coordinates", is_curvilinear ? "lat lon" : ""}});
    const double gap = NAN;
    check(nc_put_att_double(file, field_id, "_FillValue", NC_DOUBLE, 1, &gap), path);
    check(nc_enddef(file), path);
    check(nc_put_var_double(file, lat_id, lat.data()), path);
    check(nc_put_var_double(file, lon_id, lon.data()), path);
    check(nc_put_var_double(file, field_id, field.data()), path);
    check(nc_close(file), path);
  }
};

}  // namespace netcdf

#endif
