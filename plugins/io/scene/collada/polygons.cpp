#include "io/scene/collada/polygons.h"

#include <fmt/format.h>

#include <seamline/geometry/base/text.hpp>
#include "common/hole_joiner.h"

namespace seamline {
namespace {

using Ring = std::vector<CornerRows>;

/// Finding the doubled sides takes cubic time at worst.
constexpr std::size_t most_corners_with_holes = 5000;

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
    Ring joined = HoleJoiner<CornerRows>(positions_, outline).join(std::move(holes));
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
