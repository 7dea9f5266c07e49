// See winds.c.

#include <fstream>
#include <spherewarp.hpp>

using namespace spherewarp;

int main() {
  std::array<std::array<double, 150>, 5> reports;
  std::ifstream("reports.bin", std::ios::binary)
      .read(reinterpret_cast<char*>(&reports), sizeof reports);
  const auto& [lon, lat, u, v, time] = reports;
  auto observations = Observations::from_velocity(lon, lat, u, v, 6371e3);
  observations.set_column(Column::time, time);
  const auto own = analyze(observations);
  own.save("cpp.analysis");
  Flow::from_analysis(own, std::nullopt, {0, 3600}).save("cpp.flow");

  const auto analysis = Analysis::load("c.analysis");
  const auto flow = Flow::load("c.flow");
  const auto analysed = analysis.velocity(lon, lat, {}, {1800}),
             flowing = flow.velocity(lon, lat, 1800);
  const auto vorticity = analysis.quantity(Quantity::vorticity, lon, lat, {}, {1800});
  const auto ends = flow.trajectories(lon, lat, 0, {3600});
  std::ofstream out("cpp.winds", std::ios::binary);
  for (const auto& column :
       {analysed.u, analysed.v, vorticity, flowing.u, flowing.v, ends.lon, ends.lat})
    out.write(reinterpret_cast<const char*>(column.data()), sizeof lon);
}
