// The graph variational, its nodes and their examples, as a user runs them.
#include <sstream>

#include "support/sandbox.h"
#include "support/shapes.h"

namespace seamline {
namespace {

class Variational : public Sandbox {
 protected:
  double measure(const std::string& name) const { return report()["measures"][name]; }
  double figure(const std::string& name, const std::string& id = "seams") const {
    return node(id)["figures"][name];
  }

  void expect_valid() const {
    EXPECT_EQ(measure("flipped"), 0);
    EXPECT_EQ(measure("overlapping"), 0);
  }

  Outcome example(const std::string& name, const std::string& model, const std::string& flags = "") const {
    return seamline("run \"$SOURCE\"/docs/examples/" + name + ".xml " + flags +
                    (model.empty() ? "" : " " SEAMLINE_BUILD "/share/seamline/models/" + model + ".obj"));
  }

  /// Runs a cutter on m.obj, and writes its seams.
  Outcome cut(const std::string& cutter) const {
    return run_graph(R"(<read.mesh id="mesh" path="m.obj"/><)" + cutter +
                     R"( id="seams" in="mesh"/><write.seams in="seams"/>)");
  }

  std::vector<std::vector<Vec3>> polylines(const std::string& file = "out/seams.obj") const {
    std::vector<Vec3> points;
    std::vector<std::vector<Vec3>> lines;
    std::istringstream text(read(file));
    for (std::string line; std::getline(text, line);) {
      std::istringstream words(line.substr(1));
      if (line[0] == 'v') {
        for (double& x : points.emplace_back()) words >> x;
      } else if (line[0] == 'l') {
        lines.emplace_back();
        for (std::size_t number = 0; words >> number;) lines.back().push_back(points.at(number - 1));
      }
    }
    return lines;
  }

  /// Of the seams in out/seams.obj.
  double length_where(const std::function<bool(const Vec3&)>& counts) const {
    double length = 0;
    for (const auto& line : polylines()) {
      for (std::size_t i = 1; i < line.size(); ++i)
        length += counts(line[i]) ? norm(line[i] - line[i - 1]) : 0;
    }
    return length;
  }
};

TEST_F(Variational, GivesSmoothSeamsThatMatchAndTheSameBytesOnAnyThreads) {
  write("m.obj", shapes::urchin(14).obj());
  ASSERT_THAT(seamline("run variational m.obj --steps 150 --threads 3"), ends_with_status(0));
  expect_valid();
  EXPECT_LT(measure("distortion"), 4.2);
  EXPECT_LT(measure("outline_turns"), 5 * measure("seam_length"));
  EXPECT_LT(measure("seam_mismatch_pct"), 0.5);
  EXPECT_NEAR(measure("scale"), 1, 1e-3);
  EXPECT_GT(measure("smallest_piece_pct"), 0.1);
  ASSERT_THAT(seamline("run variational m.obj --steps 150 --threads 1 -o one"), ends_with_status(0));
  EXPECT_EQ(read("out/layout.obj"), read("one/layout.obj"));
}

TEST_F(Variational, AHigherLengthWeightTradesDistortionForSeam) {
  write("m.obj", shapes::sphere(10).obj());
  ASSERT_THAT(seamline("run variational m.obj --length-weight 0.002"), ends_with_status(0));
  const double length = measure("seam_length");
  const double distortion = measure("distortion");
  ASSERT_THAT(seamline("run variational m.obj --length-weight 0.05"), ends_with_status(0));
  EXPECT_LT(measure("seam_length"), 0.8 * length);
  EXPECT_GT(measure("distortion"), distortion);
}

TEST_F(Variational, TakesAnyTopologyStartAndEnergy) {
  const std::array models{shapes::cube(), shapes::torus(20, 10), shapes::hills(10), shapes::pretzel(2),
                          shapes::joined(shapes::sphere(5), shapes::cap(4, 1), {4, 0, 0})};
  const std::array flags{"", "--start curvature", "--start random --energy dirichlet",
                         "--start plane --energy rescaled", "--coarse 500"};
  for (std::size_t i = 0; i < models.size(); ++i) {
    write("m.obj", models[i].obj());
    ASSERT_THAT(seamline(std::string("run variational m.obj --steps 40 ") + flags[i]), ends_with_status(0))
        << i;
    expect_valid();
    EXPECT_LE(figure("steps"), 40);
  }
}

TEST_F(Variational, UnrollsATubeInOnePiece) {
  write("m.obj", shapes::tube(24, 6, 3, [](double) { return 1; }).obj());
  ASSERT_THAT(seamline("run variational m.obj"), ends_with_status(0));
  EXPECT_EQ(measure("pieces"), 1);
  EXPECT_LT(measure("strain_max_pct"), 1e-4);
}

TEST_F(Variational, DividesAPieceThatWouldOverlapItself) {
  // A ramp that winds round one and a half times.
  write("m.obj", shapes::sheet(4, 60, [](double x, double y) {
                   return Vec3{(1 + x) * std::cos(3 * pi * y), (1 + x) * std::sin(3 * pi * y), y / 2};
                 }).obj());
  ASSERT_THAT(seamline("run variational m.obj --steps 60"), ends_with_status(0));
  expect_valid();
  EXPECT_EQ(measure("pieces"), 2);
}

TEST_F(Variational, KeepsOwnSeamsUnlessTheyAreTheStart) {
  write("m.obj", shapes::cube().obj());
  ASSERT_THAT(seamline("run variational m.obj --seams creases"), ends_with_status(0));
  EXPECT_EQ(measure("pieces"), 6);
  EXPECT_NEAR(measure("seam_length"), 12 / std::sqrt(6), 1e-9);
  ASSERT_THAT(seamline("run variational m.obj --seams creases --start pieces"), ends_with_status(0));
  EXPECT_LT(measure("seam_length"), 4.5);
  EXPECT_THAT(seamline("run variational m.obj --start pieces"), ends_with_status(3, {"needs seams"}));
}

TEST_F(Variational, ImprovesTheCutsOfAnotherNode) {
  const std::string design =
      R"(<generate.sphere id="ball" segments="40"/><cut.cones id="old" in="ball" count="4"/>)";
  ASSERT_THAT(
      run_graph(design + R"(<cut.variational id="seams" in="ball" from="old" start="pieces" steps="100"/>)"),
      ends_with_status(0));
  EXPECT_LT(figure("energy"), figure("energy_before") / 2);
  EXPECT_THAT(run_graph(design + R"(<cut.variational in="ball" from="old"/>)"),
              ends_with_status(3, {"'from'"}));
}

TEST_F(Variational, SeamsShunPaintPenaltiesAndTheViewer) {
  const shapes::Model ball = shapes::sphere(12);
  std::ostringstream painted;
  std::string penalties;
  for (std::size_t v = 0; v < ball.positions.size(); ++v) {
    const Vec3& p = ball.positions[v];
    painted << "v " << p[0] << ' ' << p[1] << ' ' << p[2] << (p[2] > 0.6 ? " 1 0 0\n" : " 1 1 1\n");
    if (p[2] > 0.6) penalties += std::to_string(v + 1) + ":50 ";
  }
  write("m.obj", painted.str() + ball.obj().substr(ball.obj().find("\nf ")));
  const auto length_on_top = [&](const std::string& guide) {
    EXPECT_THAT(cut("cut.variational regions='4' " + guide), ends_with_status(0));
    return length_where([](const Vec3& p) { return p[2] > 0.7; });
  };
  EXPECT_GT(length_on_top(""), 1);
  EXPECT_EQ(length_on_top("paint='50'"), 0);
  EXPECT_EQ(length_on_top("penalty='" + penalties + "'"), 0);
  EXPECT_EQ(length_on_top("view='0 0 3' view-penalty='50'"), 0);
}

TEST_F(Variational, TakesAnOutsidersPricesAndMirrorAndPassesThemOn) {
  write("m.obj", shapes::sphere(12).obj());
  ASSERT_THAT(run_graph(R"(<read.mesh id="mesh" path="m.obj"/><test.wishes id="wishes" in="mesh"/>
<cut.variational id="seams" in="wishes" regions="4" symmetry="mirror" penalty="1:500"/><write.seams in="seams"/>
<test.wishes id="after" in="seams"/>)"),
              ends_with_status(0));
  EXPECT_EQ(length_where([](const Vec3& p) { return p[2] > 0.7; }), 0);
  EXPECT_NEAR(figure("dearest", "after"), 50, 1e-9);
  std::vector<Vec3> points;
  for (const auto& line : polylines()) points.insert(points.end(), line.begin(), line.end());
  ASSERT_GT(points.size(), 50);
  for (const Vec3& p : points) {
    const auto is_image = [&](const Vec3& q) { return norm(q - Vec3{p[1], p[0], p[2]}) < 0.1; };
    ASSERT_TRUE(std::ranges::any_of(points, is_image));
  }
}

TEST_F(Variational, FindsOrTakesASymmetry) {
  shapes::Model egg = shapes::sphere(10);
  for (Vec3& p : egg.positions)
    p = {p[0] * (1 + 0.4 * p[1] + 0.2 * p[2]), 1.4 * p[1], p[2] + 0.5 * p[1] * p[1]};
  write("m.obj", egg.obj());
  for (const std::string way : {"symmetry='mirror'", "mirrors='1 0 0'"}) {
    ASSERT_THAT(cut("cut.variational start='random' steps='100' " + way), ends_with_status(0));
    EXPECT_EQ(figure("symmetry_order"), 2);
    std::vector<Vec3> points;
    for (const auto& line : polylines()) points.insert(points.end(), line.begin(), line.end());
    ASSERT_GT(points.size(), 100);
    for (const Vec3& p : points) {
      const auto is_image = [&](const Vec3& q) {
        return norm(q - Vec3{-p[0], p[1], p[2]}) < 0.1;
      };  // Half an edge.
      ASSERT_TRUE(std::any_of(points.begin(), points.end(), is_image));
    }
  }
  EXPECT_THAT(cut("cut.variational steps='5' symmetry='rotation'"),
              ends_with_status(4, {"no such symmetry"}));
  EXPECT_THAT(cut("cut.variational rotations='0 0 1 3'"), ends_with_status(3, {"rotation 1 is no symmetry"}));
}

TEST_F(Variational, TheCutsToDisksHaveTheSymmetryToo) {
  // The plane leaves two rings, and each gets three cuts.
  write("m.obj", shapes::tube(30, 10, 2, [](double) { return 1; }).obj());
  ASSERT_THAT(cut("cut.variational start='plane' steps='0' rotations='0 0 1 3'"), ends_with_status(0));
  EXPECT_EQ(figure("added_cuts"), 6);
  for (const int third : {0, 1, 2}) {
    const double length = length_where(
        [&](const Vec3& p) { return int((std::atan2(p[1], p[0]) + 7) * 1.5 / pi) % 3 == third; });
    EXPECT_NEAR(length / length_where([](const Vec3&) { return true; }), 1.0 / 3, 0.01);
  }
}

TEST_F(Variational, ImagesOfCutsLeaveNoSmallPieces) {
  write("m.obj", shapes::cube().obj());
  seamline("run variational m.obj --symmetry all");
  expect_valid();
  EXPECT_GT(measure("smallest_piece_pct"), 0.1);
}

TEST_F(Variational, OneScaleForAllPiecesKeepsTheirSeamsAlike) {
  write("m.obj", shapes::urchin(10).obj());
  ASSERT_THAT(seamline("run variational m.obj --steps 50"), ends_with_status(0));
  const double together = measure("seam_mismatch_pct");
  ASSERT_THAT(seamline("run variational m.obj --steps 50 --set flat.scale=area"), ends_with_status(0));
  EXPECT_GT(measure("seam_mismatch_pct"), 3 * together);
}

TEST_F(Variational, ALowerStrainTakesMoreSeamAndAutoSymmetryPromisesNothing) {
  write("m.obj", shapes::hills(20).obj());
  ASSERT_THAT(cut("cut.variational steps='5' symmetry='auto'"), ends_with_status(0));
  write("m.obj", shapes::sphere(8).obj());
  ASSERT_THAT(cut("cut.variational max-strain='15%' merge='true' symmetry='none'"), ends_with_status(0));
  const double shorter = figure("cut_length_mm");
  ASSERT_THAT(cut("cut.variational max-strain='4%' merge='true' symmetry='auto'"), ends_with_status(0));
  EXPECT_GT(figure("cut_length_mm"), 1.2 * shorter);
  EXPECT_EQ(figure("symmetry_order"), 2);
}

TEST_F(Variational, RefinesWhereItIsCurved) {
  write("m.obj", shapes::sphere(4).obj());
  const auto seam_points = [&](const std::string& refinement) {
    EXPECT_THAT(cut("cut.variational start='plane' steps='0' " + refinement), ends_with_status(0));
    return polylines().at(0).size();
  };
  const std::size_t plain = seam_points("longest-edge='100%'");
  EXPECT_GT(seam_points("longest-edge='100%' face-curvature='0.5deg'"), 2 * plain);
  EXPECT_GT(seam_points("longest-edge='3%'"), 2 * plain);
}

TEST_F(Variational, NamesWhatIsWrongWithItsParameters) {
  write("m.obj", shapes::sphere(4).obj());
  for (const auto& [cutter, status, words] : std::vector<std::tuple<std::string, int, std::string>>{
           {"cut.variational plane='0 0 1'", 2, "start plane"},
           {"cut.variational start='plane' plane='0 0 0'", 2, "no direction"},
           {"cut.variational view='1 2'", 2, "three numbers"},
           {"cut.variational mirrors='1 0 0 1'", 2, "normal x y z"},
           {"cut.variational rotations='0 0 1 7 1 0 0 3'", 2, "do not fit together"},
           {"cut.variational paint='3'", 3, "vertex colours"},
           {"cut.variational penalty='999:3'", 3, "vertex 999"},
           {"cut.patch radius='1'", 2, "'at' or 'near'"},
           {"cut.patch at='1' radius='5'", 3, "larger than the surface"},
           {"cut.filling spacing='50'", 3, "no room"},
           {"cut.filling spacing='0.0001'", 3, "more than"}}) {
    EXPECT_THAT(cut(cutter), ends_with_status(status, {words})) << cutter;
  }
}

TEST_F(Variational, TheTennisBallHasTwoEqualPieces) {
  ASSERT_THAT(example("tennis-ball", ""), ends_with_status(0));
  expect_valid();
  EXPECT_EQ(measure("pieces"), 2);
  EXPECT_NEAR(measure("smallest_piece_pct"), 50, 0.5);
  EXPECT_NEAR(measure("seam_length"), 3.4, 0.05);
}

TEST_F(Variational, TheVolleyballGetsShorterSeamsAndLessDistortion) {
  ASSERT_THAT(example("volleyball", "volleyball"), ends_with_status(0));
  expect_valid();
  EXPECT_EQ(measure("pieces"), 18);
  EXPECT_LT(figure("energy"), figure("energy_before"));
  EXPECT_LT(figure("cut_length_mm"), figure("cut_length_before_mm"));
}

TEST_F(Variational, TheHiddenSeamsAreValid) {
  ASSERT_THAT(example("hidden-seams", "bear"), ends_with_status(0));
  expect_valid();
  EXPECT_LT(measure("distortion"), 4.5);
}

TEST_F(Variational, TheBandageHasItsAreaAndLiesFlat) {
  ASSERT_THAT(example("bandage", "bear"), ends_with_status(0));
  expect_valid();
  EXPECT_EQ(measure("pieces"), 1);
  EXPECT_NEAR(figure("area_mm2") / (pi * 18 * 18), 1, 0.02);
  EXPECT_LT(figure("energy"), figure("energy_before") / 4);
}

TEST_F(Variational, TheCoolingPipeIsOneClosedLine) {
  ASSERT_THAT(example("cooling", "hood", "--spacing 200mm"), ends_with_status(0));
  const auto lines = polylines();
  ASSERT_EQ(lines.size(), 1);
  EXPECT_EQ(lines[0].front(), lines[0].back());
  EXPECT_NEAR(length_where([](const Vec3&) { return true; }) / figure("cut_length_mm", "pipe"), 1, 1e-3);
  EXPECT_THAT(example("cooling", "hood", "--spacing 200mm --set pipe.steps=3"),
              ends_with_status(4, {"length"}));
}

}  // namespace
}  // namespace seamline
