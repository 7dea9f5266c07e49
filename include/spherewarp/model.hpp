// Models, and the estimators that make them.

#ifndef SPHEREWARP_MODEL_HPP
#define SPHEREWARP_MODEL_HPP

#include "warp.hpp"

namespace spherewarp {

/// A fitted map and the report of its fit.
class Model : public detail::Handle<spherewarp_model> {
 public:
  Model() = default;
  /// Takes ownership of a C handle.
  explicit Model(spherewarp_model* handle) : Handle(handle, spherewarp_model_free) {}

  Warp warp() const { return detail::make<Warp>(spherewarp_model_warp, get()); }

  ModelKind kind() const {
    return ModelKind{detail::one<std::int32_t>(spherewarp_model_kind, get())};
  }
  StopReason stop_reason() const {
    return StopReason{detail::one<std::int32_t>(spherewarp_model_stop_reason, get())};
  }
  std::vector<Warning> warnings() const {
    return detail::bits<Warning>(detail::one<std::int32_t>(spherewarp_model_warnings, get()));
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
    return detail::make<Warp>(spherewarp_model_draw, get(), seed, options.get());
  }

  Score score(const Data& data, const Options& options = {}) const {
    return detail::pair<double, Score>(spherewarp_model_score, get(), data.get(), options.get());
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
    return detail::make<Model>(spherewarp_model_deserialize, bytes.data(), bytes.size());
  }
  void save(const std::string& path) const {
    check(spherewarp_model_save(get(), detail::c_path(path)));
  }
  static Model load(const std::string& path) {
    return detail::make<Model>(spherewarp_model_load, detail::c_path(path));
  }

 private:
  template <class Function>
  std::vector<Tangent> tangents(Function function, const Data& data, const Options& options) const {
    const auto n = data.rows();
    return detail::table<Tangent>(n, function, get(), data.get(), n, options.get());
  }
};

void Options::set_choices_from(const Model& model) {
  set(spherewarp_options_set_choices_from, model.get());
}

// Estimators.

inline Model fit_auto(const Data& data, const Options& options = {}) {
  return detail::make<Model>(spherewarp_fit_auto, data.get(), options.get());
}
inline Model fit(const Data& data, double lambda, std::uint32_t degree,
                 const Options& options = {}) {
  return detail::make<Model>(spherewarp_fit, data.get(), lambda, degree, options.get());
}
/// An empty list means the default.
inline Model fit_tuned(const Data& data, Numbers lambdas = {}, View<std::uint32_t> degrees = {},
                       View<std::int32_t> folds = {}, const Options& options = {}) {
  return detail::make<Model>(spherewarp_fit_tuned, data.get(), lambdas.data(), lambdas.size(),
                             degrees.data(), degrees.size(), folds.data(), folds.size(),
                             options.get());
}
inline Model fit_parametric(const Data& data, Parametric kind, const Options& options = {}) {
  return detail::make<Model>(spherewarp_fit_parametric, data.get(), detail::code(kind),
                             options.get());
}
/// With no bandwidth, it is chosen by leave-one-out.
inline Model fit_local_linear(const Data& data, std::optional<double> bandwidth = {},
                              const Options& options = {}) {
  return detail::make<Model>(spherewarp_fit_local_linear, data.get(),
                             bandwidth.value_or(detail::automatic), options.get());
}
inline Model minimize_roughness(const Warp& warp, std::uint32_t degree,
                                const Options& options = {}) {
  return detail::make<Model>(spherewarp_minimize_roughness, warp.get(), degree, options.get());
}

inline const char* warning_message(Warning warning) noexcept {
  return spherewarp_warning_message(detail::code(warning));
}

}  // namespace spherewarp

#endif  // SPHEREWARP_MODEL_HPP
