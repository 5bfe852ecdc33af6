#include "prepare/generate/solids.h"

#include <fmt/format.h>

#include <map>

namespace seamline {
namespace {

/// The height of an equilateral triangle over its side.
constexpr double row_height = std::numbers::sqrt3 / 2;

/// A circle of fewer edges gives thin faces around the centre of a disk, and a tube that is not round.
constexpr double fewest_around = 6;

/// Radii whose ratio is closer to 1 give evenly spaced rows, where the series would divide 0 by 0.
constexpr double no_taper = 1e-9;

void require_room(double faces) {
  if (faces <= most_generated_faces) return;
  throw Refused(
      fmt::format("the shape would have about {:.3g} faces, and the limit is {:.0f}: use fewer segments",
                  faces, most_generated_faces));
}

/// How many steps of about this length make up a distance. Also checks that so many rows of faces can be.
Index steps_in(double distance, double step, double fewest = 1) {
  const double steps = std::max(fewest, std::round(distance / step));
  require_room(steps);
  return static_cast<Index>(steps);
}

/// A circle of vertices about the z axis, or one vertex on it.
struct Ring {
  double radius = 0;
  double z = 0;
  Index count = 1;
  bool shifted = false;  ///< By half an edge.
};

/// Fills the band between two rings, the next side always being the one whose middle comes first.
void stitch(const Ring& low, Index low_start, const Ring& high, Index high_start,
            std::vector<Triangle>& triangles) {
  const Index low_sides = low.count > 1 ? low.count : 0;
  const Index high_sides = high.count > 1 ? high.count : 0;
  for (Index i = 0, j = 0; i < low_sides || j < high_sides;) {
    const Index a = low_start + i % low.count;
    const Index b = high_start + j % high.count;
    const std::uint64_t low_middle = std::uint64_t{2 * i + (low.shifted ? 2 : 1)} * high.count;
    const std::uint64_t high_middle = std::uint64_t{2 * j + (high.shifted ? 2 : 1)} * low.count;
    if (j == high_sides || (i < low_sides && low_middle <= high_middle)) {
      triangles.push_back({a, low_start + ++i % low.count, b});
    } else {
      triangles.push_back({a, high_start + ++j % high.count, b});
    }
  }
}

/// The rings run up the outside. If `wraps`, the last joins the first.
Solid revolve(const std::vector<Ring>& rings, bool wraps = false) {
  double vertices = 0;
  for (const Ring& ring : rings) vertices += ring.count;
  require_room(2 * vertices - (wraps ? 0 : rings.front().count + rings.back().count));
  Solid solid;
  solid.positions.reserve(static_cast<std::size_t>(vertices));
  solid.triangles.reserve(2 * static_cast<std::size_t>(vertices));
  for (std::size_t r = 0; r < rings.size(); ++r) {
    const Ring& ring = rings[r];
    const auto start = static_cast<Index>(solid.positions.size());
    for (Index i = 0; i < ring.count; ++i) {
      const Vec2 at = ring.radius * direction(2 * pi * (i + (ring.shifted ? 0.5 : 0)) / ring.count);
      solid.positions.push_back({at[0], at[1], ring.z});
    }
    if (r + 1 < rings.size()) stitch(ring, start, rings[r + 1], start + ring.count, solid.triangles);
    if (r + 1 == rings.size() && wraps) stitch(ring, start, rings[0], 0, solid.triangles);
  }
  return solid;
}

/// Adds a ring with edges of about this length, shifted against the one before.
void add_ring(std::vector<Ring>& rings, double radius, double z, double edge, double fewest = fewest_around) {
  rings.push_back(
      {radius, z, steps_in(2 * pi * radius, edge, fewest), !rings.empty() && !rings.back().shifted});
}

/// Goes on from the last ring to the axis, in its plane.
void add_disk(std::vector<Ring>& rings) {
  const Ring rim = rings.back();
  const double edge = 2 * pi * rim.radius / rim.count;
  const Index steps = steps_in(rim.radius, row_height * edge);
  for (Index i = steps - 1; i > 0; --i) add_ring(rings, rim.radius * i / steps, rim.z, edge);
  rings.push_back({0, rim.z});
}

void close_base(std::vector<Ring>& rings) {
  std::reverse(rings.begin(), rings.end());
  add_disk(rings);
  std::reverse(rings.begin(), rings.end());
}

std::vector<Vec3> icosahedron_corners() {
  std::vector<Vec3> corners{{0, 0, 1}, {0, 0, -1}};
  for (int i = 0; i < 10; ++i) {
    const Vec2 at = direction(pi * i / 5);
    corners.push_back(1 / std::sqrt(5.0) * Vec3{2 * at[0], 2 * at[1], i % 2 == 0 ? 1.0 : -1.0});
  }
  return corners;
}

std::vector<Triangle> icosahedron_faces() {
  std::vector<Triangle> faces;
  for (Index i = 0; i < 10; i += 2) {
    const auto at = [&](Index step) { return 2 + (i + step) % 10; };
    faces.insert(faces.end(),
                 {{0, at(0), at(2)}, {at(0), at(1), at(2)}, {at(1), at(3), at(2)}, {1, at(3), at(1)}});
  }
  return faces;
}

/// Makes each point of a patch's rim once, by a key that all patches agree on.
template <class Key>
class Welder {
 public:
  explicit Welder(Solid& solid) : solid_(solid) {}

  Index add(const Vec3& point, bool on_rim, const Key& key) {
    const auto fresh = static_cast<Index>(solid_.positions.size());
    const Index vertex = on_rim ? known_.emplace(key, fresh).first->second : fresh;
    if (vertex == fresh) solid_.positions.push_back(point);
    return vertex;
  }

 private:
  Solid& solid_;
  std::map<Key, Index> known_;
};

}  // namespace

Solid make_sphere(double diameter, Index segments) {
  const Index n = (segments + 4) / 5;
  require_room(20.0 * n * n);
  const std::vector<Vec3> corners = icosahedron_corners();
  const double arc = angle_between(corners[0], corners[2]);
  Solid solid;
  Welder<std::array<Index, 12>> welder(solid);
  for (const Triangle& face : icosahedron_faces()) {
    std::vector<Index> above;
    for (Index i = 0; i <= n; ++i) {
      std::vector<Index> row;
      for (Index j = 0; j <= i; ++j) {
        const Triangle steps{n - i, i - j, j};
        std::array<Index, 12> key{};
        Vec3 point{};
        for (int k = 0; k < 3; ++k) {
          key[face[k]] = steps[k];
          point += std::sin(arc * steps[k] / n) * corners[face[k]];  // Equal steps along the arcs.
        }
        row.push_back(welder.add(diameter / 2 / norm(point) * point, i == n || j == 0 || j == i, key));
        if (j > 0) solid.triangles.push_back({above[j - 1], row[j - 1], row[j]});
        if (j > 0 && j < i) solid.triangles.push_back({above[j - 1], row[j], above[j]});
      }
      above = std::move(row);
    }
  }
  return solid;
}

Solid make_cap(const Round& cap) {
  const double base = cap.diameter / 2;
  const double opening = 2 * std::atan2(cap.height, base);
  const double radius = (base * base + cap.height * cap.height) / (2 * cap.height);
  const double edge = 2 * pi * (cap.height > base ? radius : base) / cap.segments;
  const Index rows = steps_in(radius * opening, row_height * edge);
  const double fewest = std::min<double>(fewest_around, cap.segments);
  std::vector<Ring> rings;
  add_ring(rings, base, 0, edge, fewest);
  for (Index row = rows - 1; row > 0; --row) {
    const double angle = opening * row / rows;
    add_ring(rings, radius * std::sin(angle), cap.height - 2 * radius * std::pow(std::sin(angle / 2), 2),
             edge, fewest);
  }
  rings.push_back({0, cap.height});
  if (cap.closed) close_base(rings);
  return revolve(rings);
}

Solid make_cone(const Round& cone, double top_diameter) {
  const double base = cone.diameter / 2;
  const double top = top_diameter / 2;
  const double slant = std::hypot(cone.height, base - top);
  const double edge_per_radius = 2 * std::sin(pi / cone.segments);
  // Rows are as high as their edges are long, so their radii form a geometric series. That would never reach
  // a point, which therefore gets a fan as long as an edge of the base.
  const double reach = top > 0 ? 1 : std::max(0.0, 1 - edge_per_radius * base / slant);
  const double growth = std::log(std::lerp(base, top, reach) / base);
  const auto share_at = [&](double part) {
    return std::abs(growth) < no_taper ? part : std::expm1(part * growth) / std::expm1(growth);
  };
  const double mean_radius = std::abs(growth) < no_taper ? base : base * std::expm1(growth) / growth;
  const Index rows = steps_in(reach * slant, edge_per_radius * mean_radius, top > 0 ? 1 : 0);
  require_room(2.0 * rows * cone.segments);
  std::vector<Ring> rings{{base, 0, cone.segments}};
  for (Index row = 1; row <= rows; ++row) {
    const double share = reach * share_at(static_cast<double>(row) / rows);
    rings.push_back({std::lerp(base, top, share), share * cone.height, cone.segments});
  }
  if (top == 0) rings.push_back({0, cone.height});
  if (cone.closed && top > 0) add_disk(rings);
  if (cone.closed) close_base(rings);
  return revolve(rings);
}

Solid make_torus(double diameter, double thickness, Index segments) {
  const double tube = thickness / 2;
  const double middle = diameter / 2 - tube;
  // Rows are as high as the edges on them are long, so they crowd towards the hole.
  const double squeeze = std::sqrt((middle + tube) / (middle - tube));
  const double circuit = 2 * pi * tube / std::sqrt((middle - tube) * (middle + tube));
  const Index even_rows = 2 * steps_in(circuit / 2, row_height * 2 * pi / segments, fewest_around / 2);
  // A thin tube needs lower rows to be round. Shifted against each other, those would crumple it.
  const Index rows = std::max(even_rows, 2 * (segments / 4));
  const bool shifts = even_rows > std::max<Index>(rows - 1, fewest_around);
  require_room(2.0 * rows * segments);
  std::vector<Ring> rings;
  for (Index row = 0; row < rows; ++row) {
    const Vec2 half = direction(pi * row / rows);
    const Vec2 at = tube * direction(2 * std::atan2(squeeze * half[1], half[0]));
    rings.push_back({middle + at[0], at[1], segments, shifts && row % 2 == 1});
  }
  return revolve(rings, true);
}

Solid make_box(const Vec3& size, Index segments, bool closed) {
  const double edge = std::max({size[0], size[1], size[2]}) / segments;
  const Triangle cells{steps_in(size[0], edge), steps_in(size[1], edge), steps_in(size[2], edge)};
  require_room(4.0 * cells[2] * (cells[0] + cells[1]) + (closed ? 4.0 * cells[0] * cells[1] : 0));
  Solid solid;
  Welder<Triangle> welder(solid);
  for (int wall = 0; wall < (closed ? 6 : 4); ++wall) {
    const int axis = wall / 2;
    const int across = (axis + 2 - wall % 2) % 3;
    const int up = 3 - axis - across;
    Triangle at{};
    at[axis] = wall % 2 * cells[axis];
    std::vector<Index> below;
    for (at[up] = 0; at[up] <= cells[up]; ++at[up]) {
      std::vector<Index> row;
      for (Index i = 0; i <= cells[across]; ++i) {
        at[across] = i;
        Vec3 point{};
        for (int k = 0; k < 3; ++k)
          point[k] = size[k] * (static_cast<double>(at[k]) / cells[k] - (k < 2 ? 0.5 : 0));
        row.push_back(welder.add(point, i % cells[across] == 0 || at[up] % cells[up] == 0, at));
        if (i > 0 && !below.empty())
          solid.triangles.insert(solid.triangles.end(),
                                 {{below[i - 1], below[i], row[i]}, {below[i - 1], row[i], row[i - 1]}});
      }
      below = std::move(row);
    }
  }
  return solid;
}

}  // namespace seamline
