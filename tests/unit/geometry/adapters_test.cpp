// A surface as Eigen matrices and as an OpenMesh, and back.
#include <seamline/context.hpp>
#include <seamline/eigen.hpp>
#include <seamline/geometry/base/random.hpp>
#include <seamline/openmesh.hpp>

#include "runtime/node_run.h"
#include "support/properties.h"
#include "support/shapes.h"

namespace seamline {
namespace {

class Adapters : public testing::Test {
 protected:
  static constexpr Key<double> height{"test.height", On::vertices};
  static constexpr Key<Index> number{"test.number", On::vertices, true};
  static constexpr Key<Index> half{"test.half", On::faces};

  static Surface bare(const shapes::Model& model) {
    return Context(&runtime::host_table(), nullptr).surface(model.positions, model.triangles);
  }

  static double height_at(const Vec3& p) { return 3 * p[0] - p[1]; }
  static bool is_on_seam(const Mesh& mesh, Index side) {
    return mesh.corner(side)[0] == 2 && mesh.corner(next_side(side))[0] == 2;
  }

  /// Four cells by four in the plane, with a seam down the middle and arrays that follow from the place.
  static Surface painted() {
    const Surface sheet = bare(shapes::sheet(4, 4, [](double x, double y) { return Vec3{4 * x, 4 * y, 0}; }));
    const Mesh mesh = mesh_of(sheet);
    std::vector<double> heights;
    std::vector<Index> numbers;
    for (const Vec3& p : mesh.positions) {
      heights.push_back(height_at(p));
      numbers.push_back(numbers.size() + 1);
    }
    std::vector<Index> halves;
    std::vector<std::uint8_t> seam;
    std::vector<Vec2> texture;
    for (Index side = 0; side < mesh.twin.size(); ++side) {
      if (side % 3 == 0) halves.push_back(half_of(mesh, side / 3));
      seam.push_back(is_on_seam(mesh, side) ? 1 : 0);
      texture.push_back({mesh.corner(side)[0] + 10 * halves.back(), mesh.corner(side)[1]});
    }
    return sheet.with(height, heights)
        .with(number, numbers)
        .with(half, halves)
        .with(arrays::source_uv, texture)
        .with(arrays::source_seam, seam);
  }

  static Index half_of(const Mesh& mesh, Index face) {
    return mesh.corner(3 * face)[0] + mesh.corner(3 * face + 1)[0] + mesh.corner(3 * face + 2)[0] > 6 ? 1 : 0;
  }

  /// `place` takes a position back to where it was when it was painted.
  static void expect_painted(const Surface& surface,
                             const std::function<Vec3(Vec3)>& place = std::identity()) {
    std::vector<Vec3> positions;
    for (const Vec3& p : surface.positions()) positions.push_back(place(p));
    const Mesh mesh{positions, surface.triangles(), surface.get(arrays::twin), {}};
    for (Index side = 0; side < mesh.twin.size(); ++side) {
      const Vec3& p = mesh.corner(side);
      const Index v = tail(mesh.triangles, side);
      const bool is_old = p[0] == std::round(p[0]) && p[1] == std::round(p[1]);
      ASSERT_NEAR(surface.get(height)[v], height_at(p), 1e-9);
      ASSERT_EQ(surface.get(number)[v], is_old ? 1 + p[0] + 5 * p[1] : 0);
      ASSERT_EQ(surface.get(half)[side / 3], half_of(mesh, side / 3));
      ASSERT_EQ(surface.get(arrays::source_seam)[side] != 0, is_on_seam(mesh, side));
      ASSERT_LT(norm(surface.get(arrays::source_uv)[side] - Vec2{p[0] + 10 * half_of(mesh, side / 3), p[1]}),
                1e-9);
    }
  }

  /// Splits, flips and collapses that leave the sheet's shape and its seam in place.
  static void edit(TriMesh& mesh, unsigned seed) {
    Random random(seed);
    const auto is_upright = [&] {
      return mesh.faces().all_of(
          [&](auto face) { return (mesh.calc_face_normal(face) * mesh.calc_face_area(face))[2] > 1e-3; });
    };
    for (int step = 0; step < 12; ++step) {
      const TriMesh before = mesh;
      const auto edge = OpenMesh::make_smart(mesh.edge_handle(random.below(mesh.n_edges())), mesh);
      const auto is_held = [](auto own) { return own.feature() || own.is_boundary(); };
      if (edge.deleted()) continue;
      const TriMesh::Point at = 0.63 * mesh.point(edge.v0()) + 0.37 * mesh.point(edge.v1());
      if (step % 3 == 0) mesh.split(edge, at);
      const bool is_seam = mesh.point(edge.v0())[0] == mesh.point(edge.v1())[0] &&
                           mesh.point(edge.v0())[0] == mesh.point(mesh.vertex_handle(2))[0];
      if (step % 3 == 1 && !is_seam && mesh.is_flip_ok(edge)) mesh.flip(edge);
      if (step % 3 == 2 && mesh.point(edge.h0().from())[0] != mesh.point(mesh.vertex_handle(2))[0] &&
          !edge.h0().from().edges().any_of(is_held) && mesh.is_collapse_ok(edge.h0()))
        mesh.collapse(edge.h0());
      if (!is_upright()) mesh = before;
    }
  }
};

TEST_F(Adapters, AnUnchangedMeshComesBackAsItWas) {
  const Surface before = painted();
  for (const Surface& after :
       {from_eigen(before, to_eigen(before)), from_openmesh(before, to_openmesh(before))}) {
    EXPECT_TRUE(std::ranges::equal(after.positions(), before.positions()));
    EXPECT_EQ(after.triangles().data(), before.triangles().data());
    expect_painted(after);
  }
}

TEST_F(Adapters, ArraysFollowAnyEditsOfAnOpenMesh) {
  holds([](unsigned seed) {
    const Surface before = painted();
    TriMesh mesh = to_openmesh(before);
    edit(mesh, seed);
    if (seed % 2 == 0) mesh.garbage_collection();
    const Surface after = from_openmesh(before, mesh);
    RC_ASSERT(after.positions().size() != 25 || !std::ranges::equal(after.triangles(), before.triangles()));
    expect_painted(after);
    expect_painted(from_eigen(before, to_eigen(after)));  // There the vertices are known by their places.
  });
}

TEST_F(Adapters, ArraysFollowAnOpenMeshThatIsEditedAndMovedFarAway) {
  holds([](unsigned seed) {
    const Surface before = painted();
    TriMesh mesh = to_openmesh(before);
    edit(mesh, seed);
    for (const auto v : mesh.vertices()) mesh.point(v) += TriMesh::Point(0, 0, 64);
    expect_painted(from_openmesh(before, mesh), [](const Vec3& p) { return p - Vec3{0, 0, 64}; });
  });
}

TEST_F(Adapters, AFlipOnACurvedSurfaceLeavesItsLayoutInOnePiece) {
  const Surface hills = bare(shapes::hills(4));
  const Eigen::MatrixXd from_above =
      to_eigen(hills).vertices(to_eigen(hills).faces.reshaped<Eigen::RowMajor>(), Eigen::seqN(0, 2));
  const Surface flat = with_matrix(hills, arrays::uv, from_above);
  TriMesh mesh = to_openmesh(flat);
  mesh.flip(mesh.find_halfedge(mesh.vertex_handle(6), mesh.vertex_handle(7)).edge());
  const Surface after = from_openmesh(flat, mesh);
  EXPECT_EQ(matrix_of(after, arrays::seam).cast<int>().sum(), 0);
  EXPECT_EQ(matrix_of(after, arrays::uv),
            to_eigen(after).vertices(to_eigen(after).faces.reshaped<Eigen::RowMajor>(), Eigen::seqN(0, 2)));
}

TEST_F(Adapters, FeaturesOfAnOpenMeshAreSeams) {
  const Surface before = painted();
  TriMesh mesh = to_openmesh(before);
  EXPECT_EQ(mesh.edges().count_if([](auto edge) { return edge.feature(); }), 4);
  mesh.status(mesh.find_halfedge(mesh.vertex_handle(5), mesh.vertex_handle(6)).edge()).set_feature(true);
  EXPECT_EQ(matrix_of(from_openmesh(before, mesh), arrays::seam).cast<int>().sum(), 10);
}

TEST_F(Adapters, AChartHasItsSeamsOpen) {
  const Surface surface = painted();
  const Mesh mesh = mesh_of(surface);
  const EigenMesh right = to_eigen(split_into_charts(mesh, surface.get(arrays::seam))[1], mesh);
  EXPECT_EQ(right.faces.rows(), 16);
  EXPECT_EQ(right.faces.maxCoeff(), 14);
  EXPECT_EQ(right.vertices.colwise().mean(), Eigen::RowVector3d(3, 2, 0));
}

TEST_F(Adapters, WhatDoesNotFitIsNamed) {
  const auto fails_with = [](const char* words) {
    return testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr(words));
  };
  const Surface surface = painted();
  EigenMesh mesh = to_eigen(surface);
  EXPECT_THAT([&] { return with_matrix(surface, height, mesh.vertices); },
              fails_with("'test.height' has 3 columns, but needs 1"));
  mesh.faces(3, 1) = 25;
  EXPECT_THAT([&] { return from_eigen(surface, mesh); }, fails_with("face 3 names vertex 25"));
  mesh.faces(3, 1) = 24;
  mesh.vertices(7, 2) = std::nan("");
  EXPECT_THAT([&] { return from_eigen(surface, mesh); }, fails_with("vertex 7 is not finite"));
  shapes::Model fin = shapes::cube();
  fin.positions.push_back({5, 5, 5});
  fin.triangles.push_back({fin.triangles[0][0], fin.triangles[0][1], 8});
  EXPECT_THAT([&] { return to_openmesh(bare(fin)); },
              testing::ThrowsMessage<Refused>(testing::HasSubstr("no manifold at face 13")));
}

}  // namespace
}  // namespace seamline
