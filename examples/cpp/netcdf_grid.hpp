// Reads winds and a field from a NetCDF file, by the CF conventions, for nowcast.cpp.

#ifndef NETCDF_GRID_HPP
#define NETCDF_GRID_HPP

#include <netcdf.h>
#include <udunits2.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

namespace netcdf {

using Values = std::vector<double>;
using Names = std::set<std::string>;

inline void check(int status, const std::string& what) {
  if (status != NC_NOERR) throw std::runtime_error(what + ": " + nc_strerror(status));
}

/// Converts values between two units that UDUNITS knows, or says that it cannot.
inline bool convert(Values& values, const std::string& from, const char* to) {
  using Unit = std::unique_ptr<ut_unit, decltype(&ut_free)>;
  static const std::unique_ptr<ut_system, decltype(&ut_free_system)> system(
      (ut_set_error_message_handler(ut_ignore), ut_read_xml(nullptr)), ut_free_system);
  if (!system) throw std::runtime_error("UDUNITS cannot read its table; set UDUNITS2_XML_PATH");

  const Unit given(ut_parse(system.get(), from.c_str(), UT_UTF8), ut_free);
  const Unit wanted(ut_parse(system.get(), to, UT_UTF8), ut_free);
  // UDUNITS would also convert a unit to its reciprocal.
  const Unit ratio(ut_divide(given.get(), wanted.get()), ut_free);
  if (!ratio || !ut_is_dimensionless(ratio.get())) return false;
  cv_converter* converter = ut_get_converter(given.get(), wanted.get());
  if (converter) cv_convert_doubles(converter, values.data(), values.size(), values.data());
  cv_free(converter);
  return converter;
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
      if (length != 1) dimensions.push_back(letters);
      size_ *= length;
    }
    if (text("_Unsigned") == "true")
      unsigned_range_ = type_ == NC_BYTE    ? 0x1p8
                        : type_ == NC_SHORT ? 0x1p16
                        : type_ == NC_INT   ? 0x1p32
                                            : 0;
  }

  std::string name;
  /// Those of length 1, such as a single time or level, are left out.
  std::vector<std::string> dimensions;

  [[noreturn]] void refuse(const std::string& why) const {
    throw std::runtime_error(name + " " + why);
  }

  /// An attribute's text, or nothing if it is absent.
  std::string text(const char* attribute) const {
    nc_type type;
    std::size_t length;
    if (nc_inq_att(file_, id_, attribute, &type, &length) != NC_NOERR) return "";
    std::string found(length, '\0');
    if (type == NC_STRING && length == 1) {
      char* string;
      check(nc_get_att_string(file_, id_, attribute, &string), name + ":" + attribute);
      found = string ? string : "";
      nc_free_string(1, &string);
    } else {
      check(nc_get_att_text(file_, id_, attribute, found.data()), name + ":" + attribute);
    }
    // C pads with NULs, and Fortran with blanks.
    return found.substr(0, found.find_last_not_of(std::string(" \0", 2)) + 1);
  }

  /// The unpacked values, with NaN for each gap.
  Values read() const {
    Values values(size_);
    check(nc_get_var_double(file_, id_, values.data()), name);
    for (double& value : values) value = stored(value);
    for (const Values& markers : {numbers("_FillValue", default_fill()), numbers("missing_value")})
      for (const double marker : markers)
        std::replace(values.begin(), values.end(), stored(marker), double(NAN));

    const double scale = numbers("scale_factor", {1})[0], offset = numbers("add_offset", {0})[0];
    // CF gives the limits of packed integers as packed integers. NOAA's files unpack them.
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

  /// The same in a unit, which they are taken to have if they state none.
  Values read(const char* unit) const {
    Values values = read();
    const std::string given = text("units");
    if (!given.empty() && !convert(values, given, unit))
      refuse("is in \"" + given + "\", which cannot be converted to " + unit);
    return values;
  }

 private:
  static bool is_real(nc_type type) { return type == NC_FLOAT || type == NC_DOUBLE; }

  /// A file may give a float's marker or limit as a double, such as 1e20. Classic files have no
  /// unsigned integers, and hold them as signed ones.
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

  /// What NetCDF leaves wherever nothing was written. Bytes have no such marker.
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

  bool has(const std::string& name) const {
    int variable;
    return nc_inq_varid(id_, name.c_str(), &variable) == NC_NOERR;
  }

  Variable named(const std::string& name) const {
    int variable;
    check(nc_inq_varid(id_, name.c_str(), &variable), name);
    return {id_, variable};
  }

  /// The one variable whose name or standard name is among some.
  Variable only(const std::string& what, const Names& names) const {
    int count;
    check(nc_inq_nvars(id_, &count), what);
    std::vector<Variable> found;
    std::string listed;
    for (int id = 0; id < count; id++) {
      const Variable variable(id_, id);
      if (!names.count(variable.name) && !names.count(variable.text("standard_name"))) continue;
      found.push_back(variable);
      listed += " " + variable.name;
    }
    if (found.size() == 1) return found[0];
    throw std::runtime_error(
        (found.empty() ? "no variable is " + what : "each of" + listed + " could be " + what) +
        "; name the variables after the output");
  }

 private:
  int id_;
};

/// The longitudes and latitudes that some winds lie on, in degrees. The pole may be a rotated one.
class Grid {
 public:
  Grid(const File& file, const Variable& u, const Variable& v) : dimensions_(u.dimensions) {
    if (dimensions_.size() != 2)
      u.refuse("must have two dimensions, and at most one time and one level");
    const Variable first = axis(file, u, 0), second = axis(file, u, 1);
    transposed_ = is_longitude(first);
    if (transposed_ == is_longitude(second)) u.refuse("needs one longitude and one latitude");
    const Variable &x = transposed_ ? first : second, &y = transposed_ ? second : first;
    lon = x.read("degree");
    lat = y.read("degree");

    // x_wind and y_wind follow the grid's own axes. That is east and north on a sphere with the
    // grid's pole, so all the work can be done there. True east and north would need turning.
    rotated_ = x.text("standard_name") == "grid_longitude";
    for (const Variable& wind : {u, v}) {
      const std::string name =
          wind.text("standard_name").empty() ? wind.name : wind.text("standard_name");
      if (rotated_ && name.rfind("grid_", 0) != 0 && name != "x_wind" && name != "y_wind")
        wind.refuse("is on a rotated grid, so its standard_name must be x_wind or y_wind");
    }
  }

  Values lon, lat;

  /// A variable's values, as [lat][lon].
  Values arrange(const Variable& variable, const Values& values) const {
    if (variable.dimensions != dimensions_)
      variable.refuse("must have the dimensions " + dimensions_[0] + " and " + dimensions_[1] +
                      ", in that order");
    if (!transposed_) return values;
    Values arranged;
    for (std::size_t y = 0; y < lat.size(); y++)
      for (std::size_t x = 0; x < lon.size(); x++) arranged.push_back(values[x * lat.size() + y]);
    return arranged;
  }

  /// Writes a new file with a field that has the name and the unit of a variable.
  void write(const char* path, const Variable& like, const Values& field) const {
    int file, axes[2];
    check(nc_create(path, NC_CLOBBER, &file), path);
    const auto define = [&](const std::string& name, int rank, const int* dimensions,
                            const std::string& units, const std::string& standard_name) {
      int id;
      check(nc_def_var(file, name.c_str(), NC_DOUBLE, rank, dimensions, &id), path);
      for (const auto& [key, text] : {std::pair{"units", units}, {"standard_name", standard_name}})
        if (!text.empty()) check(nc_put_att_text(file, id, key, text.size(), text.data()), path);
      return id;
    };
    const std::string x = dimensions_[!transposed_], y = dimensions_[transposed_],
                      prefix = rotated_ ? "grid_" : "";
    check(nc_def_dim(file, y.c_str(), lat.size(), &axes[0]), path);
    check(nc_def_dim(file, x.c_str(), lon.size(), &axes[1]), path);
    const int lat_id =
        define(y, 1, &axes[0], rotated_ ? "degrees" : "degrees_north", prefix + "latitude");
    const int lon_id =
        define(x, 1, &axes[1], rotated_ ? "degrees" : "degrees_east", prefix + "longitude");
    const int field_id = define(like.name, 2, axes, like.text("units"), like.text("standard_name"));
    const double gap = NAN;
    check(nc_put_att_double(file, field_id, "_FillValue", NC_DOUBLE, 1, &gap), path);
    check(nc_enddef(file), path);
    check(nc_put_var_double(file, lat_id, lat.data()), path);
    check(nc_put_var_double(file, lon_id, lon.data()), path);
    check(nc_put_var_double(file, field_id, field.data()), path);
    check(nc_close(file), path);
  }

 private:
  static bool is_among(const Variable& variable, const Names& names) {
    return names.count(variable.name) || names.count(variable.text("standard_name")) ||
           names.count(variable.text("units"));
  }
  static bool is_longitude(const Variable& variable) {
    return is_among(variable,
                    {"lon", "longitude", "grid_longitude", "degrees_east", "degree_east"});
  }

  static Variable axis(const File& file, const Variable& wind, std::size_t position) {
    const std::string& name = wind.dimensions[position];
    if (file.has(name)) {
      const Variable found = file.named(name);
      if (found.dimensions == std::vector{name} &&
          (is_longitude(found) ||
           is_among(found, {"lat", "latitude", "grid_latitude", "degrees_north", "degree_north"})))
        return found;
    }
    wind.refuse("has the axis " + name +
                ", which is not a longitude or a latitude. On a projected grid, "
                "x_wind and y_wind are not east and north: turn the winds, and regrid them");
  }

  std::vector<std::string> dimensions_;
  bool transposed_, rotated_;
};

}  // namespace netcdf

#endif
