// Two plates that part along the prime meridian, and the coast of a mask.

#include "testing.hpp"

namespace {

using Values = std::vector<double>;

struct Sites {
  Values lon, lat, u, v;

  Sites() {
    for (int i = 0; i < 48; i++) {
      lon.push_back(2 * (i % 6) - 5);
      lat.push_back(i / 6 - 3.5);
      u.push_back(std::copysign(4, lon.back()) * std::cos(lat.back() * pi / 180) +
                  0.02 * std::sin(i * i));
      v.push_back(0.02 * std::cos(i * i));
    }
  }
};

Boundaries eastern_block() {
  return Boundaries::from_lines(Values{0, 30, 30, 0, 0}, Values{-30, -30, 30, 30, -30});
}

}  // namespace

TEST_CASE("boundaries give a plate model, and an analysis that jumps") {
  const Sites s;
  Options options;
  options.set_boundaries(eastern_block());
  const auto plates = fit_parametric(Data::from_velocity(s.lon, s.lat, s.u, s.v, 1, earth),
                                     Parametric::rotation, options);
  CHECK(plates.relative_pole(1, 2, Pole::latitude) > 88);
  CHECK(plates.region(2).pole(Pole::latitude) < -85);
  CHECK(near({plates.relative_rotation(1, 2).vector[2] * earth}, {8}, 0.03));
  CHECK(near({plates.slip(Values{1}, Values{0})[0].opening}, {8}, 0.03));
  CHECK(plates.test_regions(1, 2).p_value < 1e-10);
  CHECK(plates.boundaries().regions() == 2);

  const auto analysis =
      analyze(Observations::from_velocity(s.lon, s.lat, s.u, s.v, earth), options);
  CHECK(near(analysis.velocity(Values{1e-3, -1e-3}, Values{0, 0}).u, {4, -4}, 0.1));
  CHECK(analysis.boundaries().serialize() == eastern_block().serialize());
}

TEST_CASE("the coast of a mask is saved, joined and given to a flow") {
  const Values lon{-41, -40, -39}, lat{-1, 0, 1}, land{0, 0, 0, 0, 1, 0, 0, 0, 0};
  Boundaries::from_mask(lon, lat, land).save("island");
  const auto island = Boundaries::load("island");
  CHECK(island.locate(Values{-40, -39}, Values{0, 0}).region == Values{1, 2});
  const auto lines = island.join(eastern_block()).lines();
  REQUIRE(lines.size() == 2);
  CHECK((lines[0].kind == Boundary::fault && lines[1].kind == Boundary::coast));
  refuses(Status::invalid_argument, {"mask"}, [&] { Boundaries::from_mask(lon, lat, lon); });

  const Values u{0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0};
  const auto flow =
      Flow::from_grid(Values{0, 90, 180, 270}, Values{-90, 0, 90}, {}, u, Values(12), 1)
          .with_boundaries(island);
  const auto ending = flow.paths(Values{-50}, Values{0}, Values{0}, Values{1}, {}).endings[0];
  CHECK((ending.fate == Fate::beached));
  CHECK(near({ending.lon}, {-40.5}, 1e-3));
  CHECK(flow.boundaries().lines().size() == 1);
}
