// Images, and the motion in them: tracking, nowcasts and registration.

#ifndef SPHEREWARP_IMAGES_HPP
#define SPHEREWARP_IMAGES_HPP

#include <algorithm>

#include "analysis.hpp"
#include "model.hpp"

namespace spherewarp {

/// One or more frames of a scalar on the same nodes, stored one after another. With no times there
/// is one frame.
class Images : public detail::Handle<spherewarp_images> {
 public:
  Images() = default;
  /// Takes ownership of a C handle, which has so many frames of so many nodes.
  Images(spherewarp_images* handle, std::size_t frames, std::size_t nodes)
      : Handle(handle, spherewarp_images_free), frames_(frames), nodes_(nodes) {}

  /// Each frame is stored as [lat][lon].
  static Images from_grid(Numbers lon, Numbers lat, Numbers times, Numbers frames) {
    const auto nodes = lon.size() * lat.size(), count = frame_count(nodes, times, frames);
    return {detail::one<Raw*>(spherewarp_images_from_grid, lon.data(), lon.size(), lat.data(),
                              lat.size(), times.data(), times.size(), frames.data()),
            count, nodes};
  }
  /// For nodes that each have their own place, in rows of `width`.
  static Images from_curvilinear(Numbers lon, Numbers lat, std::size_t width, Numbers times,
                                 Numbers frames) {
    const auto height = detail::grid_height(lon, lat, width);
    const auto count = frame_count(lon.size(), times, frames);
    return {detail::one<Raw*>(spherewarp_images_from_curvilinear, lon.data(), lat.data(), width,
                              height, times.data(), times.size(), frames.data()),
            count, lon.size()};
  }
  static Images from_points(Numbers lon, Numbers lat, Numbers times, Numbers frames,
                            const Options& options = {}) {
    const auto n = detail::rows("lon and lat", lon, lat), count = frame_count(n, times, frames);
    return {detail::one<Raw*>(spherewarp_images_from_points, lon.data(), lat.data(), n,
                              times.data(), times.size(), frames.data(), options.get()),
            count, n};
  }

  std::size_t frames() const noexcept { return frames_; }
  std::size_t nodes() const noexcept { return nodes_; }

 private:
  static std::size_t frame_count(std::size_t nodes, Numbers times, Numbers frames) {
    const auto count = std::max<std::size_t>(times.size(), 1);
    detail::rows("the nodes x times, and the frames", Numbers(nullptr, nodes * count), frames);
    return count;
  }

  std::size_t frames_ = 0, nodes_ = 0;
};

/// An analysis of the motion in images, and the tracked vectors that it was made from.
struct Tracking {
  Analysis motion;
  Observations vectors;
};

inline Tracking track(const Images& images, double radius, const Options& options = {}) {
  spherewarp_analysis* motion = nullptr;
  spherewarp_observations* vectors = nullptr;
  check(spherewarp_track(images.get(), radius, options.get(), &motion, &vectors));
  // This cannot throw, so it comes first, and neither handle can be lost.
  Observations owned(vectors);
  return {Analysis(motion), std::move(owned)};
}

/// These three give [time][node].
inline std::vector<double> nowcast(const Analysis& motion, const Images& images, Numbers times,
                                   const Options& options = {}) {
  return detail::table<double>(times.size() * images.nodes(), spherewarp_nowcast, motion.get(),
                               images.get(), times.data(), times.size(), images.nodes(),
                               options.get());
}
inline std::vector<double> nowcast_draw(const Analysis& motion, const Images& images, Numbers times,
                                        std::uint64_t seed, const Options& options = {}) {
  return detail::table<double>(times.size() * images.nodes(), spherewarp_nowcast_draw, motion.get(),
                               images.get(), times.data(), times.size(), images.nodes(), seed,
                               options.get());
}
inline std::vector<double> nowcast_probability(const Analysis& motion, const Images& images,
                                               Numbers times, double threshold,
                                               std::uint32_t members, std::uint64_t seed,
                                               const Options& options = {}) {
  return detail::table<double>(times.size() * images.nodes(), spherewarp_nowcast_probability,
                               motion.get(), images.get(), times.data(), times.size(),
                               images.nodes(), threshold, members, seed, options.get());
}

/// This is spherewarp_register, whose own name C++ reserves. Empty data are no landmarks.
inline Model register_maps(const Images& moving, const Images& fixed, const Data& landmarks = {},
                           std::optional<double> lambda = {}, const Options& options = {}) {
  return detail::make<Model>(spherewarp_register, moving.get(), fixed.get(), landmarks.get(),
                             lambda.value_or(detail::automatic), options.get());
}

/// This is spherewarp_warp_carry. It gives [frame][place].
inline std::vector<double> carry(const Warp& warp, const Images& images, Numbers lon, Numbers lat,
                                 Resampling resampling = Resampling::linear,
                                 const Options& options = {}) {
  const auto n = detail::rows("lon and lat", lon, lat);
  return detail::table<double>(images.frames() * n, spherewarp_warp_carry, warp.get(), images.get(),
                               lon.data(), lat.data(), n, images.frames(), detail::code(resampling),
                               options.get());
}

}  // namespace spherewarp

#endif  // SPHEREWARP_IMAGES_HPP
