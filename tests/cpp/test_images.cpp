// Tracking, nowcasts and registration, of a pattern that drifts east at a known speed.

#include "testing.hpp"

namespace {

using Values = std::vector<double>;

constexpr std::size_t side = 48, nodes = side * side, middle = nodes / 2 + side / 2;
constexpr double degrees_a_step = 0.1, step = 600;

struct Scene {
  Values axis, lon, lat;

  Scene() {
    for (std::size_t i = 0; i < side; i++) axis.push_back(0.05 * static_cast<double>(i) - 1.2);
    for (std::size_t i = 0; i < nodes; i++) {
      lon.push_back(axis[i % side]);
      lat.push_back(axis[i / side]);
    }
  }

  Values frames(Numbers times) const {
    Values values;
    for (std::size_t i = 0; i < times.size() * nodes; i++) {
      const double x = lon[i % nodes] - degrees_a_step * times.data()[i / nodes] / step;
      const double y = lat[i % nodes];
      values.push_back(std::sin(9 * x + 3 * y * y) + std::cos(8 * y + 2 * x * x));
    }
    return values;
  }
};

}  // namespace

TEST_CASE("a drifting pattern is tracked and carried on") {
  const Scene scene;
  const Values times{0, step}, frames = scene.frames(times);
  const auto images = Images::from_curvilinear(scene.lon, scene.lat, side, times, frames);
  const auto [motion, vectors] = track(images, 6371e3);
  CHECK(std::abs(motion.velocity({0.0}, {0.0}).u[0] - 18.53) < 0.2);
  CHECK(vectors.vectors().size() == 8 * vectors.rows());

  const double truth = scene.frames({3 * step})[middle];
  CHECK(std::abs(nowcast(motion, images, {3 * step})[middle] - truth) < 0.05);
  CHECK(std::abs(nowcast_draw(motion, images, {3 * step}, 1)[middle] - truth) < 0.1);
  CHECK(nowcast_probability(motion, images, {3 * step}, truth - 0.3, 2, 1)[middle] == 1);
  CHECK_THROWS_AS(Images::from_grid(scene.axis, scene.axis, {}, frames), Error);
}

TEST_CASE("a map on a grid is registered with one at points") {
  const Scene scene;
  const Values later = scene.frames({step});
  const auto moving = Images::from_grid(scene.axis, scene.axis, {}, scene.frames({0.0}));
  const auto model = register_maps(moving, Images::from_points(scene.lon, scene.lat, {}, later));
  CHECK(model.kind() == ModelKind::registration);
  CHECK(std::abs(model.value(Value::displacement) - degrees_a_step) < 0.01);
  CHECK(std::abs(carry(model.warp(), moving, scene.lon, scene.lat)[middle] - later[middle]) < 0.05);
}
