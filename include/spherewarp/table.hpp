// What the columns of a table, or the variables of a file, mean.

#ifndef SPHEREWARP_TABLE_HPP
#define SPHEREWARP_TABLE_HPP

#include "core.hpp"

namespace spherewarp {

/// Describe the variables, call read(), and take the columns. Like Options it moves, and does not
/// copy.
class Table {
 public:
  using Raw = spherewarp_table;

  explicit Table(Purpose purpose)
      : handle_(detail::one<Raw*>(spherewarp_table_new, detail::code(purpose))) {}

  /// The axes are as in "time=4,lat=3,lon=5". A plain column need not be added.
  void add(const std::string& name, const std::string& axes) {
    check(spherewarp_table_add(handle_.get(), c_text(name), c_text(axes)));
  }
  void set_numbers(const std::string& name, Numbers values) {
    check(spherewarp_table_set_numbers(handle_.get(), c_text(name), values.data(), values.size()));
  }
  void set_text(const std::string& name, const std::vector<std::string>& cells) {
    std::string lines;
    for (const std::string& cell : cells) {
      for (const char letter : cell) lines += letter == '\n' ? ' ' : letter;
      lines += '\n';
    }
    check(spherewarp_table_set_text(handle_.get(), c_text(name), c_text(lines)));
  }
  /// With an empty name, it is an attribute of the whole table.
  void set_attribute(const std::string& name, const std::string& key, const std::string& value) {
    check(spherewarp_table_set_attribute(handle_.get(), c_text(name), c_text(key), c_text(value)));
  }
  /// With an empty name, nothing fills the role.
  void set_role(Role role, const std::string& name) {
    check(spherewarp_table_set_role(handle_.get(), detail::code(role), c_text(name)));
  }

  void read() { check(spherewarp_table_read(handle_.get())); }

  std::string text(TableText key, Role role = Role::lon) const {
    return detail::buffer<char>(spherewarp_table_text, get(), detail::code(key), detail::code(role))
        .data();
  }
  /// The items of a text that is a list.
  std::vector<std::string> list(TableText key, Role role = Role::lon) const {
    const std::string lines = text(key, role);
    std::vector<std::string> items;
    for (std::size_t start = 0, end; (end = lines.find('\n', start)) != lines.npos; start = end + 1)
      items.push_back(lines.substr(start, end - start));
    return items;
  }
  std::vector<double> column(Role role) const {
    return detail::buffer<double>(spherewarp_table_column, get(), detail::code(role));
  }

  /// The C handle, which this object still owns. It is null in a moved-from object.
  const Raw* get() const noexcept { return handle_.get(); }

 private:
  struct Release {
    void operator()(Raw* table) const { spherewarp_table_free(table); }
  };

  static const char* c_text(const std::string& text) {
    if (text.find('\0') == std::string::npos) return text.c_str();
    throw Error(Status::invalid_argument, "some text for a table holds a NUL character");
  }

  std::unique_ptr<Raw, Release> handle_;
};

/// How many of the unit `target` make one of `units`.
inline double unit_ratio(const std::string& units, const std::string& target) {
  return detail::one<double>(spherewarp_unit_ratio, units.c_str(), target.c_str());
}

}  // namespace spherewarp

#endif  // SPHEREWARP_TABLE_HPP
