#include "measure/clashes.h"

#include <map>
#include <optional>

#include <seamline/geometry/mesh/distance.hpp>
#include "common/crossing.h"

namespace seamline {
namespace {

/// A hundred times the rounding of a file's floats.
constexpr double least_depth_share = 1e-5;
/// A face of a sound mesh has about a dozen neighbours to be tested against.
constexpr std::size_t hasty_tests_per_block = 400 * block_size;
/// They give the hidden share to about a tenth of a percent.
constexpr std::size_t hidden_samples = 10000;

using FacePair = std::array<Index, 2>;

/// What the faces of one block cross.
struct BlockCrossings {
  std::map<FacePair, FacePair> firsts;  ///< By their parts.
  std::vector<Index> faces;
  std::vector<Index> deep;
  bool complete = true;

  void note_first(const FacePair& parts, const FacePair& pair) {
    FacePair& first = firsts.try_emplace(parts, pair).first->second;
    first = std::min(first, pair);
  }
};

void keep_distinct(std::vector<Index>& faces) {
  std::sort(faces.begin(), faces.end());
  faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
}

bool share_a_vertex(const Triangle& a, const Triangle& b) {
  return std::find_first_of(a.begin(), a.end(), b.begin(), b.end()) != a.end();
}

/// 1 or -1 if the ray from `point` along z passes through the triangle, by the way that this faces, else 0.
/// A ray through a side counts for just one of the two faces there.
int passage_through(const Corners& t, const Vec3& point) {
  Vec3 weights;
  int sum = 0;
  for (int k = 0; k < 3; ++k) {
    const bool ascends = t[k] < t[(k + 1) % 3];  // Both faces at a side must round alike.
    const Vec3& a = t[ascends ? k : (k + 1) % 3];
    const Vec3& b = t[ascends ? (k + 1) % 3 : k];
    const double left = orient({a[0], a[1]}, {b[0], b[1]}, {point[0], point[1]});
    sum += (left >= 0) == ascends ? 1 : -1;
    weights[(k + 2) % 3] = std::abs(left);
  }
  return std::abs(sum) == 3 &&
                 dot(weights, Vec3{t[0][2] - point[2], t[1][2] - point[2], t[2][2] - point[2]}) > 0
             ? sum / 3
             : 0;
}

/// The closed parts of a mesh, to ask which of them wind around a point.
class ClosedParts {
 public:
  ClosedParts(const Mesh& mesh, const DisjointSets::Labels& parts) : mesh_(mesh), part_of_(parts.of) {
    std::vector<bool> open(parts.count);
    std::vector<BoxTree<3>::Item> boxes(parts.count);
    for (Index side = 0; side < mesh.twin.size(); ++side) {
      const Index part = parts.of[side / 3];
      if (mesh.twin[side] == none) open[part] = true;
      boxes[part].box.add(mesh.corner(side));
      boxes[part].id = part;
    }
    std::erase_if(boxes, [&](const auto& item) { return open[item.id]; });
    std::vector<std::vector<BoxTree<3>::Item>> faces(parts.count);
    for (Index face = 0; face < parts.of.size(); ++face) {
      if (!open[parts.of[face]]) faces[parts.of[face]].push_back({box_around(corners_of(mesh, face)), face});
    }
    for (auto& own : faces) faces_.emplace_back(std::move(own));
    boxes_.emplace(std::move(boxes));
  }

  bool hide(Index face, const Vec3& point, double depth) const {
    const Vec3 lift = depth * unit_or_zero(mesh_.normal(face));
    const auto around = [&](const Box<3>& box) {
      return box.meets({point + lift, point + lift}) && box.meets({point - lift, point - lift});
    };
    return boxes_->any(around, [&](Index part) {
      return part != part_of_[face] && encloses(part, point + lift) && encloses(part, point - lift);
    });
  }

 private:
  bool encloses(Index part, const Vec3& point) const {
    const Box<3> ray{point, {point[0], point[1], infinity}};
    int winding = 0;
    faces_[part].any([&](const Box<3>& box) { return box.meets(ray); },
                     [&](Index face) {
                       winding += passage_through(corners_of(mesh_, face), point);
                       return false;
                     });
    return winding != 0;
  }

  Mesh mesh_;
  std::span<const Index> part_of_;
  std::vector<BoxTree<3>> faces_;  ///< Per part.
  std::optional<BoxTree<3>> boxes_;
};

}  // namespace

double touching_depth(const Mesh& mesh, double share) {
  const Vec3 size = mesh.bounds().size();
  const double longest = std::max({size[0], size[1], size[2]});
  return std::max(std::min(paper_thickness, share * longest), least_depth_share * longest);
}

FaceCrossings find_crossings(const Mesh& mesh, std::span<const Index> parts, const CrossingOptions& options) {
  const BoxTree<3> tree = face_tree(mesh);
  std::vector<BlockCrossings> blocks(parts.size() / block_size + 1);
  parallel_blocks(parts.size(), [&](Index begin, Index end) {
    BlockCrossings& found = blocks[begin / block_size];
    std::size_t tests = 0;
    for (Index face = begin; face < end && found.complete; ++face) {
      if (mesh.area(face) == 0) continue;
      const Corners own = corners_of(mesh, face);
      const Box<3> box = box_around(own);
      const auto visit = [&](Index other) {
        if (other <= face) return false;
        ++tests;
        const Corners theirs = corners_of(mesh, other);
        if (!triangles_cross(own, theirs, options.depth) || mesh.area(other) == 0) return false;
        found.note_first({std::min(parts[face], parts[other]), std::max(parts[face], parts[other])},
                         {face, other});
        found.faces.insert(found.faces.end(), {face, other});
        if (!share_a_vertex(mesh.triangles[face], mesh.triangles[other]) &&
            triangles_cross(own, theirs, paper_thickness))
          found.deep.insert(found.deep.end(), {face, other});
        return false;
      };
      tree.any([&](const Box<3>& other) { return box.meets(other, -options.depth); }, visit);
      found.complete = !options.hasty || tests < hasty_tests_per_block;
    }
    keep_distinct(found.faces);
    keep_distinct(found.deep);
  });
  BlockCrossings all;
  for (const BlockCrossings& block : blocks) {
    for (const auto& [two, pair] : block.firsts) all.note_first(two, pair);
    all.faces.insert(all.faces.end(), block.faces.begin(), block.faces.end());
    all.deep.insert(all.deep.end(), block.deep.begin(), block.deep.end());
    all.complete &= block.complete;
  }
  keep_distinct(all.faces);
  keep_distinct(all.deep);
  FaceCrossings result{{}, std::move(all.faces), all.deep.size(), all.complete};
  for (const auto& [two, pair] : all.firsts) result.firsts.push_back(pair);
  std::sort(result.firsts.begin(), result.firsts.end());
  return result;
}

HiddenFaces find_hidden(const Mesh& mesh, const DisjointSets::Labels& parts, double depth) {
  if (parts.count < 2) return {};
  const ClosedParts closed(mesh, parts);
  const std::vector<Foot> samples = spread_samples(mesh, hidden_samples);
  const double hidden = parallel_sum(samples.size(), [&](std::size_t i) {
    return closed.hide(samples[i].face, position_of(mesh, samples[i]), depth) ? 1 : 0;
  });
  return {parallel_select<Index>(parts.of.size(),
                                 [&](Index face) { return closed.hide(face, mesh.centre(face), depth); }),
          hidden / static_cast<double>(samples.size())};
}

}  // namespace seamline
