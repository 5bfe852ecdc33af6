// An unfolder to start from. Each piece grows across its longest edges first, which keeps the cuts short, and
// takes every face that neither overlaps it nor makes it too wide.
#include <queue>
#include <seamline/geometry/plane/flat_triangle.hpp>
#include <seamline/geometry/surface.hpp>
#include <seamline/sdk.hpp>

namespace {

using namespace seamline;

/// The face of `side`, with that side running from `from` to `to`.
FlatTriangle lay(const Mesh& mesh, Index side, const Vec2& from, const Vec2& to) {
  FlatTriangle corners;
  corners[side % 3] = from;
  corners[(side + 1) % 3] = to;
  corners[(side + 2) % 3] = mesh.apex(side, from, to);
  return corners;
}

class MyUnfolder : public Unfolder {
 public:
  void declare(Declaration& declaration) const override {
    declaration.help("Unfolds the mesh greedily, into pieces that do not overlap themselves.");
    declaration.length("width", "140mm", "No piece of several faces is wider or higher than this.")
        .min("0mm");
    declaration.integer("piece-faces", "200", "The most faces in a piece.").min("1");
  }

  /// Returns the surface with `uv`: row 3f + k is the place of corner k of face f, in millimetres. Pieces may
  /// lie on each other, since a later node lays them out.
  Surface unfold(const Surface& surface, const Context& context) const override {
    const Mesh mesh = mesh_of(surface);
    const std::vector<std::uint8_t> given = surface.seams();
    const double width = context.number("width");
    const std::size_t most_faces = context.integer("piece-faces");
    const double tolerance = 1e-9 * norm(mesh.bounds().size());
    std::vector<Vec2> uv(mesh.twin.size());
    std::vector<std::uint8_t> seam(mesh.twin.size(), 1);
    std::vector<bool> laid(mesh.triangles.size());

    for (Index first = 0; first < laid.size(); ++first) {
      if (laid[first]) continue;
      std::vector<FlatTriangle> piece;
      Box<2> box;
      std::priority_queue<std::pair<double, Index>> hinges;
      const auto take = [&](Index face, const FlatTriangle& corners) {
        laid[face] = true;
        piece.push_back(corners);
        for (Index side = 3 * face; side < 3 * face + 3; ++side) {
          box.add(uv[side] = corners[side % 3]);
          if (mesh.twin[side] != none && given[side] == 0) hinges.emplace(mesh.length(side), side);
        }
      };
      take(first, lay(mesh, 3 * first, {0, 0}, {mesh.length(3 * first), 0}));
      while (!hinges.empty() && piece.size() < most_faces) {
        const Index side = hinges.top().second;
        const Index other = mesh.twin[side];
        hinges.pop();
        if (laid[other / 3]) continue;
        const FlatTriangle next = lay(mesh, other, uv[next_side(side)], uv[side]);
        Box<2> grown = box;
        grown.add(next[(other + 2) % 3]);
        const auto collides = [&](const FlatTriangle& own) { return overlap(own, next, tolerance); };
        if (std::ranges::max(grown.size()) > width || std::ranges::any_of(piece, collides)) continue;
        seam[side] = seam[other] = 0;
        take(other / 3, next);
      }
      context.progress(first / static_cast<double>(laid.size()));  // It also answers Ctrl-C.
    }
    return surface.with(arrays::seam, std::move(seam)).with(arrays::uv, std::move(uv));
  }
};

SEAMLINE_NODE(MyUnfolder, "@TYPE@");

}  // namespace
