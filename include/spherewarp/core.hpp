// What every part shares: errors, arguments that borrow rows, results, and ownership.

#ifndef SPHEREWARP_CORE_HPP
#define SPHEREWARP_CORE_HPP

#include <array>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "enums.hpp"

namespace spherewarp {

/// A failed call. `what()` names the cause.
class Error : public std::runtime_error {
 public:
  Error(Status status, const std::string& message) : runtime_error(message), status_(status) {}
  Status status() const noexcept { return status_; }

 private:
  Status status_;
};

namespace detail {

/// A row or a block of an Eigen matrix has data() and size(), but may not be contiguous.
template <class Matrix>
auto is_strided(const Matrix& m, int)
    -> decltype(m.innerStride() == m.innerSize() && m.outerStride() == m.outerSize()) {
  return (m.innerSize() > 1 && m.innerStride() != 1) ||
         (m.outerSize() > 1 && m.outerStride() != m.innerSize());
}
template <class Container>
bool is_strided(const Container&, long) {
  return false;
}

}  // namespace detail

/// An argument that borrows rows: from a contiguous container, a braced list, or {pointer, rows}.
/// Like std::string_view it must not outlive them, so never keep one that was made from a list.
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
  View(const Container& rows) : View(numbers(std::data(rows)), std::size(rows)) {
    if (detail::is_strided(rows, 0))
      throw Error(Status::invalid_argument, "an array has a stride; copy it to a std::vector");
  }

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

/// The number of fields on a grid that some values make.
inline std::size_t field_count(Numbers fields, std::size_t nodes) {
  const auto count = nodes ? fields.size() / nodes : 0;
  if (count * nodes == fields.size()) return count;
  throw Error(Status::invalid_argument, "the fields have " + std::to_string(fields.size()) +
                                            " values, which is not a multiple of the grid's " +
                                            std::to_string(nodes) + " nodes");
}

/// The number of rows of a curvilinear grid.
inline std::size_t grid_height(Numbers lon, Numbers lat, std::size_t width) {
  const auto height = width ? lon.size() / width : 0;
  rows("the grid (whole rows), lon and lat", Numbers(nullptr, width * height), lon, lat);
  return height;
}

/// A column that may be left empty, and that C then gets as NULL.
template <class Number>
const Number* optional_column(const char* names, std::size_t n, View<Number> column) {
  if (column.size() == 0) return nullptr;
  rows(names, Numbers(nullptr, n), column);
  return column.data();
}

/// Such a column, which may also be one value for all the rows.
class EachRow {
 public:
  EachRow(const char* names, std::size_t n, Numbers column) {
    if (column.size() == 1 && n > 1)
      repeated_.assign(n, *column.data());
    else
      given_ = column.size() == 1 ? column.data() : optional_column(names, n, column);
  }
  const double* data() const noexcept { return repeated_.empty() ? given_ : repeated_.data(); }

 private:
  const double* given_ = nullptr;
  std::vector<double> repeated_;
};

/// A string for C, which would take a NUL inside it for its end.
inline const char* c_text(const char* what, const std::string& text) {
  if (text.find('\0') == std::string::npos) return text.c_str();
  throw Error(Status::invalid_argument, std::string("the ") + what + " holds a NUL character");
}

inline const char* c_path(const std::string& path) { return c_text("path", path); }

/// The length of a result. One past the limit gets no memory, and the library then refuses it.
inline std::size_t room(std::size_t n) { return n <= SPHEREWARP_MAX_ROWS ? n : 0; }

// Each of these calls a C function with some arguments and then with its outputs.

template <class Result, class Function, class... Arguments>
Result one(Function function, Arguments... arguments) {
  Result result{};
  check(function(arguments..., &result));
  return result;
}

template <class Number, class Result = std::pair<Number, Number>, class Function,
          class... Arguments>
Result pair(Function function, Arguments... arguments) {
  Number first{}, second{};
  check(function(arguments..., &first, &second));
  return {first, second};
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

/// An Element may be an enumeration of the C function's Number.
template <class Element, class Number = Element, class Function, class... Arguments>
std::vector<Element> buffer(Function function, Arguments... arguments) {
  std::size_t size = one<std::size_t>(function, arguments..., nullptr, std::size_t{0});
  std::vector<Element> result(size);
  check(function(arguments..., reinterpret_cast<Number*>(result.data()), result.size(), &size));
  return result;
}

template <class Owner, class Function, class... Arguments>
Owner make(Function function, Arguments... arguments) {
  return Owner(one<typename Owner::Raw*>(function, arguments...));
}

/// The bits that are set in a mask.
template <class Enum>
std::vector<Enum> bits(std::int32_t mask) {
  std::vector<Enum> raised;
  for (; mask > 0; mask &= mask - 1) raised.push_back(Enum{mask & -mask});
  return raised;
}

/// Shared ownership of a handle that never changes.
template <class C>
class Handle {
 public:
  using Raw = C;

  /// The C handle, which this object still owns. It is null in an empty or moved-from object.
  const C* get() const noexcept { return handle_.get(); }

 protected:
  Handle() = default;
  Handle(C* handle, void (*release)(C*)) : handle_(handle, release) {}

 private:
  std::shared_ptr<C> handle_;
};

}  // namespace detail

inline const char* version() noexcept { return spherewarp_version(); }

}  // namespace spherewarp

#endif  // SPHEREWARP_CORE_HPP
