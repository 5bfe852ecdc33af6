// Makes the demo model: a standing teddy bear, about 200 mm tall, with y up.
// The shape is a smooth union of rounded limbs. Surface nets (Gibson 1998) turn it into a mesh.
#include <cstdio>
#include <fstream>
#include <map>
#include <vector>

#include <seamline/geometry/vec.hpp>
#include "io/obj/obj_writer.h"

namespace seamline {
namespace {

struct Limb {
  Vec3 from;
  Vec3 to;
  double from_radius;
  double to_radius;
  double blend;  ///< How widely it melts into the limbs before it.
};

/// The right half. The left is its mirror image.
constexpr std::array<Limb, 9> limbs{{
    {{0, 78, 2}, {0, 102, 0}, 33, 31, 1},     // body
    {{0, 157, 1}, {0, 157, 3}, 32, 32, 6},    // head
    {{0, 150, 24}, {0, 148, 33}, 13, 12, 5},  // muzzle
    {{0, 153, 44}, {0, 153, 44.5}, 5, 5, 3},  // nose
    {{25, 184, 0}, {27, 187, 0}, 11, 11, 4},  // ear
    {{28, 115, 0}, {66, 96, 10}, 13, 12, 7},  // arm
    {{18, 56, 0}, {27, 16, 0}, 18, 15, 7},    // leg
    {{27, 13, 2}, {30, 12, 17}, 13, 12, 5},   // foot
    {{0, 62, -33}, {0, 62, -35}, 9, 9, 4},    // tail
}};

constexpr double cell = 3;
constexpr Vec3 origin{-88.5, -7.3, -52.1};
using Cell = std::array<int, 3>;
constexpr Cell cells{59, 72, 36};

/// Negative inside.
double distance(Vec3 p) {
  p[0] = std::abs(p[0]);
  double all = infinity;
  for (const Limb& limb : limbs) {
    const Vec3 axis = limb.to - limb.from;
    const double t = std::clamp(dot(p - limb.from, axis) / dot(axis, axis), 0.0, 1.0);
    const double own =
        norm(p - limb.from - t * axis) - (limb.from_radius + t * (limb.to_radius - limb.from_radius));
    const double overlap = std::max(0.0, 1 - std::abs(all - own) / (2 * limb.blend));
    all = std::min(all, own) - overlap * overlap * limb.blend / 2;
  }
  return all;
}

Vec3 onto_surface(Vec3 p) {
  constexpr double h = 1e-3;
  for (int step = 0; step < 4; ++step) {
    Vec3 slope{};
    for (int k = 0; k < 3; ++k) {
      Vec3 offset{};
      offset[k] = h;
      slope[k] = (distance(p + offset) - distance(p - offset)) / (2 * h);
    }
    p = p - (distance(p) / dot(slope, slope)) * slope;
  }
  return p;
}

Vec3 corner_of(const Cell& c) { return origin + cell * Vec3{1.0 * c[0], 1.0 * c[1], 1.0 * c[2]}; }

class Net {
 public:
  /// One quad around each edge of the grid that crosses the surface.
  Net() {
    for (int i = 0; i < cells[0] * cells[1] * cells[2]; ++i) {
      const Cell at{i % cells[0], i / cells[0] % cells[1], i / cells[0] / cells[1]};
      const bool inside = distance(corner_of(at)) < 0;
      for (int axis = 0; axis < 3; ++axis) {
        Cell next = at;
        ++next[axis];
        if (inside != (distance(corner_of(next)) < 0)) add_quad(at, axis, inside);
      }
    }
  }

  /// Evens out the quads, keeping the vertices on the surface.
  void relax() {
    std::vector<Vec3> sums(points_.size());
    std::vector<double> counts(points_.size());
    for (const auto& quad : quads_) {
      for (int k = 0; k < 4; ++k) {
        sums[quad[k]] += points_[quad[(k + 1) % 4]] + points_[quad[k]];
        counts[quad[k]] += 2;
      }
    }
    for (std::size_t v = 0; v < points_.size(); ++v) points_[v] = onto_surface((1 / counts[v]) * sums[v]);
  }

  void write(std::ostream& file) const {
    std::vector<Triangle> triangles;
    for (const auto& q : quads_) {
      const int k = norm(points_[q[0]] - points_[q[2]]) <= norm(points_[q[1]] - points_[q[3]]) ? 0 : 1;
      triangles.push_back({q[k], q[k + 1], q[k + 2]});
      triangles.push_back({q[k], q[k + 2], q[(k + 3) % 4]});
    }
    std::vector<Vec3> rounded = points_;
    for (Vec3& point : rounded) {
      for (double& x : point) x = std::round(x * 1e4) / 1e4;
    }
    write_obj(rounded, triangles, {}, [&](std::string_view text) { file << text; });
  }

 private:
  void add_quad(const Cell& at, int axis, bool inside) {
    std::array<Index, 4>& quad = quads_.emplace_back();
    for (int k = 0; k < 4; ++k) {
      Cell around = at;
      around[(axis + 1) % 3] -= k == 1 || k == 2 ? 1 : 0;
      around[(axis + 2) % 3] -= k >= 2 ? 1 : 0;
      const auto [entry, fresh] = vertex_in_.emplace(around, static_cast<Index>(points_.size()));
      if (fresh) points_.push_back(onto_surface(corner_of(around) + Vec3{cell / 2, cell / 2, cell / 2}));
      quad[inside ? k : 3 - k] = entry->second;
    }
  }

  std::map<Cell, Index> vertex_in_;
  std::vector<Vec3> points_;
  std::vector<std::array<Index, 4>> quads_;
};

}  // namespace
}  // namespace seamline

int main(int argc, char** argv) {
  if (argc != 2) {
    std::fputs("usage: make-bear FILE.obj\n", stderr);
    return 2;
  }
  seamline::Net net;
  for (int round = 0; round < 12; ++round) net.relax();
  std::ofstream file(argv[1]);
  net.write(file);
  file.close();
  return file ? 0 : 1;
}
