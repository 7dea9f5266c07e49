// Analyses: the wind or the scalar that some observations imply, with its uncertainty.

#ifndef SPHEREWARP_ANALYSIS_HPP
#define SPHEREWARP_ANALYSIS_HPP

#include <algorithm>
#include <map>

#include "flow.hpp"
#include "observations.hpp"
#include "strain.hpp"

namespace spherewarp {

/// The covariates of a query by name, each with a value for each place or one for all. It borrows
/// the values, as Numbers does.
using Covariates = std::map<std::string, Numbers>;

namespace detail {

/// Lays out covariates as C takes them: column after column, in the order of an analysis's names.
inline std::vector<double> in_order(const std::vector<std::string>& names, const Covariates& given,
                                    std::size_t n) {
  for (const auto& covariate : given)
    if (std::find(names.begin(), names.end(), covariate.first) == names.end())
      throw Error(Status::invalid_argument,
                  "the analysis has no covariate `" + covariate.first + "`");
  std::vector<double> columns;
  for (const auto& name : names) {
    const auto found = given.find(name);
    if (found == given.end())
      throw Error(Status::invalid_argument, "every query needs the covariate `" + name + "`");
    const Numbers column = found->second;
    if (column.size() == 1) {
      columns.insert(columns.end(), n, *column.data());
    } else {
      rows(("the places and `" + name + "`").c_str(), Numbers(nullptr, n), column);
      columns.insert(columns.end(), column.data(), column.data() + n);
    }
  }
  return columns;
}

/// The places of a query, with their levels and times.
class Query {
 public:
  Query(Numbers lon, Numbers lat, Numbers level, Numbers time)
      : n(rows("lon and lat", lon, lat)),
        lon_(lon),
        lat_(lat),
        level_("the places and the levels", n, level),
        time_("the places and the times", n, time) {}

  /// Binds a C function's first arguments, and then the query's. What is left takes the rest.
  template <class Function, class... First>
  auto of(Function function, First... first) const {
    return [this, function, first...](auto... rest) {
      return function(first..., lon_.data(), lat_.data(), level_.data(), time_.data(), n, rest...);
    };
  }

  const std::size_t n;

 private:
  Numbers lon_, lat_;
  EachRow level_, time_;
};

}  // namespace detail

/// If the observations had a background, every result is a difference from it.
class Analysis : public detail::Handle<spherewarp_analysis> {
 public:
  Analysis() = default;
  /// Takes ownership of a C handle.
  explicit Analysis(spherewarp_analysis* handle) : Handle(handle, spherewarp_analysis_free) {}

  Boundaries boundaries() const {
    return detail::make<Boundaries>(spherewarp_analysis_boundaries, get());
  }

  // Give `level` and `time` just if the observations had them: a value for each place, or one for
  // all.

  Velocity velocity(Numbers lon, Numbers lat, Numbers level = {}, Numbers time = {},
                    const Options& options = {}) const {
    const detail::Query query(lon, lat, level, time);
    return detail::columns<Velocity>(query.n, query.of(spherewarp_analysis_velocity, get()),
                                     options.get());
  }
  std::vector<Covariance> covariance(Numbers lon, Numbers lat, Target target, Numbers level = {},
                                     Numbers time = {}, const Options& options = {}) const {
    const detail::Query query(lon, lat, level, time);
    return detail::table<Covariance>(query.n, query.of(spherewarp_analysis_covariance, get()),
                                     detail::code(target), options.get());
  }
  std::vector<double> quantity(Quantity which, Numbers lon, Numbers lat, Numbers level = {},
                               Numbers time = {}, const Options& options = {}) const {
    return numbers(spherewarp_analysis_quantity, which, {lon, lat, level, time}, options);
  }
  std::vector<double> standard_error(Quantity which, Numbers lon, Numbers lat, Numbers level = {},
                                     Numbers time = {}, const Options& options = {}) const {
    return numbers(spherewarp_analysis_standard_error, which, {lon, lat, level, time}, options);
  }
  /// Times between which the wind is nearly linear. By default they span the observations.
  std::vector<double> flow_times(std::optional<double> level = {}, std::optional<double> first = {},
                                 std::optional<double> last = {},
                                 const Options& options = {}) const {
    return detail::buffer<double>(
        spherewarp_analysis_flow_times, get(), level.value_or(detail::automatic),
        first.value_or(detail::automatic), last.value_or(detail::automatic), options.get());
  }
  /// The difference from the background alone.
  Analysis increment() const {
    return detail::make<Analysis>(spherewarp_analysis_increment, get());
  }
  Flow draw(std::uint64_t seed, const Options& options = {}) const {
    return draw(std::nullopt, {}, seed, options);
  }
  Flow draw(std::optional<double> level, Numbers times, std::uint64_t seed,
            const Options& options = {}) const {
    return detail::make<Flow>(spherewarp_analysis_draw, get(), level.value_or(detail::automatic),
                              times.data(), times.size(), seed, options.get());
  }

  // These serve every analysis: of a wind or a scalar, and with or without covariates.

  std::vector<double> predict(Predictand which, Numbers lon, Numbers lat,
                              const Covariates& covariates = {}, Numbers level = {},
                              Numbers time = {}, const Options& options = {}) const {
    const detail::Query query(lon, lat, level, time);
    return predicted<double>(query.of(spherewarp_analysis_predict, get(), detail::code(which)),
                             query.n, covariates, options.get());
  }
  std::vector<double> predict_error(Predictand which, Numbers lon, Numbers lat, Target target,
                                    const Covariates& covariates = {}, Numbers level = {},
                                    Numbers time = {}, const Options& options = {}) const {
    const detail::Query query(lon, lat, level, time);
    return predicted<double>(
        query.of(spherewarp_analysis_predict_error, get(), detail::code(which)), query.n,
        covariates, detail::code(target), options.get());
  }
  std::vector<double> predict_draw(Predictand which, Numbers lon, Numbers lat, std::uint64_t seed,
                                   const Covariates& covariates = {}, Numbers level = {},
                                   Numbers time = {}, const Options& options = {}) const {
    const detail::Query query(lon, lat, level, time);
    return predicted<double>(query.of(spherewarp_analysis_predict_draw, get(), detail::code(which)),
                             query.n, covariates, seed, options.get());
  }
  std::vector<Covariance> predict_covariance(Numbers lon, Numbers lat, Target target,
                                             const Covariates& covariates = {}, Numbers level = {},
                                             Numbers time = {}, const Options& options = {}) const {
    const detail::Query query(lon, lat, level, time);
    return predicted<Covariance>(query.of(spherewarp_analysis_predict_covariance, get()), query.n,
                                 covariates, detail::code(target), options.get());
  }
  /// The rate of strain of a velocity, for each unit of its time.
  std::vector<LocalStrain> strain(Numbers lon, Numbers lat, const Covariates& covariates = {},
                                  Numbers level = {}, Numbers time = {},
                                  const Options& options = {}) const {
    return strain_at({lon, lat, level, time}, covariates, options, false).values;
  }
  StrainWithErrors strain_with_errors(Numbers lon, Numbers lat, const Covariates& covariates = {},
                                      Numbers level = {}, Numbers time = {},
                                      const Options& options = {}) const {
    return strain_at({lon, lat, level, time}, covariates, options, true);
  }

  std::vector<Covariance> observation_covariance(const Observations& observations,
                                                 const Options& options = {}) const {
    const auto n = observations.rows();
    return detail::table<Covariance>(n, spherewarp_analysis_observation_covariance, get(),
                                     observations.get(), n, options.get());
  }
  double score(const Observations& observations, Measure measure,
               const Options& options = {}) const {
    return detail::one<double>(spherewarp_analysis_score, get(), observations.get(),
                               detail::code(measure), options.get());
  }

  /// It is empty for a wind.
  std::string scalar_name() const { return name(0); }
  /// They are in the order in which they were added, which the report's arrays also follow.
  std::vector<std::string> covariate_names() const {
    std::vector<std::string> names;
    std::size_t size = 0;
    while (spherewarp_analysis_name(get(), names.size() + 1, nullptr, 0, &size) !=
           SPHEREWARP_ERROR_UNAVAILABLE)
      names.push_back(name(names.size() + 1));
    return names;
  }

  std::vector<AnalysisWarning> warnings() const {
    return detail::bits<AnalysisWarning>(
        detail::one<std::int32_t>(spherewarp_analysis_warnings, get()));
  }
  double value(AnalysisValue key) const {
    return detail::one<double>(spherewarp_analysis_value, get(), detail::code(key));
  }
  std::vector<double> array(AnalysisArray key) const {
    return detail::buffer<double>(spherewarp_analysis_array, get(), detail::code(key));
  }
  std::vector<RowStatus> row_status() const {
    return detail::buffer<RowStatus, std::int32_t>(spherewarp_analysis_row_status, get());
  }
  std::vector<double> setting(Setting key) const {
    return detail::buffer<double>(spherewarp_analysis_setting, get(), detail::code(key));
  }

  std::vector<std::uint8_t> serialize() const {
    return detail::buffer<std::uint8_t>(spherewarp_analysis_serialize, get());
  }
  static Analysis deserialize(View<std::uint8_t> bytes) {
    return detail::make<Analysis>(spherewarp_analysis_deserialize, bytes.data(), bytes.size());
  }
  void save(const std::string& path) const {
    check(spherewarp_analysis_save(get(), detail::c_path(path)));
  }
  static Analysis load(const std::string& path) {
    return detail::make<Analysis>(spherewarp_analysis_load, detail::c_path(path));
  }

 private:
  std::string name(std::size_t index) const {
    return detail::buffer<char>(spherewarp_analysis_name, get(), index).data();
  }

  /// Calls a function that is bound to n places, with their covariates and then the rest.
  template <class Row, class Function, class... Rest>
  std::vector<Row> predicted(Function function, std::size_t n, const Covariates& covariates,
                             Rest... rest) const {
    const auto columns = detail::in_order(covariate_names(), covariates, n);
    return detail::table<Row>(n, function, columns.data(), covariates.size(), rest...);
  }

  StrainWithErrors strain_at(const detail::Query& query, const Covariates& covariates,
                             const Options& options, bool with_errors) const {
    const auto columns = detail::in_order(covariate_names(), covariates, query.n);
    return detail::strains(query.n, with_errors, query.of(spherewarp_analysis_strain, get()),
                           columns.data(), covariates.size(), options.get());
  }

  std::vector<double> numbers(decltype(spherewarp_analysis_quantity) function, Quantity which,
                              const detail::Query& query, const Options& options) const {
    return detail::table<double>(query.n, query.of(function, get(), detail::code(which)),
                                 options.get());
  }
};

inline Analysis analyze(const Observations& observations, const Options& options = {}) {
  return detail::make<Analysis>(spherewarp_analyze, observations.get(), options.get());
}

/// Each row's squared error when its fold is held out, and its group for compare_grouped_losses.
struct HeldOutReports {
  std::vector<double> losses, stations;
};

inline HeldOutReports cross_validate(const Observations& observations,
                                     View<std::int32_t> folds = {}, const Options& options = {}) {
  const auto n = observations.rows();
  HeldOutReports found{std::vector<double>(n), std::vector<double>(n)};
  check(spherewarp_observations_cross_validate(
      observations.get(), detail::optional_column("the observations and the folds", n, folds), n,
      options.get(), found.losses.data(), found.stations.data()));
  return found;
}

Flow Flow::from_analysis(const Analysis& analysis, std::optional<double> level, Numbers times,
                         const Options& options) {
  return detail::make<Flow>(spherewarp_flow_from_analysis, analysis.get(),
                            level.value_or(detail::automatic), times.data(), times.size(),
                            options.get());
}

void Options::set_settings_from(const Analysis& analysis) {
  set(spherewarp_options_set_settings_from, analysis.get());
}

inline const char* analysis_warning_message(AnalysisWarning warning) noexcept {
  return spherewarp_analysis_warning_message(detail::code(warning));
}

}  // namespace spherewarp

#endif  // SPHEREWARP_ANALYSIS_HPP
