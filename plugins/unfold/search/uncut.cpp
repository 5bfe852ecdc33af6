#include "unfold/search/uncut.h"

#include <seamline/geometry/mesh/overlap.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "layout/sheets/meetings.h"
#include "layout/sheets/tab_seeds.h"
#include "unfold/search/frames.h"

namespace seamline {
namespace {

/// Some whole parts of a mesh, as a mesh of their own.
class SomeParts {
 public:
  /// The faces ascend.
  SomeParts(const Mesh& whole, std::span<const Index> faces) : whole_(whole), faces_(faces) {
    for (const Index face : faces) triangles_.push_back(whole.triangles[face]);
    twin_ = rows_of(whole.twin, 3);
    for (Index& side : twin_) {
      if (side != none)
        side = 3 * static_cast<Index>(std::ranges::lower_bound(faces, side / 3) - faces.begin()) + side % 3;
    }
  }

  Mesh mesh() const { return {whole_.positions, triangles_, twin_, whole_.numbers}; }

  /// Of an array with so many rows per face, which may be empty.
  template <class Row>
  std::vector<Row> rows_of(std::span<const Row> all, std::size_t per_face) const {
    std::vector<Row> own;
    for (std::size_t i = 0; !all.empty() && i < per_face * faces_.size(); ++i)
      own.push_back(all[per_face * faces_[i / per_face] + i % per_face]);
    return own;
  }

 private:
  Mesh whole_;
  std::span<const Index> faces_;
  std::vector<Triangle> triangles_;
  std::vector<Index> twin_;
};

/// Per piece of a net that has every hinge joined: whether something is to be glued to it.
std::vector<bool> find_glued(const Hinges& hinges, const Unfolding& net) {
  std::vector<bool> glued(hinges.face_count());
  for (Index side = 0; side < net.uv.size(); ++side) {
    const Index twin = hinges.mesh.twin[side];
    if (twin != none &&
        (hinges.joint[side] == Joint::open || norm(net.uv[side] - net.uv[next_side(twin)]) > narrowest_cut))
      glued[net.piece[side / 3]] = true;
  }
  for (const std::vector<Index>& sides : find_meetings(hinges.mesh)) {
    for (const Index side : sides) glued[net.piece[side / 3]] = true;
  }
  return glued;
}

}  // namespace

Unfolding lay_uncut_parts(const Hinges& hinges, const Vec2& room, const Vec2& room_between_tabs) {
  std::vector<std::uint8_t> joined;
  for (const Joint joint : hinges.joint) joined.push_back(joint != Joint::open ? 1 : 0);
  Unfolding net = lay_net(hinges, joined);
  const std::vector<bool> glued = find_glued(hinges, net);
  std::vector<std::vector<Index>> parts(hinges.face_count());
  for (Index face = 0; face < hinges.face_count(); ++face) {
    if (const Index piece = std::exchange(net.piece[face], none); !glued[piece]) parts[piece].push_back(face);
  }
  for (Index piece = 0; piece < parts.size(); ++piece) {
    const SomeParts part(hinges.mesh, parts[piece]);
    const std::vector<Vec2> uv = part.rows_of<Vec2>(net.uv, 3);
    const std::vector<Vec2> hull = convex_hull(uv);
    if (hull.empty() || fit_into(room_between_tabs, hull)) continue;
    const std::optional<Frame> frame = fit_into(room, hull);
    if (!frame || !find_faults(part.mesh(), uv, std::vector<std::uint8_t>(uv.size())).overlapping.empty())
      continue;
    for (const Index face : parts[piece]) {
      net.piece[face] = piece;
      for (Vec2& corner : std::span(net.uv).subspan(3 * face, 3)) corner = in_frame(corner, frame->axis);
    }
  }
  return net;
}

Improved search_beside(Unfolding uncut, const Mesh& mesh, std::span<const std::uint8_t> seam,
                       std::span<const Index> polygons, const SearchOptions& options) {
  std::vector<Index> faces;
  for (Index face = 0; face < uncut.piece.size(); ++face) {
    if (uncut.piece[face] == none) faces.push_back(face);
  }
  Improved all{std::move(uncut), std::vector<std::uint8_t>(mesh.twin.size())};
  if (faces.empty()) return all;
  const SomeParts rest(mesh, faces);
  const Improved found =
      search_net(Hinges(rest.mesh(), rest.rows_of(seam, 3), rest.rows_of(polygons, 1)), options);
  for (Index side = 0; side < found.seeds.size(); ++side) {
    const Index face = faces[side / 3];
    all.net.piece[face] = static_cast<Index>(all.net.piece.size()) + found.net.piece[side / 3];
    all.net.uv[3 * face + side % 3] = found.net.uv[side];
    all.seeds[3 * face + side % 3] = found.seeds[side];
  }
  return all;
}

}  // namespace seamline
