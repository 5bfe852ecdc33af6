// The numbers of loose edges, which are glued on when the rest is built.
#include "layout/finish/finish.h"
#include "support/nets.h"
#include "support/properties.h"
#include "unfold/search/search.h"

namespace seamline {
namespace {

TEST(Fins, TheirNumbersOnTheBodyLieOnNoTab) {
  std::size_t numbers = 0;
  holds([&](unsigned seed) {
    const int walls = pick(12, 30);
    const double height = pick(4, 12);
    const double radius = 0.1 * pick(30, 90);
    shapes::Model model = lathed(walls, {{0, -3}, {radius, 0}, {radius, height}, {0, height + 3}});
    for (int k = 0; k < walls; k += 3) {
      const auto fin = [&](double u, double v) {
        const Vec2 at = (radius + 8 * u) * direction(2 * pi * k / walls);
        return Vec3{at[0], at[1], height * v};
      };
      model = shapes::joined(model, shapes::sheet(1, 1, fin), {});
    }
    const Mesh mesh = model.mesh();
    const Unfolding net = search_net(Hinges(mesh), {Effort::low, {}, seed}).net;
    std::vector<Index> piece = net.piece;
    std::map<Index, Index> renumbered;
    for (Index& own : piece) own = renumbered.try_emplace(own, renumbered.size()).first->second;
    const std::vector<std::uint8_t> seam(net.uv.size(), 1);
    const Finish made = finish_pieces({mesh, net.uv, piece, seam}, paper_options(5));
    for (const Label& label : made.drawing.labels) {
      if (label.role != LabelRole::seam_number) continue;
      const Seam& own = made.seams[std::stoul(label.text) - 1];
      if (!own.is_loose() || label.piece != own.pieces[1]) continue;
      ++numbers;
      for (const Path& path : made.drawing.paths) {
        if (path.role != Role::tab || path.piece != label.piece) continue;
        std::vector<Segment> around;
        add_segments(closed_line(path.points), around);
        RC_ASSERT(!SegmentIndex(around).enclose(label.centre));
      }
    }
  });
  EXPECT_GT(numbers, 100U);
}

}  // namespace
}  // namespace seamline
