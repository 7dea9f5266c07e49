// Options, and the progress callback.

#ifndef SPHEREWARP_OPTIONS_HPP
#define SPHEREWARP_OPTIONS_HPP

#include <functional>
#include <optional>

#include "core.hpp"

namespace spherewarp {

class Analysis;
class Boundaries;
class Flow;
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
  /// No weights leave the second-order roughness out again.
  void set_second_order(Numbers lambdas) {
    set(spherewarp_options_set_second_order, lambdas.data(), lambdas.size());
  }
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
  void set_resistant(bool resistant) { set(spherewarp_options_set_resistant, resistant); }
  void set_reflection(bool reflection) { set(spherewarp_options_set_reflection, reflection); }
  void set_variance(Variance variance) {
    set(spherewarp_options_set_variance, detail::code(variance));
  }
  void set_ellipsoid(Ellipsoid ellipsoid) {
    set(spherewarp_options_set_ellipsoid, detail::code(ellipsoid));
  }

  /// No values free the setting again.
  void set_setting(Setting setting, Numbers values) {
    set(spherewarp_options_set_setting, detail::code(setting), values.data(), values.size());
  }
  inline void set_settings_from(const Analysis& analysis);
  void set_analysis_part(Part part) {
    set(spherewarp_options_set_analysis_part, detail::code(part));
  }
  void set_quality_control(bool enabled) { set(spherewarp_options_set_quality_control, enabled); }
  void set_calibration(bool enabled) { set(spherewarp_options_set_calibration, enabled); }

  /// Gives analyses and fits their faults and coasts. Empty boundaries mean none.
  inline void set_boundaries(const Boundaries& boundaries);

  // In these, std::nullopt means the default.
  void set_flow_region(double centre_lon, double centre_lat, std::optional<double> angle) {
    set(spherewarp_options_set_flow_region, centre_lon, centre_lat,
        angle.value_or(detail::automatic));
  }
  void set_flow_allowed_error(std::optional<double> error) {
    set(spherewarp_options_set_flow_allowed_error, error.value_or(detail::automatic));
  }
  void set_flow_tolerance(std::optional<double> tolerance) {
    set(spherewarp_options_set_flow_tolerance, tolerance.value_or(detail::automatic));
  }
  void set_flow_max_degree(std::uint32_t degree) {
    set(spherewarp_options_set_flow_max_degree, degree);
  }
  void set_flow_extrapolation(bool enabled) {
    set(spherewarp_options_set_flow_extrapolation, std::int32_t{enabled});
  }
  /// Makes an analysis correct this wind.
  inline void set_background(const Flow& background);
  void clear_background() { set(spherewarp_options_set_background, nullptr); }
  void set_flow_part(Part part) { set(spherewarp_options_set_flow_part, detail::code(part)); }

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

}  // namespace spherewarp

#endif  // SPHEREWARP_OPTIONS_HPP
