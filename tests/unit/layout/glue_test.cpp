// A sheet that stands on another's face.
#include <gmock/gmock.h>

#include "layout/finish/finish.h"
#include "support/shapes.h"

namespace seamline {
namespace {

/// The ground is 100 mm square, and cut into two pieces at x = 50. The wall stands along y = 40, from x = 10
/// to 70, `lift` above it.
struct WallOnGround {
  explicit WallOnGround(double lift) {
    const shapes::Model ground = shapes::sheet(2, 1, [](double u, double v) {
      return Vec3{100 * u, 100 * v, 0};
    });
    const shapes::Model wall = shapes::sheet(2, 1, [](double u, double v) {
      return Vec3{10 + 60 * u, 40, 30 * v};
    });
    model = shapes::joined(ground, wall, {0, 0, lift});
    flat.mesh = model.mesh();
    for (Index side = 0; side < flat.mesh.twin.size(); ++side) {
      const Index face = side / 3;
      const Vec3& p = flat.mesh.corner(side);
      if (side % 3 == 0) piece.push_back(face >= 4 ? 2 : face / 2);
      uv.push_back({p[0] + 200.0 * piece.back(), face >= 4 ? p[2] : p[1]});
      seam.push_back(face < 4 && flat.mesh.twin[side] != none && flat.mesh.twin[side] / 6 != side / 6);
    }
    flat = {flat.mesh, uv, piece, seam, {}, {}, line};
  }

  shapes::Model model;
  std::vector<Vec2> uv;
  std::vector<Index> piece;
  std::vector<std::uint8_t> seam;
  std::array<std::array<Vec3, 2>, 1> line{{{Vec3{10, 40, 0}, Vec3{70, 40, 0}}}};
  FlatPieces flat;
};

double length_of_marks(const Finish& finish, Index piece) {
  double length = 0;
  for (const Path& path : finish.drawing.paths) {
    if (path.piece == piece && path.role == Role::mark)
      length += norm(path.points.back() - path.points.front());
  }
  return length;
}

TEST(GlueLine, IsDrawnOnEachPieceUnderTheSheetAlsoAfterAFit) {
  for (const double lift : {0.0, 1.5}) {
    const WallOnGround scene(lift);
    for (const FinishOptions& options :
         {paper_options(0), FinishOptions{}, FinishOptions{.width = 0, .stiff = true}}) {
      const Finish finish = finish_pieces(scene.flat, options);
      EXPECT_NEAR(length_of_marks(finish, 0), 40, 0.3);
      EXPECT_NEAR(length_of_marks(finish, 1), 20, 0.3);
      EXPECT_THAT(finish.unnumbered, testing::IsEmpty());
      ASSERT_EQ(finish.seams.size(), 3);
      EXPECT_THAT(finish.seams[1].pieces, testing::ElementsAre(2, 0));
      EXPECT_THAT(finish.seams[2].pieces, testing::ElementsAre(2, 1));
    }
  }
}

TEST(GlueLine, OnlyTheSheetGetsTabsAndTheyFoldBack) {
  const WallOnGround scene(0);
  for (const FinishOptions& options :
       {paper_options(5), FinishOptions{.width = 0, .tabs = 5, .stiff = true}}) {
    const Finish finish = finish_pieces(scene.flat, options);
    double length = 0;
    for (const Tab& tab : finish.tabs.all) {
      if (!finish.seams[tab.bank / 2].is_glued()) continue;
      EXPECT_EQ(tab.bank % 2, 0);
      EXPECT_NEAR(tab.angle, pi / 2, 1e-9);
      length += tab.stations[1] - tab.stations[0];
    }
    EXPECT_NEAR(length, 60, 5);
  }
}

}  // namespace
}  // namespace seamline
