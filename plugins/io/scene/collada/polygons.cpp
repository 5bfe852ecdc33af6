#include "io/scene/collada/polygons.h"

#include <fmt/format.h>

#include <seamline/geometry/base/text.hpp>
#include <seamline/geometry/plane/triangulation.hpp>

namespace seamline {
namespace {

using Ring = std::vector<CornerRows>;

/// Finding the doubled sides takes cubic time at worst.
constexpr std::size_t most_corners_with_holes = 5000;

/// Joins each hole to the outline by a doubled side that crosses no other.
class HoleJoiner {
 public:
  HoleJoiner(std::span<const Vec3> positions, Ring outline)
      : positions_(positions), outline_(std::move(outline)), normal_(normal_of(outline_)) {}

  /// Empty if a hole cannot be reached.
  Ring join(std::vector<Ring> holes) {
    for (Ring& hole : holes) {
      if (dot(normal_of(hole), normal_) > 0) std::reverse(hole.begin(), hole.end());
    }
    while (!holes.empty()) {
      if (!join_next(holes)) return {};
    }
    return outline_;
  }

 private:
  const Vec3& at(const Ring& ring, std::size_t i) const { return positions_[ring[i % ring.size()][0]]; }
  double side(const Vec3& a, const Vec3& b, const Vec3& c) const { return dot(cross(b - a, c - a), normal_); }

  Vec3 normal_of(const Ring& ring) const {
    std::vector<Vec3> points;
    for (const CornerRows& corner : ring) points.push_back(positions_[corner[0]]);
    return polygon_normal(points);
  }

  /// Whether the way from a corner to `point` starts within the face. The outline may pass a vertex twice.
  bool faces(const Ring& ring, std::size_t i, const Vec3& point) const {
    const Vec3& before = at(ring, i + ring.size() - 1);
    const bool left_of_in = side(before, at(ring, i), point) > 0;
    const bool left_of_out = side(at(ring, i), at(ring, i + 1), point) > 0;
    return side(before, at(ring, i), at(ring, i + 1)) > 0 ? left_of_in && left_of_out
                                                          : left_of_in || left_of_out;
  }

  bool crosses(const Ring& ring, const Vec3& a, const Vec3& b) const {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Vec3& c = at(ring, i);
      const Vec3& d = at(ring, i + 1);
      if (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0) return true;
    }
    return false;
  }

  /// The first hole that can be reached, by the shortest way.
  bool join_next(std::vector<Ring>& holes) {
    double shortest = infinity;
    std::array<std::size_t, 3> best{};
    for (std::size_t h = 0; h < holes.size() && shortest == infinity; ++h) {
      for (std::size_t j = 0; j < holes[h].size(); ++j) {
        for (std::size_t i = 0; i < outline_.size(); ++i) {
          const Vec3& a = at(outline_, i);
          const Vec3& b = at(holes[h], j);
          const auto blocks = [&](const Ring& ring) { return crosses(ring, a, b); };
          if (dot(a - b, a - b) >= shortest || !faces(outline_, i, b) || !faces(holes[h], j, a) ||
              blocks(outline_) || std::any_of(holes.begin(), holes.end(), blocks))
            continue;
          shortest = dot(a - b, a - b);
          best = {h, j, i};
        }
      }
    }
    if (shortest == infinity) return false;
    const auto [h, j, i] = best;
    Ring detour = std::move(holes[h]);
    holes.erase(holes.begin() + h);
    std::rotate(detour.begin(), detour.begin() + j, detour.end());
    detour.insert(detour.end(), {detour[0], outline_[i]});
    outline_.insert(outline_.begin() + i + 1, detour.begin(), detour.end());
    return true;
  }

  std::span<const Vec3> positions_;
  Ring outline_;
  Vec3 normal_;
};

class Converter {
 public:
  Converter(const Xml& primitive, const Channels& channels, std::span<const Vec3> positions)
      : channels_(channels), positions_(positions) {
    for (const Xml& input : primitive.children("input"))
      stride_ = std::max<std::size_t>(stride_, input.whole("offset", 0) + std::size_t{1});
    const std::string_view kind = primitive.name();
    Ring all;
    std::size_t lists = 0;
    for (const Xml& child : primitive.children()) {
      if (child.name() != "p" && child.name() != "ph") continue;
      ++lists;
      const Ring ring = child.name() == "p" ? corners_in(child) : with_holes(child);
      if (kind == "polygons") add(ring);
      if (kind == "triangles" || kind == "lines" || kind == "polylist")
        all.insert(all.end(), ring.begin(), ring.end());
      for (std::size_t i = 1; kind == "linestrips" && i < ring.size(); ++i) add({{ring[i - 1], ring[i]}});
      for (std::size_t i = 2; kind == "trifans" && i < ring.size(); ++i)
        add({{ring[0], ring[i - 1], ring[i]}});
      for (std::size_t i = 2; kind == "tristrips" && i < ring.size(); ++i)
        add_from_strip(ring[i - 2 + i % 2], ring[i - 1 - i % 2], ring[i]);
    }
    if (kind == "polylist") divide(all, integers_in(primitive["vcount"]), primitive);
    if (kind == "triangles") divide(all, std::vector<std::int64_t>(all.size() / 3, 3), primitive);
    if (kind == "lines") divide(all, std::vector<std::int64_t>(all.size() / 2, 2), primitive);
    // SketchUp miscounts its lines.
    const std::size_t found = kind == "triangles" || kind == "polylist" ? polygons.size() : lists;
    if (!kind.starts_with("line") && primitive.whole("count", 0) > found)
      primitive.refuse(fmt::format("has {} of the {} that it counts", found, primitive.whole("count")));
  }

  std::vector<Ring> polygons;

 private:
  Ring corners_in(const Xml& list) const {
    const std::vector<std::int64_t> numbers = integers_in(list, -1);
    if (numbers.size() % stride_ != 0)
      list.refuse(fmt::format("has {} indices, but each corner needs {}", numbers.size(), stride_));
    Ring ring(numbers.size() / stride_);
    for (std::size_t i = 0; i < ring.size(); ++i) {
      for (std::size_t k = 0; k < channels_.size(); ++k) {
        if (!channels_[k].source) continue;
        std::int64_t index = numbers[i * stride_ + channels_[k].offset];
        if (k > 0 && index < 0) index = 0;  // Some exporters mark corners without texture coordinates so.
        if (index < 0 || static_cast<std::size_t>(index) >= channels_[k].rows) {
          list.refuse(fmt::format("has the index {}, but {} has {}", index,
                                  in_quotes(channels_[k].source.attribute("id")),
                                  counted(channels_[k].rows, "row")));
        }
        ring[i][k] = static_cast<Index>(index);
      }
    }
    return ring;
  }

  Ring with_holes(const Xml& polygon) const {
    Ring outline = corners_in(polygon.required("p"));
    std::vector<Ring> holes;
    std::size_t corners = outline.size();
    for (const Xml& hole : polygon.children("h")) {
      corners += holes.emplace_back(corners_in(hole)).size();
      if (holes.back().size() < 3 || outline.size() < 3)
        polygon.refuse("has an outline of fewer than three corners");
    }
    if (holes.empty()) return outline;
    if (corners > most_corners_with_holes)
      polygon.refuse(
          fmt::format("has holes and more than {} corners; triangulate it", most_corners_with_holes));
    Ring joined = HoleJoiner(positions_, outline).join(std::move(holes));
    if (joined.empty()) polygon.refuse("has a hole that is not within it");
    return joined;
  }

  void divide(std::span<const CornerRows> all, const std::vector<std::int64_t>& counts,
              const Xml& primitive) {
    std::size_t needed = 0;
    for (const std::int64_t count : counts) needed += static_cast<std::size_t>(count);
    if (needed != all.size())
      primitive.refuse(fmt::format("has {}, but its faces take {}", counted(all.size(), "corner"), needed));
    for (const std::int64_t count : counts) {
      add(all.first(count));
      all = all.subspan(count);
    }
  }

  /// Strips are joined by triangles that repeat a vertex.
  void add_from_strip(const CornerRows& a, const CornerRows& b, const CornerRows& c) {
    if (a[0] != b[0] && b[0] != c[0] && c[0] != a[0]) add({{a, b, c}});
  }

  void add(std::span<const CornerRows> ring) { polygons.emplace_back(ring.begin(), ring.end()); }

  const Channels& channels_;
  std::span<const Vec3> positions_;
  std::size_t stride_ = 1;
};

}  // namespace

std::vector<Ring> polygons_of(const Xml& primitive, const Channels& channels,
                              std::span<const Vec3> positions) {
  return Converter(primitive, channels, positions).polygons;
}

}  // namespace seamline
