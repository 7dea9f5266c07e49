// Writes the images of points.bin under warp.sw.

#include <filesystem>
#include <fstream>
#include <spherewarp.hpp>

int main() {
  const auto bytes = std::filesystem::file_size("points.bin");
  std::vector<spherewarp::Point> x(bytes / sizeof(spherewarp::Point));
  std::ifstream("points.bin", std::ios::binary).read(reinterpret_cast<char*>(x.data()), bytes);
  const auto y = spherewarp::Warp::load("warp.sw").apply(x);
  std::ofstream("cpp.bin", std::ios::binary).write(reinterpret_cast<const char*>(y.data()), bytes);
}
