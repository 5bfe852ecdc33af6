#include <seamline/geometry/mesh/overlap.hpp>

#include <atomic>

#include <seamline/geometry/mesh/box_tree.hpp>

namespace seamline {
namespace {

constexpr double overlap_depth = 1e-6;
/// The first look uses a stricter depth, which is still far above rounding.
constexpr double first_look_depth = 1e-9;

using Corners = std::span<const Vec2, 3>;

/// Whether `a` and `b` share no more than `depth` along the normal of one of a's sides.
bool separated(Corners a, Corners b, double depth) {
  for (int k = 0; k < 3; ++k) {
    const Vec2 side = a[(k + 1) % 3] - a[k];
    const double tip = cross(side, a[(k + 2) % 3] - a[k]);
    const auto [low, high] =
        std::minmax({cross(side, b[0] - a[k]), cross(side, b[1] - a[k]), cross(side, b[2] - a[k])});
    const double shared = std::min(std::max(tip, 0.0) - low, high - std::min(tip, 0.0));
    if (shared <= 0 || shared * shared <= depth * depth * dot(side, side)) return true;
  }
  return false;
}

class FaceTree {
 public:
  FaceTree(std::span<const Vec2> uv, std::span<const Index> faces) : uv_(uv), tree_(items(faces)) {}

  bool overlaps(Index face, double depth) const {
    const Box<2> own = box(face);
    const Vec2 low = own.low + Vec2{depth, depth};
    const Vec2 high = own.high - Vec2{depth, depth};
    return tree_.any(
        [&](const Box<2>& b) {
          return b.low[0] < high[0] && low[0] < b.high[0] && b.low[1] < high[1] && low[1] < b.high[1];
        },
        [&](Index other) {
          return other != face && !separated(corners(face), corners(other), depth) &&
                 !separated(corners(other), corners(face), depth);
        });
  }

 private:
  Corners corners(std::size_t face) const { return uv_.subspan(3 * face).first<3>(); }

  Box<2> box(Index face) const {
    Box<2> result;
    for (const Vec2& corner : corners(face)) result.add(corner);
    return result;
  }

  std::vector<BoxTree<2>::Item> items(std::span<const Index> faces) const {
    std::vector<BoxTree<2>::Item> all(faces.size());
    parallel_each(faces.size(), [&](std::size_t i) { all[i] = {box(faces[i]), faces[i]}; });
    return all;
  }

  std::span<const Vec2> uv_;
  BoxTree<2> tree_;
};

/// Where all faces turn the right way, the number of layers changes only at an outline. So if anything
/// overlaps, a face on an outline does, and there are few of those.
bool outline_overlaps(const Mesh& mesh, std::span<const Vec2> uv, std::span<const std::uint8_t> seam,
                      double depth) {
  const std::size_t faces = mesh.triangles.size();
  const auto open = [&](std::size_t side) {
    return mesh.twin[side] == none || (!seam.empty() && seam[side] != 0);
  };
  const FaceTree tree(uv, parallel_select<Index>(faces, [&](std::size_t f) {
                        return open(3 * f) || open(3 * f + 1) || open(3 * f + 2);
                      }));
  std::atomic<bool> found = false;
  parallel_each(faces, [&](Index face) {
    if (!found && tree.overlaps(face, depth)) found = true;
  });
  return found;
}

}  // namespace

double least_area(const Mesh& mesh) {
  const std::size_t faces = mesh.triangles.size();
  return empty_face_share * parallel_sum(faces, [&](std::size_t f) { return mesh.area(f); }) /
         static_cast<double>(faces);
}

Box<2> bounds_of(std::span<const Vec2> points) {
  Box<2> box;
  for (const Vec2& point : points) box.add(point);
  return box;
}

LayoutFaults find_faults(const Mesh& mesh, std::span<const Vec2> uv, std::span<const std::uint8_t> seam) {
  const std::size_t faces = mesh.triangles.size();
  const double diagonal = norm(bounds_of(uv).size());
  LayoutFaults faults;
  faults.flipped = parallel_select<Index>(faces, [&](std::size_t f) { return flat_orientation(uv, f) <= 0; });
  if (faults.flipped.empty() && !outline_overlaps(mesh, uv, seam, first_look_depth * diagonal)) return faults;

  const double least = least_area(mesh);
  std::erase_if(faults.flipped, [&](Index f) { return mesh.area(f) <= least; });
  const std::vector<Index> real =
      parallel_select<Index>(faces, [&](std::size_t f) { return mesh.area(f) > least; });
  const FaceTree tree(uv, real);
  faults.overlapping = parallel_select<Index>(
      real.size(), [&](std::size_t i) { return tree.overlaps(real[i], overlap_depth * diagonal); });
  for (Index& face : faults.overlapping) face = real[face];
  return faults;
}

}  // namespace seamline
