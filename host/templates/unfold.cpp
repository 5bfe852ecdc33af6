// An unfolder to start from. It rolls the faces out in strips, each of which ends before it could meet
// itself.
#include <algorithm>
#include <cmath>
#include <seamline/sdk.hpp>

namespace {

using seamline::Index;
using seamline::Vec2;
namespace arrays = seamline::arrays;

/// Side or corner 3f + k is that of face f, and a side leads from its corner to the next.
Index next(Index side) { return side % 3 == 2 ? side - 2 : side + 1; }

/// Positive if `c` is to the left of the line from `a` to `b`.
double turn(const Vec2& a, const Vec2& b, const Vec2& c) {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

class Strips {
 public:
  explicit Strips(const seamline::Surface& mesh)
      : positions_(mesh.positions()),
        triangles_(mesh.triangles()),
        twin_(mesh.get(arrays::twin)),
        seam_(mesh.seams()),
        uv_(twin_.size()),
        laid_(triangles_.size()) {}

  /// Does nothing if the face is laid already.
  void grow_from(Index face, std::size_t most_faces) {
    if (laid_[face]) return;
    // Strips may lie on each other, since a later node lays them out. But faces whose edges coincide count as
    // joined, so each starts in a place of its own.
    const double y = ++count_ * length(3 * face);
    std::vector<Vec2> corners{{0, y}, {length(3 * face), y}};
    for (Index side = 3 * face; side != seamline::none && corners.size() < most_faces + 2;) {
      const bool first = corners.size() == 2;
      lay(side, first ? corners[0] : uv_[next(twin_[side])], first ? corners[1] : uv_[twin_[side]]);
      corners.push_back(uv_[next(next(side))]);
      side = way_on(side, corners);
    }
  }

  const std::vector<Vec2>& uv() const { return uv_; }
  double count() const { return count_; }

 private:
  double length(Index side) const {
    const auto& a = positions_[triangles_[side / 3][side % 3]];
    const auto& b = positions_[triangles_[side / 3][next(side) % 3]];
    return std::hypot(b[0] - a[0], b[1] - a[1], b[2] - a[2]);
  }

  /// Lays a face with this side from `a` to `b`.
  void lay(Index side, Vec2 a, Vec2 b) {
    const double base = std::pow(length(side), 2);
    const double from_a = std::pow(length(next(next(side))), 2);
    const double along = base > 0 ? (base + from_a - std::pow(length(next(side)), 2)) / (2 * base) : 0;
    const double up = base > 0 ? std::sqrt(std::max(0.0, from_a / base - along * along)) : 0;
    const Vec2 d{b[0] - a[0], b[1] - a[1]};
    uv_[side] = a;
    uv_[next(side)] = b;
    uv_[next(next(side))] = {a[0] + along * d[0] - up * d[1], a[1] + along * d[1] + up * d[0]};
    laid_[side / 3] = true;
  }

  /// The side of a free neighbour, across an edge that has the whole strip behind it.
  Index way_on(Index entry, const std::vector<Vec2>& corners) const {
    for (const Index side : {next(entry), next(next(entry))}) {
      if (twin_[side] == seamline::none || seam_[side] != 0 || laid_[twin_[side] / 3]) continue;
      const auto behind = [&](const Vec2& corner) { return turn(uv_[side], uv_[next(side)], corner) >= 0; };
      if (std::all_of(corners.begin(), corners.end(), behind)) return twin_[side];
    }
    return seamline::none;
  }

  std::span<const seamline::Vec3> positions_;
  std::span<const seamline::Triangle> triangles_;
  std::span<const Index> twin_;  // The other side of each edge.
  std::vector<std::uint8_t> seam_;
  std::vector<Vec2> uv_;
  std::vector<bool> laid_;
  double count_ = 0;
};

class MyUnfolder : public seamline::Unfolder {
 public:
  void declare(seamline::Declaration& declaration) const override {
    declaration.help("Unfolds the mesh in short strips.");
    declaration.integer("strip-faces", "6", "The most faces in a strip.").min("1").max("1000");
  }

  /// Returns the surface with `uv`: the place of each corner, in millimetres. The host finds the seams.
  seamline::Surface unfold(const seamline::Surface& mesh, const seamline::Context& context) const override {
    Strips strips(mesh);
    const std::size_t faces = mesh.triangles().size();
    for (Index face = 0; face < faces; ++face) {
      strips.grow_from(face, context.integer("strip-faces"));
      if (face % 1000 == 0) context.progress(face / static_cast<double>(faces));  // It also answers Ctrl-C.
    }
    context.figure("strips", strips.count());  // For report.json.
    return mesh.with(arrays::uv, strips.uv());
  }
};

SEAMLINE_NODE(MyUnfolder, "@TYPE@");

}  // namespace
