// Winds along the axes of a polar grid, from a table to a flow and a moved field.

#include "testing.hpp"

TEST_CASE("a table turns winds from a polar grid's axes, for a flow and for advection") {
  // The air turns eastwards as a solid body, which on the grid is anticlockwise about its middle.
  constexpr int side = 9;
  std::vector<double> lon, lat, along_x, along_y;
  for (int node = 0; node < side * side; node++) {
    const double x = 0.02 * (node % side - 4), y = 0.02 * (node / side - 4);
    lon.push_back(std::atan2(y, x) * 180 / pi);
    lat.push_back(90 - std::atan(std::hypot(x, y) / 2) * 360 / pi);
    along_x.push_back(-100 * y / (1 + (x * x + y * y) / 4));
    along_y.push_back(100 * x / (1 + (x * x + y * y) / 4));
  }
  Table table(Purpose::grid);
  for (const auto& [name, values] :
       {std::pair{"lon", lon}, {"lat", lat}, {"u", along_x}, {"v", along_y}}) {
    table.add(name, "y=9,x=9");
    table.set_numbers(name, values);
  }
  table.add("model", "");
  table.set_text("model", {"two\nlines"});
  CHECK_THROWS_WITH_AS(table.read(), doctest::Contains("relative_to"), Error);
  table.set_attribute("", "relative_to", "grid");
  table.set_role(Role::time, "");
  table.read();
  CHECK(table.list(TableText::names, Role::v) == std::vector<std::string>{"v"});
  CHECK(unit_ratio("km/h", "m/s") == doctest::Approx(1 / 3.6));

  const auto flow = Flow::from_curvilinear(lon, lat, side, {}, table.column(Role::u),
                                           table.column(Role::v), earth);
  CHECK(flow.velocity({33}, {87}, 0).u[0] ==
        doctest::Approx(100 * std::cos(87 * pi / 180)).epsilon(1e-3));
  const auto moved = flow.warp(0, hour).advect_curvilinear(lon, lat, side, lat, Advection::cubic);
  CHECK(moved[2 * side + 3] == doctest::Approx(lat[2 * side + 3]).epsilon(1e-4));
}
