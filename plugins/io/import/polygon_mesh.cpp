#include "io/import/polygon_mesh.h"

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/base/text.hpp>
#include <seamline/geometry/base/ties.hpp>
#include <seamline/geometry/plane/triangulation.hpp>

namespace seamline {
namespace {

/// Below this sine, a corner counts as straight.
constexpr double straight = 1e-6;

/// A share of the area of its polygon's largest triangle. Rounding decides which way a smaller one faces.
constexpr double sliver = 1e-3;
/// The cosine of 160 degrees, beyond which one triangle lies on another.
constexpr double lying_back = -0.94;

/// Flags the vertices at which just two polygons meet, along two edges. If both took the diagonal that passes
/// such a vertex by, they would have a triangle in common.
std::vector<bool> find_doublets(const PolygonMesh& mesh) {
  std::vector<bool> found(mesh.positions.size());
  if (mesh.corners.size() == 3 * mesh.ends.size()) return found;
  // Per vertex: its corners, and a sum that is 0 if the vertices after them are those before them.
  std::vector<std::array<std::uint64_t, 2>> tally(found.size());
  for (std::size_t p = 0; p < mesh.ends.size(); ++p) {
    const std::span<const Index> ring(mesh.corners.data() + mesh.begin(p), mesh.ends[p] - mesh.begin(p));
    for (std::size_t i = 0; i < ring.size(); ++i) {
      ++tally[ring[i]][0];
      tally[ring[i]][1] +=
          scrambled(ring[i + 1 < ring.size() ? i + 1 : 0]) - scrambled(ring[(i > 0 ? i : ring.size()) - 1]);
    }
  }
  for (std::size_t v = 0; v < found.size(); ++v) found[v] = tally[v][0] == 2 && tally[v][1] == 0;
  return found;
}

class Splitter {
 public:
  Splitter(const PolygonMesh& mesh, const std::vector<bool>& doublets, bool fans, Triangulated& result)
      : mesh_(mesh), doublets_(doublets), fans_(fans), result_(result) {}

  void split(Index polygon) {
    polygon_ = polygon;
    ring_.clear();
    for (Index corner = mesh_.begin(polygon); corner < mesh_.ends[polygon]; ++corner) {
      if (ring_.empty() || !same_vertex(corner, ring_.back())) ring_.push_back(corner);
    }
    if (ring_.size() > 1 && same_vertex(ring_.front(), ring_.back())) ring_.pop_back();
    const std::size_t before = result_.corners.size();
    if (ring_.size() == 3) result_.corners.push_back({ring_[0], ring_[1], ring_[2]});
    if (ring_.size() > 3) split_ring();
    result_.polygons.resize(result_.corners.size(), polygon);
    if (result_.corners.size() == before) note(result_.collapsed);
  }

 private:
  bool same_vertex(Index a, Index b) const { return mesh_.corners[a] == mesh_.corners[b]; }

  void note(Findings& findings) const {
    findings.add([&] {
      const Index first = mesh_.begin(polygon_);
      return Spot{first < mesh_.ends[polygon_] ? mesh_.positions[mesh_.corners[first]] : Vec3{},
                  polygon_ + 1};
    });
  }

  void fetch_points() {
    points_.clear();
    for (const Index corner : ring_) points_.push_back(mesh_.positions[mesh_.corners[corner]]);
  }

  Vec3 normal_of(const Triangle& t) const {
    return cross(points_[t[1]] - points_[t[0]], points_[t[2]] - points_[t[0]]);
  }

  /// False if one of its triangles lies back, other than a sliver at a corner that is all but straight.
  bool try_fan() {
    fetch_points();
    triangles_.clear();
    for (Index k = 2; k < ring_.size(); ++k) triangles_.push_back({0, k - 1, k});
    const Vec3 mean = polygon_normal(points_);
    return std::none_of(triangles_.begin(), triangles_.end(), [&](const Triangle& t) {
      const Vec3 own = normal_of(t);
      return norm(own) > sliver * norm(mean) && dot(own, mean) <= lying_back * norm(own) * norm(mean);
    });
  }

  void choose_diagonals() {
    const auto is_doublet = [&](Index corner) { return doublets_[mesh_.corners[corner]]; };
    // A polygon that is written twice has nothing else.
    if (!std::all_of(ring_.begin(), ring_.end(), is_doublet))
      std::rotate(ring_.begin(), std::find_if(ring_.begin(), ring_.end(), is_doublet), ring_.end());
    fetch_points();
    triangulate(points_, triangles_);
  }

  void split_ring() {
    const bool is_fan = fans_ && try_fan();
    if (!is_fan) choose_diagonals();
    for (const Triangle& t : triangles_) {
      const Triangle c{ring_[t[0]], ring_[t[1]], ring_[t[2]]};
      if (!same_vertex(c[0], c[1]) && !same_vertex(c[1], c[2]) && !same_vertex(c[2], c[0]))
        result_.corners.push_back(c);
    }
    classify(is_fan);
  }

  void classify(bool is_fan) {
    Vec3 largest{};
    for (const Triangle& t : triangles_)
      largest = norm(normal_of(t)) > norm(largest) ? normal_of(t) : largest;
    bool twisted = false;
    for (const Triangle& t : triangles_) {
      const Vec3 own = normal_of(t);
      if (norm(own) <= sliver * norm(largest)) continue;
      const double cosine = dot(own, largest) / norm(own) / norm(largest);
      if (cosine < lying_back && !is_fan) return note(result_.crossed);
      twisted |= cosine < std::cos(least_twist);
    }
    const Vec3 normal = polygon_normal(points_);
    if (twisted) return note(result_.twisted);
    for (std::size_t i = 0, n = points_.size(); i < n; ++i) {
      const Vec3 in = points_[i] - points_[(i + n - 1) % n];
      const Vec3 out = points_[(i + 1) % n] - points_[i];
      const double turn = dot(cross(in, out), normal);
      if (turn < 0 && turn < -straight * norm(in) * norm(out) * norm(normal)) return note(result_.concave);
    }
  }

  const PolygonMesh& mesh_;
  const std::vector<bool>& doublets_;
  bool fans_;
  Triangulated& result_;
  Index polygon_ = 0;
  std::vector<Index> ring_;
  std::vector<Vec3> points_;
  std::vector<Triangle> triangles_;
};

}  // namespace

Index ObjectTree::below(Index parent, const std::string& name, PartKind kind) {
  // Instances of instances can have millions of paths, which nobody chooses among.
  constexpr std::size_t most_rows = 100'000;
  constexpr std::size_t longest_name = 1000;
  if (name.empty() || (parent != none && mesh_.objects[parent].name == name)) return parent;
  std::tuple key{parent, kind, name.substr(0, longest_name)};
  if (const auto known = rows_.find(key); known != rows_.end()) return known->second;
  if (parent != none && rows_.size() >= most_rows) return parent;
  mesh_.objects.push_back({std::get<2>(key), parent, kind});
  return rows_[std::move(key)] = static_cast<Index>(mesh_.objects.size() - 1);
}

void ObjectTree::assign(std::size_t begin, std::size_t end, Index row) {
  if (row == none && mesh_.face_objects.empty()) return;
  mesh_.face_objects.resize(begin, none);
  mesh_.face_objects.resize(end, row);
}

bool is_sound(const PolygonMesh& mesh) {
  const auto all = [](const auto& rows, const auto& test) {
    return std::all_of(rows.begin(), rows.end(), test);
  };
  const auto is_vertex = [&](Index v) { return v < mesh.positions.size(); };
  const auto in_range = [&](const auto& row) { return all(row, is_coordinate); };
  const auto per_corner = [&](const auto& rows) {
    return rows.empty() || (rows.size() == mesh.corners.size() && all(rows, in_range));
  };
  const auto per_face = [&](const std::vector<Index>& rows, std::size_t count) {
    return rows.empty() ||
           (rows.size() == mesh.ends.size() && all(rows, [&](Index i) { return i == none || i < count; }));
  };
  for (Index row = 0; row < mesh.objects.size(); ++row) {
    const NamedObject& object = mesh.objects[row];
    if ((object.parent != none && object.parent >= row) || object.kind > PartKind::mesh) return false;
  }
  return mesh.unit > 0 && mesh.unit < max_coordinate && all(mesh.positions, in_range) &&
         all(mesh.corners, is_vertex) && std::is_sorted(mesh.ends.begin(), mesh.ends.end()) &&
         mesh.begin(mesh.ends.size()) == mesh.corners.size() && per_corner(mesh.uv) &&
         per_corner(mesh.colours) && all(mesh.normals, in_range) &&
         (mesh.normal_rows.empty() || mesh.normal_rows.size() == mesh.corners.size()) &&
         all(mesh.normal_rows, [&](Index row) { return row == none || row < mesh.normals.size(); }) &&
         per_face(mesh.face_materials, mesh.materials.size()) &&
         per_face(mesh.face_objects, mesh.objects.size()) && (norm(mesh.up) == 0 || norm(mesh.up) == 1) &&
         per_face(mesh.face_groups, mesh.groups.size()) &&
         all(mesh.lines, [&](const auto& line) { return all(line, is_vertex); }) &&
         all(mesh.materials, [&](const Material& material) {
           return in_range(material.colour) &&
                  (material.image == none || material.image < mesh.images.size());
         });
}

void check_counts(std::uint64_t vertices, std::uint64_t faces, const std::string& place) {
  if (faces > max_faces)
    throw Refused(fmt::format("{}: {} faces are beyond the limit of {}", place, faces, max_faces));
  if (vertices > max_vertices)
    throw Refused(fmt::format("{}: {} vertices are beyond the limit of {}", place, vertices, max_vertices));
}

Triangulated triangulate(const PolygonMesh& mesh, const std::string& path, bool fans) {
  const std::size_t count = mesh.ends.size();
  if (count == 0) {
    throw Refused(fmt::format("{}: it has {} but no faces{}", path,
                              counted(mesh.positions.size(), "vertex", "vertices"),
                              mesh.lines.empty() ? "" : ", only lines"));
  }
  std::size_t expected = 0;
  for (std::size_t p = 0; p < count; ++p) {
    const std::size_t size = mesh.ends[p] - mesh.begin(p);
    if (size > max_polygon_corners) {
      throw Refused(fmt::format("{}: face {} has {} corners, beyond the limit of {}", path, p + 1, size,
                                max_polygon_corners));
    }
    expected += std::max<std::size_t>(size, 2) - 2;
  }
  check_counts(mesh.positions.size(), expected, path);

  const std::vector<bool> doublets = find_doublets(mesh);
  std::vector<Triangulated> blocks(count / block_size + 1);
  parallel_blocks(count, [&](std::size_t begin, std::size_t end) {
    Triangulated& block = blocks[begin / block_size];
    block.corners.reserve(end - begin);
    block.polygons.reserve(end - begin);
    Splitter splitter(mesh, doublets, fans, block);
    for (std::size_t p = begin; p < end; ++p) splitter.split(static_cast<Index>(p));
  });
  Triangulated all;
  all.corners.reserve(expected);
  all.polygons.reserve(expected);
  for (const Triangulated& block : blocks) {
    all.corners.insert(all.corners.end(), block.corners.begin(), block.corners.end());
    all.polygons.insert(all.polygons.end(), block.polygons.begin(), block.polygons.end());
    for (const auto kind :
         {&Triangulated::collapsed, &Triangulated::concave, &Triangulated::twisted, &Triangulated::crossed})
      (all.*kind).append(block.*kind);
  }
  if (all.corners.empty()) throw Refused(path + ": no face has three different vertices");
  return all;
}

std::vector<Triangle> vertices_of(const Triangulated& split, const PolygonMesh& mesh) {
  std::vector<Triangle> triangles(split.corners.size());
  parallel_each(triangles.size(), [&](std::size_t f) {
    for (int k = 0; k < 3; ++k) triangles[f][k] = mesh.corners[split.corners[f][k]];
  });
  return triangles;
}

}  // namespace seamline
