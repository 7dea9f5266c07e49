// spherewarp for C++17: owning types and exceptions over the C API. MIT licence.
//
// Each call is the one in spherewarp.h with the same name, less its prefix, and is described
// there: Warp::inverse is spherewarp_warp_inverse. A failure throws spherewarp::Error. Data, models
// and warps never change, so a copy is cheap and threads may share one.

#ifndef SPHEREWARP_HPP
#define SPHEREWARP_HPP

#include <array>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "spherewarp.h"

namespace spherewarp {

enum class Status : std::int32_t {
  invalid_argument = SPHEREWARP_ERROR_INVALID_ARGUMENT,
  invalid_data = SPHEREWARP_ERROR_INVALID_DATA,
  not_invertible = SPHEREWARP_ERROR_NOT_INVERTIBLE,
  unavailable = SPHEREWARP_ERROR_UNAVAILABLE,
  limit_exceeded = SPHEREWARP_ERROR_LIMIT_EXCEEDED,
  out_of_memory = SPHEREWARP_ERROR_OUT_OF_MEMORY,
  cancelled = SPHEREWARP_ERROR_CANCELLED,
  io = SPHEREWARP_ERROR_IO,
  bad_format = SPHEREWARP_ERROR_BAD_FORMAT,
  newer_format = SPHEREWARP_ERROR_NEWER_FORMAT,
  buffer_too_small = SPHEREWARP_ERROR_BUFFER_TOO_SMALL,
  internal = SPHEREWARP_ERROR_INTERNAL,
};

enum class ModelKind : std::int32_t {
  rotation = SPHEREWARP_MODEL_ROTATION,
  projective = SPHEREWARP_MODEL_PROJECTIVE,
  mobius = SPHEREWARP_MODEL_MOBIUS,
  local_linear = SPHEREWARP_MODEL_LOCAL_LINEAR,
  penalized = SPHEREWARP_MODEL_PENALIZED,
  automatic = SPHEREWARP_MODEL_AUTO,
};

enum class StopReason : std::int32_t {
  converged = SPHEREWARP_STOP_CONVERGED,
  iteration_limit = SPHEREWARP_STOP_ITERATION_LIMIT,
  stalled = SPHEREWARP_STOP_STALLED,
  size_limit = SPHEREWARP_STOP_SIZE_LIMIT,
};

enum class Warning : std::int32_t {
  not_converged = SPHEREWARP_WARNING_NOT_CONVERGED,
  not_unique = SPHEREWARP_WARNING_NOT_UNIQUE,
  distorted = SPHEREWARP_WARNING_DISTORTED,
  grid_edge = SPHEREWARP_WARNING_GRID_EDGE,
  degree_too_low = SPHEREWARP_WARNING_DEGREE_TOO_LOW,
  poor_fit = SPHEREWARP_WARNING_POOR_FIT,
  few_pairs = SPHEREWARP_WARNING_FEW_PAIRS,
  uneven_weights = SPHEREWARP_WARNING_UNEVEN_WEIGHTS,
  folding = SPHEREWARP_WARNING_FOLDING,
};

enum class Value : std::int32_t {
  objective = SPHEREWARP_VALUE_OBJECTIVE,
  roughness = SPHEREWARP_VALUE_ROUGHNESS,
  training_error = SPHEREWARP_VALUE_TRAINING_ERROR,
  concentration = SPHEREWARP_VALUE_CONCENTRATION,
  iterations = SPHEREWARP_VALUE_ITERATIONS,
  rows_used = SPHEREWARP_VALUE_ROWS_USED,
  rows_left_out = SPHEREWARP_VALUE_ROWS_LEFT_OUT,
  log_likelihood = SPHEREWARP_VALUE_LOG_LIKELIHOOD,
  lambda = SPHEREWARP_VALUE_LAMBDA,
  degree = SPHEREWARP_VALUE_DEGREE,
  penalty = SPHEREWARP_VALUE_PENALTY,
  degrees_of_freedom = SPHEREWARP_VALUE_DEGREES_OF_FREEDOM,
  log_marginal_likelihood = SPHEREWARP_VALUE_LOG_MARGINAL_LIKELIHOOD,
  duration = SPHEREWARP_VALUE_DURATION,
  radius = SPHEREWARP_VALUE_RADIUS,
  pole_longitude = SPHEREWARP_VALUE_POLE_LONGITUDE,
  pole_latitude = SPHEREWARP_VALUE_POLE_LATITUDE,
  rotation_angle = SPHEREWARP_VALUE_ROTATION_ANGLE,
  bandwidth = SPHEREWARP_VALUE_BANDWIDTH,
  validation_error = SPHEREWARP_VALUE_VALIDATION_ERROR,
  analysed = SPHEREWARP_VALUE_ANALYSED,
};

enum class Array : std::int32_t {
  trace = SPHEREWARP_ARRAY_TRACE,
  parameters = SPHEREWARP_ARRAY_PARAMETERS,
  tuning_lambda = SPHEREWARP_ARRAY_TUNING_LAMBDA,
  tuning_degree = SPHEREWARP_ARRAY_TUNING_DEGREE,
  tuning_error = SPHEREWARP_ARRAY_TUNING_ERROR,
  tuning_standard_error = SPHEREWARP_ARRAY_TUNING_STANDARD_ERROR,
  divergent_power = SPHEREWARP_ARRAY_DIVERGENT_POWER,
  rotational_power = SPHEREWARP_ARRAY_ROTATIONAL_POWER,
};

enum class Solver : std::int32_t {
  gauss_newton = SPHEREWARP_SOLVER_GAUSS_NEWTON,
  gradient_ascent = SPHEREWARP_SOLVER_GRADIENT_ASCENT,
};

enum class Penalty : std::int32_t {
  r = SPHEREWARP_PENALTY_R,
  q = SPHEREWARP_PENALTY_Q,
};

enum class Parametric : std::int32_t {
  rotation = SPHEREWARP_PARAMETRIC_ROTATION,
  projective = SPHEREWARP_PARAMETRIC_PROJECTIVE,
  mobius = SPHEREWARP_PARAMETRIC_MOBIUS,
};

enum class Choice : std::int32_t {
  degree = SPHEREWARP_CHOICE_DEGREE,
  zoom = SPHEREWARP_CHOICE_ZOOM,
  zoom_longitude = SPHEREWARP_CHOICE_ZOOM_LONGITUDE,
  zoom_latitude = SPHEREWARP_CHOICE_ZOOM_LATITUDE,
  smoothness = SPHEREWARP_CHOICE_SMOOTHNESS,
  offset = SPHEREWARP_CHOICE_OFFSET,
  divergent_scale = SPHEREWARP_CHOICE_DIVERGENT_SCALE,
  rotational_scale = SPHEREWARP_CHOICE_ROTATIONAL_SCALE,
  mobius_scale = SPHEREWARP_CHOICE_MOBIUS_SCALE,
  zonal_scale = SPHEREWARP_CHOICE_ZONAL_SCALE,
  noise = SPHEREWARP_CHOICE_NOISE,
  mobius_base = SPHEREWARP_CHOICE_MOBIUS_BASE,
  travel_rate = SPHEREWARP_CHOICE_TRAVEL_RATE,
};

enum class Target : std::int32_t {
  mean = SPHEREWARP_TARGET_MEAN,
  observation = SPHEREWARP_TARGET_OBSERVATION,
};

enum class StageKind : std::int32_t {
  orthogonal = SPHEREWARP_STAGE_ORTHOGONAL,
  projective = SPHEREWARP_STAGE_PROJECTIVE,
  mobius = SPHEREWARP_STAGE_MOBIUS,
  twist = SPHEREWARP_STAGE_TWIST,
  field = SPHEREWARP_STAGE_FIELD,
  inverse_field = SPHEREWARP_STAGE_INVERSE_FIELD,
  flow = SPHEREWARP_STAGE_FLOW,
  inverse_flow = SPHEREWARP_STAGE_INVERSE_FLOW,
};

/// A failed call. `what()` names the cause.
class Error : public std::runtime_error {
 public:
  Error(Status status, const std::string& message) : runtime_error(message), status_(status) {}
  Status status() const noexcept { return status_; }

 private:
  Status status_;
};

/// An argument that borrows rows: from a contiguous container, a braced list, or {pointer, rows}.
template <class Row, class Number = Row>
class View {
  template <class Container>
  using IfRows = std::enable_if_t<
      std::is_convertible_v<decltype(std::data(std::declval<const Container&>())), const Row*>>;

 public:
  View() = default;
  View(const Number* first, std::size_t rows) : first_(first), rows_(rows) {}
  View(std::initializer_list<Row> rows) : View(numbers(rows.begin()), rows.size()) {}
  template <class Container, class = IfRows<Container>>
  View(const Container& rows) : View(numbers(std::data(rows)), std::size(rows)) {}

  const Number* data() const noexcept { return first_; }
  std::size_t size() const noexcept { return rows_; }

 private:
  static const Number* numbers(const Row* rows) { return reinterpret_cast<const Number*>(rows); }

  const Number* first_ = nullptr;
  std::size_t rows_ = 0;
};

using Point = std::array<double, 3>;
using Points = View<Point, double>;
using Numbers = View<double>;

// clang-format off
struct LonLat { std::vector<double> lon, lat; };
struct Velocity { std::vector<double> u, v; };
struct Wind { std::vector<double> speed, direction; };
struct Score { double squared_error, angular_error; };
struct Tangent { double east, north; };
struct Covariance { double east_east, east_north, north_north; };
// Never call or initialise these as major(...) and minor(...): <sys/sysmacros.h> has such macros.
struct Ellipse { double major, minor, azimuth; };
struct Distortion { double area, major, minor, azimuth, rotation; };
// clang-format on

/// A 2 x 2 matrix, row by row.
using Jacobian = std::array<double, 4>;

namespace detail {

/// What a progress callback threw. It waits here, because it must not unwind the library's frames.
inline std::exception_ptr& interruption() {
  static thread_local std::exception_ptr thrown;
  return thrown;
}

}  // namespace detail

/// Throws unless a status from the C API is SPHEREWARP_OK.
inline void check(spherewarp_status status) {
  if (status == SPHEREWARP_OK) return;
  if (status == SPHEREWARP_ERROR_CANCELLED && detail::interruption())
    std::rethrow_exception(std::exchange(detail::interruption(), nullptr));
  throw Error(static_cast<Status>(status), spherewarp_last_error());
}

namespace detail {

inline constexpr double automatic = std::numeric_limits<double>::quiet_NaN();

template <class Enum>
constexpr std::int32_t code(Enum constant) {
  return static_cast<std::int32_t>(constant);
}

/// The one length of some arrays, which the C API has no way to compare.
template <class First, class... Rest>
std::size_t rows(const char* names, const First& first, const Rest&... rest) {
  if (((rest.size() == first.size()) && ...)) return first.size();
  std::string lengths = std::to_string(first.size());
  ((lengths += ", " + std::to_string(rest.size())), ...);
  throw Error(Status::invalid_argument,
              std::string(names) + " need the same number of rows, but have " + lengths);
}

inline const double* weights_for(Numbers weights, std::size_t n) {
  if (weights.size() == 0) return nullptr;
  rows("the data and the weights", Numbers(nullptr, n), weights);
  return weights.data();
}

inline const char* c_path(const std::string& path) {
  if (path.find('\0') == std::string::npos) return path.c_str();
  throw Error(Status::invalid_argument, "the path holds a NUL character");
}

/// The length of a result. One past the limit gets no memory, and the library then refuses it.
inline std::size_t room(std::size_t n) { return n <= SPHEREWARP_MAX_ROWS ? n : 0; }

// Each of these four calls a C function with some arguments and then with its outputs.

template <class Result, class Function, class... Arguments>
Result one(Function function, Arguments... arguments) {
  Result result{};
  check(function(arguments..., &result));
  return result;
}

template <class Row, class Function, class... Arguments>
std::vector<Row> table(std::size_t n, Function function, Arguments... arguments) {
  std::vector<Row> result(room(n));
  check(function(arguments..., reinterpret_cast<double*>(result.data())));
  return result;
}

template <class Columns, class Function, class... Arguments>
Columns columns(std::size_t n, Function function, Arguments... arguments) {
  std::vector<double> first(room(n)), second(room(n));
  check(function(arguments..., first.data(), second.data()));
  return {std::move(first), std::move(second)};
}

template <class Element, class Function, class... Arguments>
std::vector<Element> buffer(Function function, Arguments... arguments) {
  std::size_t size = one<std::size_t>(function, arguments..., nullptr, std::size_t{0});
  std::vector<Element> result(size);
  check(function(arguments..., result.data(), result.size(), &size));
  return result;
}

/// Shared ownership of a handle that never changes.
template <class C>
class Handle {
 public:
  /// The C handle, which this object still owns. It is null in an empty or moved-from object.
  const C* get() const noexcept { return handle_.get(); }

 protected:
  Handle() = default;
  Handle(C* handle, void (*release)(C*)) : handle_(handle, release) {}

 private:
  std::shared_ptr<C> handle_;
};

}  // namespace detail

class Model;
class Warp;

/// Settings for any call that takes them.
class Options {
 public:
  void set_threads(std::uint32_t threads) { set(spherewarp_options_set_threads, threads); }
  void set_max_iterations(std::uint32_t iterations) {
    set(spherewarp_options_set_max_iterations, iterations);
  }
  void set_tolerance(double tolerance) { set(spherewarp_options_set_tolerance, tolerance); }
  void set_solver(Solver solver) { set(spherewarp_options_set_solver, detail::code(solver)); }
  void set_step_size(double size) { set(spherewarp_options_set_step_size, size); }
  void set_penalty(Penalty penalty) { set(spherewarp_options_set_penalty, detail::code(penalty)); }
  void set_folds(std::uint32_t folds, std::uint64_t seed) {
    set(spherewarp_options_set_folds, folds, seed);
  }
  void set_holdout(double fraction, std::uint64_t seed) {
    set(spherewarp_options_set_holdout, fraction, seed);
  }
  void set_max_degree(std::uint32_t degree) { set(spherewarp_options_set_max_degree, degree); }
  /// std::nullopt frees the choice again.
  void set_choice(Choice choice, std::optional<double> value) {
    set(spherewarp_options_set_choice, detail::code(choice), value.value_or(detail::automatic));
  }
  inline void set_choices_from(const Model& model);
  inline void set_start(const Warp& start);

  /// The callback is told the fraction done. To cancel it throws, and the call throws the same.
  void set_progress(std::function<void(double)> callback) {
    auto owned = std::make_unique<Callback>(std::move(callback));
    set(spherewarp_options_set_progress, *owned ? relay : nullptr, owned.get());
    callback_ = std::move(owned);
  }

  /// The C handle, which this object still owns. It is null until something is set.
  const spherewarp_options* get() const noexcept { return handle_.get(); }

 private:
  using Callback = std::function<void(double)>;
  struct Release {
    void operator()(spherewarp_options* options) const { spherewarp_options_free(options); }
  };

  template <class Setter, class... Arguments>
  void set(Setter setter, Arguments... arguments) {
    if (!handle_) handle_.reset(detail::one<spherewarp_options*>(spherewarp_options_new));
    check(setter(handle_.get(), arguments...));
  }

  static std::int32_t relay(double fraction, void* callback) try {
    (*static_cast<Callback*>(callback))(fraction);
    return 0;
  } catch (...) {
    detail::interruption() = std::current_exception();
    return 1;
  }

  std::unique_ptr<spherewarp_options, Release> handle_;
  std::unique_ptr<Callback> callback_;
};

/// Checked pairs of a predictor and a response. No weights means equal weights.
class Data : public detail::Handle<spherewarp_data> {
 public:
  Data() = default;
  /// Takes ownership of a C handle.
  explicit Data(spherewarp_data* handle) : Handle(handle, spherewarp_data_free) {}

  static Data from_xyz(Points x, Points y, Numbers weights = {}) {
    const auto n = detail::rows("x and y", x, y);
    return make(spherewarp_data_from_xyz, x.data(), y.data(), detail::weights_for(weights, n), n);
  }
  static Data from_lonlat(Numbers lon, Numbers lat, Numbers to_lon, Numbers to_lat,
                          Numbers weights = {}) {
    const auto n = detail::rows("lon, lat, to_lon and to_lat", lon, lat, to_lon, to_lat);
    return make(spherewarp_data_from_lonlat, lon.data(), lat.data(), to_lon.data(), to_lat.data(),
                detail::weights_for(weights, n), n);
  }
  static Data from_velocity(Numbers lon, Numbers lat, Numbers u, Numbers v, double duration,
                            double radius, Numbers weights = {}) {
    const auto n = detail::rows("lon, lat, u and v", lon, lat, u, v);
    return make(spherewarp_data_from_velocity, lon.data(), lat.data(), u.data(), v.data(),
                detail::weights_for(weights, n), n, duration, radius);
  }

  std::size_t rows() const { return counts().first; }
  std::size_t rows_used() const { return counts().second; }

 private:
  template <class Function, class... Arguments>
  static Data make(Function function, Arguments... arguments) {
    return Data(detail::one<spherewarp_data*>(function, arguments...));
  }

  std::pair<std::size_t, std::size_t> counts() const {
    std::size_t given = 0, used = 0;
    check(spherewarp_data_rows(get(), &given, &used));
    return {given, used};
  }
};

/// A diffeomorphism of the sphere.
class Warp : public detail::Handle<spherewarp_warp> {
 public:
  Warp() = default;
  /// Takes ownership of a C handle.
  explicit Warp(spherewarp_warp* handle) : Handle(handle, spherewarp_warp_free) {}

  static Warp from_rotation(double pole_lon, double pole_lat, double angle) {
    return make(spherewarp_warp_from_rotation, pole_lon, pole_lat, angle);
  }
  static Warp from_orthogonal(const std::array<double, 9>& matrix) {
    return make(spherewarp_warp_from_orthogonal, matrix.data());
  }
  static Warp from_projective(const std::array<double, 9>& matrix) {
    return make(spherewarp_warp_from_projective, matrix.data());
  }
  static Warp from_mobius(const std::array<double, 8>& matrix) {
    return make(spherewarp_warp_from_mobius, matrix.data());
  }
  static Warp from_twist(double rate) { return make(spherewarp_warp_from_twist, rate); }
  static Warp from_field(std::uint32_t degree, Numbers coefficients) {
    return make(spherewarp_warp_from_field, degree, coefficients.data(), coefficients.size());
  }
  static Warp from_random(std::uint32_t degree, std::uint32_t steps, double deviation,
                          std::uint64_t seed) {
    return make(spherewarp_warp_from_random, degree, steps, deviation, seed);
  }
  static Warp compose(const Warp& first, const Warp& second) {
    return make(spherewarp_warp_compose, first.get(), second.get());
  }
  Warp inverse() const { return make(spherewarp_warp_inverse, get()); }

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
    Score result{};
    check(spherewarp_warp_score(get(), data.get(), options.get(), &result.squared_error,
                                &result.angular_error));
    return result;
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
    return make(spherewarp_warp_deserialize, bytes.data(), bytes.size());
  }
  void save(const std::string& path) const {
    check(spherewarp_warp_save(get(), detail::c_path(path)));
  }
  static Warp load(const std::string& path) {
    return make(spherewarp_warp_load, detail::c_path(path));
  }

 private:
  friend class Model;

  template <class Function, class... Arguments>
  static Warp make(Function function, Arguments... arguments) {
    return Warp(detail::one<spherewarp_warp*>(function, arguments...));
  }

  template <class Row, class Function>
  std::vector<Row> at(Function function, Points x, const Options& options) const {
    return detail::table<Row>(x.size(), function, get(), x.data(), x.size(), options.get());
  }
};

namespace detail {
template <class Function, class... Arguments>
Model model(Function function, Arguments... arguments);
}

/// A fitted map and the report of its fit.
class Model : public detail::Handle<spherewarp_model> {
 public:
  Model() = default;
  /// Takes ownership of a C handle.
  explicit Model(spherewarp_model* handle) : Handle(handle, spherewarp_model_free) {}

  Warp warp() const { return Warp::make(spherewarp_model_warp, get()); }

  ModelKind kind() const {
    return ModelKind{detail::one<std::int32_t>(spherewarp_model_kind, get())};
  }
  StopReason stop_reason() const {
    return StopReason{detail::one<std::int32_t>(spherewarp_model_stop_reason, get())};
  }
  std::vector<Warning> warnings() const {
    std::vector<Warning> raised;
    for (auto mask = detail::one<std::int32_t>(spherewarp_model_warnings, get()); mask > 0;
         mask &= mask - 1)
      raised.push_back(Warning{mask & -mask});
    return raised;
  }
  double value(Value key) const {
    return detail::one<double>(spherewarp_model_value, get(), detail::code(key));
  }
  std::vector<double> array(Array key) const {
    return detail::buffer<double>(spherewarp_model_array, get(), detail::code(key));
  }
  double choice(Choice key) const {
    return detail::one<double>(spherewarp_model_choice, get(), detail::code(key));
  }

  std::vector<Point> predict(Points x, const Options& options = {}) const {
    return detail::table<Point>(x.size(), spherewarp_model_predict, get(), x.data(), x.size(),
                                options.get());
  }
  LonLat predict_lonlat(Numbers lon, Numbers lat, const Options& options = {}) const {
    const auto n = detail::rows("lon and lat", lon, lat);
    return detail::columns<LonLat>(n, spherewarp_model_predict_lonlat, get(), lon.data(),
                                   lat.data(), n, options.get());
  }
  Velocity predict_velocity(Numbers lon, Numbers lat, double duration, double radius,
                            const Options& options = {}) const {
    const auto n = detail::rows("lon and lat", lon, lat);
    return detail::columns<Velocity>(n, spherewarp_model_predict_velocity, get(), lon.data(),
                                     lat.data(), n, duration, radius, options.get());
  }

  std::vector<Covariance> covariance(Points x, Target target, const Options& options = {}) const {
    return detail::table<Covariance>(x.size(), spherewarp_model_covariance, get(), x.data(),
                                     x.size(), detail::code(target), options.get());
  }
  std::vector<Covariance> covariance_velocity(Numbers lon, Numbers lat, double duration,
                                              double radius, Target target,
                                              const Options& options = {}) const {
    const auto n = detail::rows("lon and lat", lon, lat);
    return detail::table<Covariance>(n, spherewarp_model_covariance_velocity, get(), lon.data(),
                                     lat.data(), n, duration, radius, detail::code(target),
                                     options.get());
  }
  Warp draw(std::uint64_t seed, const Options& options = {}) const {
    return Warp::make(spherewarp_model_draw, get(), seed, options.get());
  }

  Score score(const Data& data, const Options& options = {}) const {
    Score result{};
    check(spherewarp_model_score(get(), data.get(), options.get(), &result.squared_error,
                                 &result.angular_error));
    return result;
  }
  std::vector<Tangent> residuals(const Data& data, const Options& options = {}) const {
    return tangents(spherewarp_model_residuals, data, options);
  }
  std::vector<Tangent> loo_residuals(const Data& data, const Options& options = {}) const {
    return tangents(spherewarp_model_loo_residuals, data, options);
  }

  std::vector<std::uint8_t> serialize() const {
    return detail::buffer<std::uint8_t>(spherewarp_model_serialize, get());
  }
  static Model deserialize(View<std::uint8_t> bytes) {
    return detail::model(spherewarp_model_deserialize, bytes.data(), bytes.size());
  }
  void save(const std::string& path) const {
    check(spherewarp_model_save(get(), detail::c_path(path)));
  }
  static Model load(const std::string& path) {
    return detail::model(spherewarp_model_load, detail::c_path(path));
  }

 private:
  template <class Function>
  std::vector<Tangent> tangents(Function function, const Data& data, const Options& options) const {
    const auto n = data.rows();
    return detail::table<Tangent>(n, function, get(), data.get(), n, options.get());
  }
};

template <class Function, class... Arguments>
Model detail::model(Function function, Arguments... arguments) {
  return Model(one<spherewarp_model*>(function, arguments...));
}

void Options::set_choices_from(const Model& model) {
  set(spherewarp_options_set_choices_from, model.get());
}
void Options::set_start(const Warp& start) { set(spherewarp_options_set_start, start.get()); }

// Estimators.

inline Model fit_auto(const Data& data, const Options& options = {}) {
  return detail::model(spherewarp_fit_auto, data.get(), options.get());
}
inline Model fit(const Data& data, double lambda, std::uint32_t degree,
                 const Options& options = {}) {
  return detail::model(spherewarp_fit, data.get(), lambda, degree, options.get());
}
/// An empty list means the default.
inline Model fit_tuned(const Data& data, Numbers lambdas = {}, View<std::uint32_t> degrees = {},
                       View<std::int32_t> folds = {}, const Options& options = {}) {
  return detail::model(spherewarp_fit_tuned, data.get(), lambdas.data(), lambdas.size(),
                       degrees.data(), degrees.size(), folds.data(), folds.size(), options.get());
}
inline Model fit_parametric(const Data& data, Parametric kind, const Options& options = {}) {
  return detail::model(spherewarp_fit_parametric, data.get(), detail::code(kind), options.get());
}
/// With no bandwidth, it is chosen by leave-one-out.
inline Model fit_local_linear(const Data& data, std::optional<double> bandwidth = {},
                              const Options& options = {}) {
  return detail::model(spherewarp_fit_local_linear, data.get(),
                       bandwidth.value_or(detail::automatic), options.get());
}
inline Model minimize_roughness(const Warp& warp, std::uint32_t degree,
                                const Options& options = {}) {
  return detail::model(spherewarp_minimize_roughness, warp.get(), degree, options.get());
}

// Conversions.

inline std::vector<Point> xyz_from_lonlat(Numbers lon, Numbers lat) {
  const auto n = detail::rows("lon and lat", lon, lat);
  return detail::table<Point>(n, spherewarp_xyz_from_lonlat, lon.data(), lat.data(), n);
}
inline LonLat lonlat_from_xyz(Points x) {
  return detail::columns<LonLat>(x.size(), spherewarp_lonlat_from_xyz, x.data(), x.size());
}
inline Velocity velocity_from_wind(Numbers speed, Numbers direction) {
  const auto n = detail::rows("speed and direction", speed, direction);
  return detail::columns<Velocity>(n, spherewarp_velocity_from_wind, speed.data(), direction.data(),
                                   n);
}
inline Wind wind_from_velocity(Numbers u, Numbers v) {
  const auto n = detail::rows("u and v", u, v);
  return detail::columns<Wind>(n, spherewarp_wind_from_velocity, u.data(), v.data(), n);
}
inline LonLat lonlat_from_velocity(Numbers lon, Numbers lat, Numbers u, Numbers v, double duration,
                                   double radius) {
  const auto n = detail::rows("lon, lat, u and v", lon, lat, u, v);
  return detail::columns<LonLat>(n, spherewarp_lonlat_from_velocity, lon.data(), lat.data(),
                                 u.data(), v.data(), n, duration, radius);
}
inline Velocity velocity_from_lonlat(Numbers lon, Numbers lat, Numbers to_lon, Numbers to_lat,
                                     double duration, double radius) {
  const auto n = detail::rows("lon, lat, to_lon and to_lat", lon, lat, to_lon, to_lat);
  return detail::columns<Velocity>(n, spherewarp_velocity_from_lonlat, lon.data(), lat.data(),
                                   to_lon.data(), to_lat.data(), n, duration, radius);
}
inline std::vector<double> distance(Points x, Points y) {
  const auto n = detail::rows("x and y", x, y);
  return detail::table<double>(n, spherewarp_distance, x.data(), y.data(), n);
}
inline std::vector<Ellipse> ellipse_from_covariance(View<Covariance, double> covariance,
                                                    double level) {
  return detail::table<Ellipse>(covariance.size(), spherewarp_ellipse_from_covariance,
                                covariance.data(), covariance.size(), level);
}

// Distributions. `means` is one point for all rows, or one for each.

inline std::vector<Point> uniform_sample(std::size_t n, std::uint64_t seed) {
  return detail::table<Point>(n, spherewarp_uniform_sample, n, seed);
}
inline std::vector<Point> vmf_sample(Points means, std::size_t n, double concentration,
                                     std::uint64_t seed) {
  return detail::table<Point>(n, spherewarp_vmf_sample, means.data(), means.size(), n,
                              concentration, seed);
}
inline std::vector<double> vmf_log_density(Points means, Points x, double concentration) {
  return detail::table<double>(x.size(), spherewarp_vmf_log_density, means.data(), means.size(),
                               x.data(), x.size(), concentration);
}
/// With no means, their one mean is estimated too.
inline double vmf_concentration(Points means, Points x) {
  return detail::one<double>(spherewarp_vmf_concentration, means.data(), means.size(), x.data(),
                             x.size());
}

inline const char* version() noexcept { return spherewarp_version(); }
inline const char* warning_message(Warning warning) noexcept {
  return spherewarp_warning_message(detail::code(warning));
}

}  // namespace spherewarp

#endif  // SPHEREWARP_HPP
