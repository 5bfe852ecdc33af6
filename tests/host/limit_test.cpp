// cut.limit, and the graphs pattern and atlas, as a user runs them.
#include <sstream>

#include "support/nets.h"
#include "support/sandbox.h"
#include "support/shapes.h"

namespace seamline {
namespace {

using testing::IsSupersetOf;

class Limit : public Sandbox {
 protected:
  double measure(const std::string& name) const { return report()["measures"][name]; }

  void expect_valid() const {
    EXPECT_EQ(measure("flipped"), 0);
    EXPECT_EQ(measure("overlapping"), 0);
  }

  Outcome run(const std::string& graph, const shapes::Model& model, const std::string& flags = "") const {
    write("m.obj", model.obj());
    return seamline("run " + graph + " m.obj " + flags);
  }

  /// `before` are nodes from "mesh" to "start".
  Outcome cut(const shapes::Model& model, const std::string& attributes,
              const std::string& flattener = "flatten.isometric",
              const std::string& before = "<prepare.mend id='start' in='mesh'/>") const {
    write("m.obj", model.obj());
    return run_graph("<read.mesh id='mesh' path='m.obj' size='100mm'/>" + before +
                     "<cut.limit id='seams' in='start' " + attributes + "/><" + flattener +
                     " id='flat' in='seams'/><layout.pack id='packed' in='flat'/>"
                     "<check.layout in='packed'/><measure.layout in='packed'/><write.seams in='seams'/>");
  }

  std::vector<Vec3> seam_points() const {
    std::vector<Vec3> points;
    std::istringstream text(read("out/seams.obj"));
    for (std::string word; text >> word;) {
      if (word != "v") continue;
      for (double& x : points.emplace_back()) text >> x;
    }
    return points;
  }
};

shapes::Model egg(int cells) {
  shapes::Model model = shapes::sphere(cells);
  for (Vec3& p : model.positions)
    p = {p[0] * (1 + 0.4 * p[1] + 0.2 * p[2]), 1.4 * p[1], p[2] + 0.5 * p[1] * p[1]};
  return model;
}

shapes::Model plate_with_window() {
  return shapes::sheet(
      12, 12,
      [](double x, double y) {
        return Vec3{x, y, 0};
      },
      [](int i, int j) { return (i < 5 || j < 5) && (i != 2 || j != 2); });
}

TEST_F(Limit, ATighterLimitTakesMoreSeamOnAnyTopology) {
  for (const shapes::Model& model : {shapes::urchin(10), shapes::torus(30, 16), shapes::cap(10, 2),
                                     shapes::joined(shapes::sphere(6), shapes::pretzel(2), {9, 0, 0})}) {
    double shorter = 0;
    for (const double limit : {4.1, 4.004}) {
      ASSERT_THAT(cut(model, "max-distortion='" + std::to_string(limit) + "'"), ends_with_status(0));
      expect_valid();
      EXPECT_LE(measure("distortion"), limit);
      EXPECT_GT(measure("seam_length"), shorter);
      shorter = measure("seam_length");
    }
  }
}

TEST_F(Limit, WorksWithAnotherFlattener) {
  ASSERT_THAT(cut(shapes::sphere(8), "max-strain='12%' flattener='flatten.bff'", "flatten.bff"),
              ends_with_status(0));
  expect_valid();
  EXPECT_LE(measure("strain_p99_pct"), 12);
}

TEST_F(Limit, MoreEffortComesCloserToTheLimitWithLessSeam) {
  ASSERT_THAT(cut(shapes::urchin(10), "max-distortion='4.05' effort='low'"), ends_with_status(0));
  const double longer = measure("seam_length");
  ASSERT_THAT(cut(shapes::urchin(10), "max-distortion='4.05' effort='high'"), ends_with_status(0));
  EXPECT_LT(measure("seam_length"), 0.97 * longer);
  EXPECT_NEAR(measure("distortion"), 4.045, 0.005);
}

TEST_F(Limit, SmoothSeamsDoNotZigzag) {
  shapes::Model ball =
      shapes::shaken(shapes::sphere(24), 1, {0.012, 0.012, 0.012});  // No edges lie in a line.
  for (Vec3& p : ball.positions) p = (1 / norm(p)) * p;
  ASSERT_THAT(cut(ball, "max-distortion='4.02'"), ends_with_status(0));
  const double zigzag = measure("outline_turns") / measure("seam_length");
  ASSERT_THAT(cut(ball, "max-distortion='4.02' along='smooth'"), ends_with_status(0));
  expect_valid();
  EXPECT_LT(measure("outline_turns") / measure("seam_length"), 0.7 * zigzag);
}

TEST_F(Limit, SeamsTakeTheShapesMirrorSymmetry) {
  ASSERT_THAT(cut(egg(12), "max-distortion='4.02' along='smooth' symmetry='auto'"), ends_with_status(0));
  expect_valid();
  const std::vector<Vec3> points = seam_points();
  const auto has_image = [&](const Vec3& p) {
    return std::any_of(points.begin(), points.end(), [&](const Vec3& q) {
      return norm(q - Vec3{-p[0], p[1], p[2]}) < 7;
    });
  };
  ASSERT_GT(points.size(), 50);
  EXPECT_GT(std::count_if(points.begin(), points.end(), has_image),
            0.95 * static_cast<double>(points.size()));
}

TEST_F(Limit, PricesChangeThePieces) {
  const auto pieces = [&](const std::string& prices) {
    EXPECT_THAT(cut(shapes::urchin(10), "max-distortion='4.03' " + prices), ends_with_status(0));
    return measure("pieces");
  };
  const double bare = pieces("");
  const double turns = measure("outline_turns");
  pieces("dart-price='2'");
  EXPECT_NE(measure("outline_turns"), turns);
  const double round = pieces("hollow-price='60'");
  EXPECT_GT(round, bare);
  EXPECT_LT(pieces("hollow-price='60' piece-price='5'"), round);
  pieces("hollow-price='60' smallest-piece='8%'");
  EXPECT_GE(measure("smallest_piece_pct"), 8);
}

TEST_F(Limit, EarlierSeamsStayUnlessOnlyOwnOnesMust) {
  const std::string flow = "<cut.variational id='start' in='mesh' start='normals' regions='20' steps='0'/>";
  ASSERT_THAT(cut(shapes::sphere(8), "max-strain='15%' effort='high'", "flatten.isometric", flow),
              ends_with_status(0));
  const double all = measure("seam_length");
  EXPECT_GE(measure("pieces"), 20);
  ASSERT_THAT(cut(shapes::sphere(8), "max-strain='15%' effort='high' keep='own'", "flatten.isometric", flow),
              ends_with_status(0));
  EXPECT_LT(measure("seam_length"), 0.9 * all);
  EXPECT_LE(measure("strain_p99_pct"), 15);
  const std::string own = "<prepare.seams id='start' in='mesh' from='creases'/>";
  ASSERT_THAT(cut(shapes::cube(), "max-strain='15%' effort='high' keep='own'", "flatten.isometric", own),
              ends_with_status(0));
  EXPECT_EQ(measure("pieces"), 6);
}

TEST_F(Limit, DividesWhatTheMaterialCannotHold) {
  const shapes::Model square = shapes::flat_sheet(1, 1);
  ASSERT_THAT(cut(square, "max-strain='1%' along='smooth' max-width='101mm'"), ends_with_status(0));
  EXPECT_EQ(measure("pieces"), 1);
  ASSERT_THAT(cut(square, "max-strain='1%' along='smooth' max-width='101mm' border='10mm'"),
              ends_with_status(0));
  EXPECT_EQ(measure("pieces"), 2);
  ASSERT_THAT(cut(square, "max-strain='1%' along='smooth' max-width='55mm' max-length='55mm'"),
              ends_with_status(0));
  EXPECT_GE(measure("pieces"), 4);
  EXPECT_THAT(cut(square, "max-strain='1%' max-width='50mm'"),
              ends_with_status(4, {"material is still too small for 2 pieces"}));
}

TEST_F(Limit, APieceThatPartsAnOverlapIsLargeEnoughOnceItsSeamIsTaut) {
  // The dart to the saddle's centre overlaps itself, and the cheapest way to part that takes off a small
  // piece.
  const shapes::Model saddle = shapes::sheet(40, 40, [](double u, double v) {
    const Vec2 p{u - 0.5, v - 0.1};
    return Vec3{p[0], p[1], 0.35 * (p[0] * p[0] - p[1] * p[1]) / std::max(norm(p), 1e-9)};
  });
  for (const double least : {0.5, 1.0, 2.0}) {
    ASSERT_THAT(
        cut(saddle, "max-distortion='4.0005' along='smooth' smallest-piece='" + std::to_string(least) + "%'"),
        ends_with_status(0));
    EXPECT_GT(measure("pieces"), 1);
    EXPECT_GE(measure("smallest_piece_pct"), least);
  }
}

TEST_F(Limit, WhereCutsOnlyHarmItPassesOnTheLayoutThatCameNearest) {
  ASSERT_THAT(cut(shapes::flat_sheet(8, 8), "max-strain='2%' effort='low' flattener='test.worsening'"),
              ends_with_status(4, {"max-strain is 2%, but the material is still strained by 5% after"}));
  EXPECT_GT(node("seams")["figures"]["rounds"], 1);
  EXPECT_EQ(measure("seam_length"), 0);
}

TEST_F(Limit, NamesWhatIsWrongWithItsParameters) {
  EXPECT_THAT(cut(shapes::cube(), ""), ends_with_status(2, {"give a limit"}));
  EXPECT_THAT(cut(shapes::cube(), "max-strain='5%' max-length='1m'"),
              ends_with_status(2, {"needs a 'max-width'"}));
  EXPECT_THAT(cut(shapes::cube(), "max-strain='5%' max-width='20mm' border='10mm'"),
              ends_with_status(2, {"no room"}));
  EXPECT_THAT(cut(shapes::cube(), "max-strain='5%' along='polygons' symmetry='auto'"),
              ends_with_status(2, {"cannot be made symmetric"}));
}

TEST_F(Limit, PatternKeepsItsPromisesWithTheSameBytesOnAnyThreads) {
  ASSERT_THAT(run("pattern", egg(10), "--size 300mm --max-strain 6% --threads 3"), ends_with_status(0));
  expect_valid();
  EXPECT_THAT(files_in("out"),
              IsSupersetOf({"cut-01.dxf", "cut-01.svg", "layout.obj", "sheet-01.svg", "sheets.pdf"}));
  EXPECT_LE(measure("strain_p99_pct"), 6);
  EXPECT_NEAR(measure("scale"), 1, 1e-3);
  EXPECT_LT(measure("seam_mismatch_pct"), 0.1);
  EXPECT_GT(measure("smallest_piece_pct"), 0.3);
  EXPECT_LT(measure("outline_turns"), 5 * measure("seam_length"));
  EXPECT_GE(node("result/measure")["figures"]["strain_max_at"]["face"], 1);
  ASSERT_THAT(seamline("run pattern m.obj --size 300mm --max-strain 6% --threads 1 -o one"),
              ends_with_status(0));
  EXPECT_EQ(read("out/layout.obj"), read("one/layout.obj"));
}

TEST_F(Limit, PatternLeavesWhatIsDevelopableExactAndWhole) {
  ASSERT_THAT(run("pattern", plate_with_window(), "--size 300mm --allowance 0"), ends_with_status(0));
  EXPECT_EQ(measure("seam_length"), 0);
  EXPECT_LT(measure("strain_max_pct"), 1e-6);
  ASSERT_THAT(run("pattern", shapes::tube(24, 4, 2, [](double) { return 1; }), "--size 300mm"),
              ends_with_status(0));
  EXPECT_LE(measure("pieces"), 2);
  EXPECT_LT(measure("strain_max_pct"), 1e-3);
  ASSERT_THAT(run("pattern", shapes::cube(), "--size 100mm"), ends_with_status(0));
  EXPECT_LT(measure("strain_max_pct"), 1e-3);
}

TEST_F(Limit, PatternCutsAHatIntoBrimBandAndTop) {
  ASSERT_THAT(run("pattern", lathed(64, {{150, 0}, {90, 0}, {90, 100}, {0, 100}}), "--roll-width 900mm"),
              ends_with_status(0));
  EXPECT_EQ(measure("pieces"), 3);
  EXPECT_LT(measure("strain_max_pct"), 1e-4);
}

TEST_F(Limit, PatternTakesAPartWithoutArea) {
  write("m.obj",
        "v 2 0 1\nv 1 0 1\nv 2 1 1\nv 1 1 1\nv 0 1 1\nv 0 0 5\nv 1 0 5\nv 0 1 5\n"
        "f 4 5 2\nf 3 2 1\nf 5 3 1\nf 5 3 2\nf 1 3 4\nf 5 3 4\nf 5 4 1\nf 6 7 8\n");
  ASSERT_THAT(seamline("run pattern m.obj --size 400mm --only layout.obj"), ends_with_status(0));
  expect_valid();
}

TEST_F(Limit, PatternFitsTheRoll) {
  ASSERT_THAT(run("pattern", shapes::sphere(8), "--size 400mm --roll-width 220mm --only layout.obj"),
              ends_with_status(0));
  expect_valid();
  EXPECT_EQ(node("nest")["figures"]["width_mm"], 220);
}

TEST_F(Limit, DividingForTheMaterialTakesFewFurtherRounds) {
  const auto rounds = [&](const std::string& material) {
    EXPECT_THAT(cut(shapes::urchin(6), "max-strain='4%' along='smooth' effort='low' " + material),
                ends_with_status(0));
    double sum = 0;
    for (int seed = 0; seed < 4; ++seed) {
      EXPECT_THAT(seamline("run graph.xml --seed " + std::to_string(seed)), ends_with_status(0));
      expect_valid();
      sum += node("seams")["figures"]["rounds"].get<double>();
    }
    return sum;
  };
  EXPECT_LT(rounds("max-width='30mm'"), 1.5 * rounds(""));
}

TEST_F(Limit, PatternOutOfTimeGivesStatus4AndAValidLayout) {
  EXPECT_THAT(run("pattern", shapes::urchin(10),
                  "--size 400mm --max-strain 0.2% --time-limit 0.001 --only layout.obj"),
              ends_with_status(4, {"max-strain is 0.2%"}));
  expect_valid();
  EXPECT_FALSE(read("out/layout.obj").empty());
}

TEST_F(Limit, AtlasKeepsItsPromisesWithTheSameBytesOnAnyThreads) {
  ASSERT_THAT(run("atlas", shapes::urchin(14), "--threads 3"), ends_with_status(0));
  expect_valid();
  EXPECT_THAT(files_in("out"), IsSupersetOf({"layout.glb", "layout.obj"}));
  EXPECT_LE(measure("distortion"), 4.05);
  EXPECT_EQ(measure("in_unit_square"), 1);
  EXPECT_GT(measure("square_coverage_pct"), 60);
  ASSERT_THAT(seamline("run atlas m.obj --threads 1 -o one"), ends_with_status(0));
  EXPECT_EQ(read("out/layout.obj"), read("one/layout.obj"));
}

TEST_F(Limit, AtlasCutsNoPolygon) {
  const shapes::Model model = shapes::sphere(8);
  std::ostringstream text;
  for (const Vec3& p : model.positions) text << "v " << p[0] << ' ' << p[1] << ' ' << p[2] << '\n';
  const Mesh mesh = model.mesh();
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    if (mesh.twin[side] < side || mesh.twin[side] / 6 != side / 6) continue;
    text << 'f';
    for (const Index own : rim_of(side, mesh.twin[side])) text << ' ' << tail(mesh.triangles, own) + 1;
    text << '\n';
  }
  write("m.obj", text.str());
  ASSERT_THAT(seamline("run atlas m.obj --max-distortion 4.005"),
              ends_with_status(0));  // The writer refuses a cut one.
  EXPECT_EQ(measure("faces"), model.triangles.size());
  EXPECT_LE(measure("distortion"), 4.005);
}

}  // namespace
}  // namespace seamline
