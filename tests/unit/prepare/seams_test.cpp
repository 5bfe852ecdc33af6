#include "prepare/seams/seams.h"

#include "support/layouts.h"

namespace seamline {
namespace {

using testing::ElementsAre;
using testing::SizeIs;

TEST(SeamRequest, TakesWordsAnglesAndEdges) {
  const SeamRequest request = parse_seam_request("UV, materials;0.5rad 3-4-9\n7 8\n10,11\n");
  EXPECT_TRUE(request.texture && request.materials && !request.groups && !request.lines);
  EXPECT_EQ(request.crease, 0.5);
  EXPECT_THAT(request.edges,
              ElementsAre(NumberedEdge{3, 4}, NumberedEdge{4, 9}, NumberedEdge{7, 8}, NumberedEdge{10, 11}));
  EXPECT_EQ(parse_seam_request("creases").crease, pi / 6);
  const std::vector<std::pair<std::string, std::string>> cases{{"40", "'40' is ambiguous"},
                                                               {"1 2 3 4", "ambiguous"},
                                                               {"0-1", "count from 1"},
                                                               {"180deg", "not from 0 to below 180deg"},
                                                               {"textur", "did you mean 'texture'"},
                                                               {"my.txt", "write @my.txt"},
                                                               {"1--2", "is none of"}};
  for (const auto& one : cases) EXPECT_THAT([&] { parse_seam_request(one.first); }, refuses_with(one.second));
}

TEST(Seams, CreasesDoNotDependOnTheModelsPlace) {
  for (const double scale : {1e-6, 1.0, 1e6}) {
    const shapes::Model cube = shapes::disguised(shapes::cube(), 3, scale);
    EXPECT_THAT(creases(cube.mesh(), pi / 2, {}), SizeIs(12));
    EXPECT_THAT(creases(cube.mesh(), 0, {}), SizeIs(12));
    EXPECT_THAT(creases(cube.mesh(), 1.58, {}), SizeIs(0));
    EXPECT_THAT(creases(cube.mesh(), 1, std::vector<Index>(12, 1)), SizeIs(0));
  }
}

TEST(Seams, FollowJumpsOfTextureAndLabel) {
  const shapes::Model sheet = shapes::flat_sheet(4, 3);
  const Mesh mesh = sheet.mesh();
  const double middle = mesh.bounds().low[0] + mesh.bounds().size()[0] / 2;
  std::vector<Index> right;
  std::vector<Vec2> uv;
  for (Index c = 0; c < mesh.twin.size(); ++c) {
    if (c % 3 == 0)
      right.push_back(mesh.corner(c)[0] + mesh.corner(c + 1)[0] + mesh.corner(c + 2)[0] > 3 * middle ? 1 : 0);
    uv.push_back({mesh.corner(c)[0] + 0.01 * right.back(), mesh.corner(c)[1] + 1e-7 * (c % 2)});
  }
  const std::vector<Index> sides = texture_seams(mesh, uv);
  EXPECT_THAT(sides, SizeIs(3));
  for (const Index side : sides) EXPECT_EQ(mesh.corner(side)[0], middle);
  EXPECT_EQ(borders(mesh, right), sides);
}

TEST(Seams, ListedEdgesLeadThroughVerticesOnThem) {
  const shapes::Model sheet = shapes::flat_sheet(4, 3);
  const NamedEdges found =
      find_edges(sheet.mesh(), std::vector<NumberedEdge>{{7, 6}, {1, 2}, {11, 14}, {1, 8}, {7, 7}, {1, 99}});
  EXPECT_THAT(found.sides, SizeIs(1 + 0 + 3));
  EXPECT_THAT(found.strays, ElementsAre(3, 4, 5));
}

}  // namespace
}  // namespace seamline
