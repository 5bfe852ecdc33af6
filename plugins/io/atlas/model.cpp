#include "io/atlas/model.h"

#include <seamline/geometry/mesh/overlap.hpp>
#include "common/adapter.h"

namespace seamline {
namespace {

/// A share of the layout's diagonal: corners that are closer are one point.
constexpr double same_point = 1e-9;

std::runtime_error fault(const std::string& what, const char* remedy) {
  return std::runtime_error(fmt::format("{}, so the input's polygons cannot be kept; {}", what, remedy));
}

constexpr const char* keep_faces =
    "let only prepare.mend with keep-faces=\"true\" come between the reader and the cutter, cut along edges, "
    "or "
    "use write.obj";

}  // namespace

Model::Model(Surface original, const Surface& layout)
    : original_(std::move(original)),
      corners_(original_.get(arrays::polygon_triangles)),
      vertices_(original_.get(arrays::polygon_vertices)) {
  const auto triangles = original_.triangles();
  if (!original_.get(arrays::source_corner).empty() || !original_.get(arrays::source_welded).empty() ||
      (!corners_.empty() && corners_.size() != triangles.size()))
    throw std::runtime_error("'original' must come straight from the reader");
  if (corners_.empty()) vertices_ = {triangles[0].data(), 3 * triangles.size()};
  uv_.resize(vertices_.size());
  known_.resize(vertices_.size());
  take_coordinates(layout);
  if (std::find(known_.begin(), known_.end(), false) != known_.end()) fill_gaps();
}

double Model::unit() const {
  const auto own = original_.get(arrays::source_unit);
  return own.empty() ? 1 : own[0];
}

void Model::take_coordinates(const Surface& layout) {
  const auto from = layout.get(arrays::source_corner);
  const auto uv = layout.get(arrays::uv);
  const Mesh mesh{original_.positions(), original_.triangles(), {}, {}};
  if (from.empty() && !std::equal(mesh.triangles.begin(), mesh.triangles.end(), layout.triangles().begin(),
                                  layout.triangles().end()))
    throw fault("the layout has other triangles than the original", keep_faces);
  const auto numbers = original_.get(arrays::source_face);
  const auto own_numbers = layout.get(arrays::source_face);
  const double tolerance = same_point * norm(bounds_of(uv).size());
  std::vector<bool> seen(mesh.triangles.size());
  for (Index own = 0; own < uv.size(); ++own) {
    const auto side_at = [&](Index corner) { return from.empty() ? corner : from[corner] - 1; };
    const Index side = side_at(own);
    if (side / 3 >= seen.size() || side_at(next_side(own)) != next_side(side) ||
        (own % 3 == 0 && seen[side / 3]) ||
        (!numbers.empty() && !own_numbers.empty() && numbers[side / 3] != own_numbers[own / 3])) {
      throw fault(
          fmt::format("face {} has been split, turned over or replaced", face_number(layout, own / 3)),
          keep_faces);
    }
    seen[side / 3] = true;
    const Index at = corner(side);
    if (known_[at] && norm(uv_[at] - uv[own]) > tolerance) {
      throw fault(fmt::format("a seam runs through face {}", face_number(layout, own / 3)),
                  "use a cutter that keeps to their edges, or write.obj");
    }
    uv_[at] = uv[own];
    known_[at] = true;
  }
  const double least = least_area(mesh);
  for (Index f = 0; f < seen.size(); ++f) {
    if (!seen[f] && mesh.area(f) > least)
      throw fault(fmt::format("face {} is not in the layout", face_number(original_, f)), keep_faces);
  }
}

/// Faces without area get none in the texture either, and lie along a neighbour's edge where they have one.
void Model::fill_gaps() {
  const std::vector<bool> given = known_;
  const auto twin = original_.get(arrays::twin);
  const auto polygons = original_.get(arrays::source_polygons);
  std::vector<Index> known_at(original_.positions().size(), none);
  for (Index c = 0; c < vertices_.size(); ++c) known_at[vertices_[c]] = given[c] ? c : known_at[vertices_[c]];
  std::vector<Index> side_at(vertices_.size(), none);
  for (Index side = 0; side < twin.size(); ++side) {
    if (twin[side] != none && given[corner(twin[side])] && given[corner(next_side(twin[side]))])
      side_at[corner(side)] = side;
  }
  const auto anywhere = static_cast<Index>(std::find(given.begin(), given.end(), true) - given.begin());
  const auto set = [&](Index to, Index from) {
    uv_[to] = uv_[from];
    known_[to] = true;
  };
  for (Index p = 0, begin = 0; begin < vertices_.size(); ++p) {
    const Index end = polygons.empty() ? begin + 3 : polygons[p][0];
    const auto count = std::count(given.begin() + begin, given.begin() + end, true);
    if (count == 0 && begin < end) {
      const Index side = *std::min_element(side_at.begin() + begin, side_at.begin() + end);
      if (side != none) {
        set(corner(side), corner(next_side(twin[side])));
        set(corner(next_side(side)), corner(twin[side]));
      } else {
        set(begin, known_at[vertices_[begin]] != none ? known_at[vertices_[begin]] : anywhere);
      }
    }
    if (count < end - begin) fill_ring(begin, end);
    begin = end;
  }
}

/// Each corner without coordinates takes those of the nearer of the two around it that have some.
void Model::fill_ring(Index begin, Index end) {
  const auto positions = original_.positions();
  const auto after = [&](Index c) { return c + 1 < end ? c + 1 : begin; };
  for (Index last = begin; last < end; ++last) {
    if (!known_[last]) continue;
    Index next = after(last);
    while (!known_[next]) next = after(next);
    for (Index c = after(last); c != next; c = after(c)) {
      const auto distance = [&](Index other) {
        return norm(positions[vertices_[other]] - positions[vertices_[c]]);
      };
      uv_[c] = uv_[distance(last) <= distance(next) ? last : next];
    }
  }
}

}  // namespace seamline
