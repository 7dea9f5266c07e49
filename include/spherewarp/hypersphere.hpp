// Spheres of any dimension. Unit vectors are packed one after another, `dimension` numbers each.

#ifndef SPHEREWARP_HYPERSPHERE_HPP
#define SPHEREWARP_HYPERSPHERE_HPP

#include "options.hpp"

namespace spherewarp {

// clang-format off
struct SampledIntegral { double value, standard_error; };
// clang-format on

namespace detail {

/// The number of vectors in an array. A dimension of 0 is left for the library to refuse.
inline std::size_t vector_count(const char* name, Numbers numbers, std::size_t dimension) {
  if (dimension == 0) return 0;
  if (numbers.size() % dimension == 0) return numbers.size() / dimension;
  throw Error(Status::invalid_argument,
              std::string(name) + " has " + std::to_string(numbers.size()) +
                  " numbers, which are not whole vectors of " + std::to_string(dimension));
}

}  // namespace detail

/// A diffeomorphism of a sphere of any dimension, with the report of any fit that made it.
class Hyperwarp : public detail::Handle<spherewarp_hyperwarp> {
 public:
  Hyperwarp() = default;
  /// Takes ownership of a C handle.
  explicit Hyperwarp(spherewarp_hyperwarp* handle) : Handle(handle, spherewarp_hyperwarp_free) {}

  static Hyperwarp from_matrix(Numbers matrix, std::size_t dimension) {
    if (detail::vector_count("the matrix", matrix, dimension) != dimension)
      throw Error(Status::invalid_argument, "the matrix is not square");
    return detail::make<Hyperwarp>(spherewarp_hyperwarp_from_matrix, matrix.data(), dimension);
  }
  Hyperwarp inverse() const { return detail::make<Hyperwarp>(spherewarp_hyperwarp_inverse, get()); }

  std::vector<double> apply(Numbers x, const Options& options = {}) const {
    const auto width = dimension();
    return detail::table<double>(x.size(), spherewarp_hyperwarp_apply, get(), x.data(), width,
                                 detail::vector_count("x", x, width), options.get());
  }
  SampledIntegral roughness(Penalty penalty = Penalty::r, const Options& options = {}) const {
    return detail::pair<double, SampledIntegral>(spherewarp_hyperwarp_roughness, get(),
                                                 detail::code(penalty), options.get());
  }
  std::size_t dimension() const {
    return detail::one<std::size_t>(spherewarp_hyperwarp_dimension, get());
  }
  std::vector<double> matrix() const {
    return detail::buffer<double>(spherewarp_hyperwarp_matrix, get());
  }

  ModelKind kind() const {
    return ModelKind{detail::one<std::int32_t>(spherewarp_hyperwarp_kind, get())};
  }
  std::vector<Warning> warnings() const {
    return detail::bits<Warning>(detail::one<std::int32_t>(spherewarp_hyperwarp_warnings, get()));
  }
  double value(Value key) const {
    return detail::one<double>(spherewarp_hyperwarp_value, get(), detail::code(key));
  }

  std::vector<std::uint8_t> serialize() const {
    return detail::buffer<std::uint8_t>(spherewarp_hyperwarp_serialize, get());
  }
  static Hyperwarp deserialize(View<std::uint8_t> bytes) {
    return detail::make<Hyperwarp>(spherewarp_hyperwarp_deserialize, bytes.data(), bytes.size());
  }
  void save(const std::string& path) const {
    check(spherewarp_hyperwarp_save(get(), detail::c_path(path)));
  }
  static Hyperwarp load(const std::string& path) {
    return detail::make<Hyperwarp>(spherewarp_hyperwarp_load, detail::c_path(path));
  }
};

namespace hypersphere {

/// The arguments that every estimator starts with. Like a View, it borrows its arrays.
struct Pairs {
  Numbers x, y;
  std::size_t dimension;
  Numbers weights = {};
};

}  // namespace hypersphere

namespace detail {

template <class Function, class... Arguments>
Hyperwarp fit_pairs(Function function, const hypersphere::Pairs& pairs, Arguments... arguments) {
  rows("x and y", pairs.x, pairs.y);
  const auto n = vector_count("x", pairs.x, pairs.dimension);
  return make<Hyperwarp>(function, pairs.x.data(), pairs.y.data(),
                         optional_column("the pairs and the weights", n, pairs.weights),
                         pairs.dimension, n, arguments...);
}

}  // namespace detail

namespace hypersphere {

inline Hyperwarp fit_auto(const Pairs& pairs, const Options& options = {}) {
  return detail::fit_pairs(spherewarp_hypersphere_fit_auto, pairs, options.get());
}
inline Hyperwarp fit(const Pairs& pairs, double lambda, std::uint32_t degree,
                     const Options& options = {}) {
  return detail::fit_pairs(spherewarp_hypersphere_fit, pairs, lambda, degree, options.get());
}
inline Hyperwarp fit_parametric(const Pairs& pairs, Parametric kind, const Options& options = {}) {
  return detail::fit_pairs(spherewarp_hypersphere_fit_parametric, pairs, detail::code(kind),
                           options.get());
}

inline std::vector<double> vmf_sample(Numbers means, std::size_t dimension, std::size_t n,
                                      double concentration, std::uint64_t seed) {
  const auto count = detail::vector_count("means", means, dimension);
  std::vector<double> draws(dimension <= SPHEREWARP_MAX_DIMENSION ? dimension * detail::room(n)
                                                                  : 0);
  check(spherewarp_hypersphere_vmf_sample(means.data(), count, dimension, n, concentration, seed,
                                          draws.data()));
  return draws;
}
inline std::vector<double> vmf_log_density(Numbers means, Numbers x, std::size_t dimension,
                                           double concentration) {
  const auto n = detail::vector_count("x", x, dimension);
  return detail::table<double>(n, spherewarp_hypersphere_vmf_log_density, means.data(),
                               detail::vector_count("means", means, dimension), x.data(), dimension,
                               n, concentration);
}
/// With no means, their one mean is estimated too.
inline double vmf_concentration(Numbers means, Numbers x, std::size_t dimension) {
  return detail::one<double>(spherewarp_hypersphere_vmf_concentration, means.data(),
                             detail::vector_count("means", means, dimension), x.data(), dimension,
                             detail::vector_count("x", x, dimension));
}

}  // namespace hypersphere
}  // namespace spherewarp

#endif  // SPHEREWARP_HYPERSPHERE_HPP
