#include <seamline/geometry/mesh/measures.hpp>
#include "flatten/isometric/flatten.h"
#include "support/properties.h"
#include "support/shapes.h"

namespace seamline::isometric {
namespace {

using Seam = std::vector<std::uint8_t>;

/// Cuts the edges for which test(own face's centre, other face's centre) holds, seen from either side.
template <class Test>
Seam seam_where(const shapes::Model& model, const Test& test) {
  const Mesh mesh = model.mesh();
  const auto centre = [&](Index side) {
    return (1.0 / 3) * (mesh.corner(side) + mesh.corner(next_side(side)) + mesh.corner(previous_side(side)));
  };
  Seam seam(mesh.twin.size());
  for (Index side = 0; side < seam.size(); ++side) {
    if (mesh.twin[side] != none && test(centre(side), centre(mesh.twin[side])))
      seam[side] = seam[mesh.twin[side]] = 1;
  }
  return seam;
}

/// Along the half plane y = 0, x > `from`.
Seam dart(const shapes::Model& model, double from) {
  return seam_where(model, [&](const Vec3& a, const Vec3& b) { return a[1] < 0 && b[1] > 0 && a[0] > from; });
}

/// Into a small and a large piece.
Seam unevenly(const shapes::Model& model, double at = 0.3) {
  return seam_where(model, [&](const Vec3& a, const Vec3& b) { return a[0] < at && b[0] >= at; });
}

shapes::Model saddle(int cells) {
  return shapes::sheet(cells, cells, [](double s, double t) {
    const Vec2 p{2 * s - 1, 2 * t - 1};
    return Vec3{p[0], p[1], 0.7 * p[0] * p[1]};
  });
}

shapes::Model dome(int cells) {
  return shapes::sheet(cells, cells, [](double s, double t) {
    const Vec2 p{2 * s - 1, 2 * t - 1};
    return Vec3{p[0], p[1], -0.4 * dot(p, p)};
  });
}

struct Result : Flattening {
  Result(const shapes::Model& model, const Seam& seam = {}, const Options& options = {})
      : Flattening(flatten(model.mesh(), seam, options)), strains(strains_of(model.mesh(), uv)) {
    const Mesh mesh = model.mesh();
    const std::vector<Index> pieces = label_pieces(mesh.twin, seam).of;
    const double width = 2 * norm(bounds_of(uv).size());
    std::vector<Vec2> apart = uv;
    for (Index side = 0; side < uv.size(); ++side) apart[side][0] += width * pieces[side / 3];
    measures = measure_layout(mesh, apart, seam);
  }

  double operator[](const std::string& name) const { return measures.at(name); }
  double excess() const { return measures.at("distortion") - 4; }
  bool is_valid() const { return measures.at("flipped") + measures.at("overlapping") == 0; }
  /// The least and the greatest singular value, at true size.
  Vec2 range() const {
    Box<1> box;
    for (const Stretch& s : strains.stretch) box.add(Box<1>{{s.smaller}, {s.larger}});
    return strains.scale * Vec2{box.low[0], box.high[0]};
  }
  Options as_start(Options options = {}) const {
    options.earlier_uv = uv;
    options.earlier_fingerprints = fingerprints;
    return options;
  }

  Strains strains;
  Measures measures;
};

/// Puts a vertex into a face. Two more faces come last.
void split(shapes::Model& model, Index face, const Vec3& weights) {
  const Triangle t = model.triangles[face];
  Vec3 point{};
  for (int k = 0; k < 3; ++k) point += weights[k] * model.positions[t[k]];
  const auto v = static_cast<Index>(model.positions.size());
  model.positions.push_back(point);
  model.triangles[face] = {t[0], t[1], v};
  model.triangles.insert(model.triangles.end(), {{t[1], t[2], v}, {t[2], t[0], v}});
}

Options precisely(Options options = {}) {
  options.effort.tolerance = 1e-8;
  return options;
}

TEST(Isometric, HalfOctahedronComesToItsKnownMinimum) {
  const Result result(shapes::half_octahedron(), {}, precisely());
  EXPECT_NEAR(result["distortion"], 8 / std::sqrt(3.0), 1e-7);
  EXPECT_NEAR(result["scale"], 1, 1e-4);
}

TEST(Isometric, ShallowCapHasTheEnergyOfAnElasticDisk) {
  constexpr double radius = 0.3;
  EXPECT_NEAR(Result(shapes::cap(30, radius)).excess() / (std::pow(radius, 4) / 48), 1, 0.02);
}

TEST(Isometric, DevelopablesComeOutExactWithoutAStep) {
  const auto rolled = [](double s, double t) { return Vec3{std::cos(4 * s), std::sin(4 * s), 3 * t}; };
  const shapes::Model windows =
      shapes::sheet(12, 9, rolled, [](int i, int j) { return i % 4 != 2 || j % 4 != 2; });
  const shapes::Model cone = shapes::tube(16, 5, 1, [](double t) { return 1 - t / 2; });
  const shapes::Model slit = shapes::sheet(6, 6, [](double s, double t) { return Vec3{s, t - 0.5, 0}; });
  for (const Options& options : {Options{}, Options{.seams = Seams::equal, .material = {Allow::both, 0.03}},
                                 Options{.boundary = Boundary::keep, .material = {Allow::stretch}}}) {
    for (const Result& result : {Result(windows, {}, options), Result(cone, dart(cone, 0), options),
                                 Result(slit, dart(slit, 0.5), options)}) {
      EXPECT_NEAR(result.range()[0], 1, 1e-9);
      EXPECT_NEAR(result.range()[1], 1, 1e-9);
      EXPECT_TRUE(result.is_valid());
      EXPECT_EQ(result.steps, 0U);
    }
  }
}

TEST(Isometric, StopsWithinItsTolerance) {
  for (const shapes::Model& model : {shapes::hills(24), shapes::cap(14, 2.6), saddle(16)}) {
    const Result best(model, {}, precisely());
    const Result usual(model);
    EXPECT_LT(usual.excess(), 1.01 * best.excess());
    EXPECT_LT(best.excess(), usual.excess());
    EXPECT_LT(usual.steps, best.steps);
    EXPECT_EQ(usual.unsettled + best.unsettled, 0U);
  }
}

TEST(Isometric, DoesNotDependOnPlaceSizeOrNumbering) {
  const shapes::Model model = shapes::hills(8);
  for (const Options& options : {Options{}, Options{.material = {Allow::both, 0.02}}}) {
    const Result plain(model, {}, precisely(options));
    for (const double scale : {1e-6, 1.0, 1e6}) {
      const Result other(shapes::disguised(model, 5, scale), {}, precisely(options));
      EXPECT_NEAR(other.excess() / plain.excess(), 1, 1e-3);
      EXPECT_NEAR(other["scale"], plain["scale"], 1e-5);
    }
  }
}

TEST(Isometric, EqualSeamsMatchWithinAndAcrossPieces) {
  const shapes::Model model = shapes::shaken(dome(20), 1, {0, 0, 0.02});
  for (const Seam& seam : {unevenly(model, 0.5), dart(model, 0.2)}) {
    const Result loose(model, seam);
    const Result sewn(model, seam, {.seams = Seams::equal});
    EXPECT_GT(loose["seam_mismatch_pct"], 0.5);
    EXPECT_LT(sewn["seam_mismatch_pct"], 0.05);
    EXPECT_LT(sewn.length_error.share, Ties::aim);
    EXPECT_LT(sewn.excess(), 1.5 * loose.excess());
    EXPECT_TRUE(sewn.is_valid());
  }
}

TEST(Isometric, KeptOutlinesAndHolesHaveTheirLengths) {
  const shapes::Model model =
      shapes::without_faces(shapes::cap(12, 1.3), [](const Vec3& centre) { return centre[2] > 0.98; });
  const Mesh mesh = model.mesh();
  const auto worst = [&](const Flattening& layout) {
    double most = 0;
    for (Index side = 0; side < mesh.twin.size(); ++side) {
      const double flat = norm(layout.uv[next_side(side)] - layout.uv[side]);
      if (mesh.twin[side] == none) most = std::max(most, std::abs(flat / mesh.length(side) - 1));
    }
    return most;
  };
  EXPECT_GT(worst(flatten(mesh, {})), 0.1);
  EXPECT_LT(worst(flatten(mesh, {}, {.boundary = Boundary::keep})), 1e-3);
}

TEST(Isometric, OneKindOfStrainGivesTheKnownMapsOfACap) {
  constexpr double radius = 1;
  const shapes::Model model = shapes::cap(20, radius);
  // The azimuthal equidistant projection.
  const Vec2 stretched = Result(model, {}, {.material = {Allow::stretch}}).range();
  EXPECT_NEAR(stretched[0], 1, 1e-9);
  EXPECT_NEAR(stretched[1], radius / std::sin(radius), 0.02);
  // The view from above is the largest such map, and crushes the rim most.
  const Result compressed(model, {}, {.material = {Allow::compression}});
  EXPECT_NEAR(compressed.range()[1], 1, 1e-9);
  EXPECT_GT(compressed.range()[0], std::cos(radius));
  EXPECT_GT(compressed["scale"], 0.99 * std::cos(radius / 2));
}

TEST(Isometric, SaysWhenKeptLengthsAndStretchContradict) {
  const shapes::Model model = shapes::cap(8, 1);
  const Result impossible(model, {}, {.boundary = Boundary::keep, .material = {Allow::stretch}});
  EXPECT_GT(impossible.forbidden_strain.share + impossible.length_error.share, 0.05);
  EXPECT_NEAR(impossible.forbidden_strain.share, 1 / impossible.range()[0] - 1, 1e-9);
  EXPECT_TRUE(impossible.is_valid());
}

TEST(Isometric, MaxStrainEvensOutTheStrainAtTrueArea) {
  const shapes::Model model = dome(30);
  const Seam seam = dart(model, 0.3);
  const double bare = Result(model, seam)["strain_p99_pct"];
  const Result evened(model, seam, {.material = {Allow::both, 0.85 * bare / 100}});
  EXPECT_LT(evened["strain_p99_pct"], 0.85 * bare);
  EXPECT_NEAR(evened["scale"], 1, 1e-9);

  const Result hopeless(model, seam, {.material = {Allow::both, 0.001}});
  EXPECT_LT(hopeless["strain_p99_pct"], 1.1 * bare);
  EXPECT_NEAR(hopeless["scale"], 1, 1e-9);
  EXPECT_LT(hopeless.factorizations, 10U);
}

TEST(Isometric, DartIntoASaddleOverlapsOnlyIfAllowed) {
  const shapes::Model model = saddle(16);
  const Seam seam = dart(model, 0);
  const Result lapped(model, seam, {.overlap = Overlap::allow});
  EXPECT_GT(lapped["overlapping"], 0);
  for (const Options& options : {Options{}, lapped.as_start(), Options{.seams = Seams::equal}}) {
    const Result parted(model, seam, options);
    EXPECT_TRUE(parted.is_valid());
    EXPECT_TRUE(parted.overlapping.empty());
    EXPECT_GT(parted.excess(), lapped.excess());
    EXPECT_LT(parted.excess(), 1.1 * Result(model).excess());  // Closing the dart is one way.
  }
  const Result parted(model, seam);
  EXPECT_EQ(Result(model, seam, parted.as_start()).uv, parted.uv);
  EXPECT_GT(Result(model, seam, parted.as_start({.overlap = Overlap::allow}))["overlapping"], 0);
}

TEST(Isometric, OnlyHardPiecesAreCutShortByTimeAndTheyAreFinishedLater) {
  const Effort late{.should_stop = [] { return true; }};
  const shapes::Model easy = dome(12);
  EXPECT_EQ(Result(easy, dart(easy, 0), {.seams = Seams::equal, .effort = late}).uv,
            Result(easy, dart(easy, 0), {.seams = Seams::equal}).uv);

  const shapes::Model sock =
      shapes::shaken(shapes::tube(12, 200, 100, [](double) { return 1; }), 1, {0.15, 0.15, 0.15});
  const Result hurried(sock, {}, {.overlap = Overlap::allow, .effort = late});
  EXPECT_EQ(hurried["flipped"], 0);
  EXPECT_EQ(hurried.unsettled, 1U);
  const Result later(sock, {}, hurried.as_start({.overlap = Overlap::allow}));
  EXPECT_EQ(later.unsettled, 0U);
  EXPECT_LT(later.excess(), hurried.excess());
}

TEST(Isometric, UnchangedPiecesStayAsTheyAre) {
  shapes::Model model = dome(12);
  const Result first(model, unevenly(model), {.overlap = Overlap::allow});
  const Result again(model, unevenly(model), first.as_start());
  EXPECT_EQ(again.uv, first.uv);
  EXPECT_EQ(again.kept, 2U);
  EXPECT_EQ(again.steps, 0U);
  EXPECT_EQ(Result(model, unevenly(model), first.as_start({.material = {Allow::both, 0.02}})).kept, 0U);

  // Splitting a face changes one piece, whose old layout is still nearly the best.
  Result carried = first;
  const Vec2 middle = (1.0 / 3) * (first.uv[0] + first.uv[1] + first.uv[2]);
  split(model, 0, {1.0 / 3, 1.0 / 3, 1.0 / 3});
  carried.uv[2] = middle;
  carried.uv.insert(carried.uv.end(),
                    {first.uv[1], first.uv[2], (1 + 1e-15) * middle, first.uv[2], first.uv[0], middle});
  carried.fingerprints.resize(model.triangles.size(), first.fingerprints[0]);
  const Result refined(model, unevenly(model), carried.as_start());
  EXPECT_EQ(refined.kept, 1U);
  EXPECT_LE(refined.steps, 3U);
  EXPECT_LE(refined.excess(), first.excess());
}

TEST(Isometric, HeadStartComesToTheSameMinimumAfterNewSeams) {
  const shapes::Model model = dome(14);
  for (const Options& options :
       {Options{}, Options{.seams = Seams::equal, .material = {Allow::both, 0.04}}}) {
    const Result before(model, unevenly(model), options);
    EXPECT_EQ(Result(model, unevenly(model), before.as_start(options)).uv, before.uv);
    Seam more = dart(model, 0.6);
    std::ranges::transform(more, unevenly(model), more.begin(), std::bit_or<>());
    for (const Seam& seam : {more, unevenly(model, -0.3), Seam{}}) {
      const Result warm(model, seam, before.as_start(options));
      EXPECT_NEAR(warm.excess() / Result(model, seam, options).excess(), 1, 0.03);
      EXPECT_TRUE(warm.is_valid());
    }
  }
}

TEST(Isometric, MovedVerticesAreNoticed) {
  const shapes::Model model = dome(6);
  const Result first(model);
  EXPECT_EQ(Result(shapes::shaken(model, 1, {0, 0, 1e-3}), {}, first.as_start()).kept, 0U);
}

TEST(Isometric, SliversAndFacesWithoutAreaChangeNothing) {
  const double plain = Result(dome(8)).excess();
  holds([&](unsigned seed) {
    shapes::Model model = dome(8);
    const double t = std::array{0.0, 1e-12, 1e-5, 1e-2}[seed % 4];
    const std::array<Vec3, 3> places{{{1 - 2 * t, t, t}, {0.5, 0.5 - t, t}, {t, 0.3, 0.7 - t}}};
    for (int i = 0; i < 30; ++i) split(model, pick(0, t == 0 ? 127 + 2 * i : 127), places[pick(0, 2)]);
    const Result result(model);
    RC_ASSERT(result.is_valid());
    RC_ASSERT(std::abs(result.excess() / plain - 1) < 0.03);
    RC_ASSERT(result.unsettled == 0U);
  });
}

TEST(Isometric, PiecesWithoutAreaGetAPlace) {
  const shapes::Model line{{{0, 0, 0}, {1, 0, 0}, {2, 0, 0}}, {{0, 1, 2}}};
  const shapes::Model point{{{0, 0, 0}, {0, 0, 0}, {0, 0, 0}}, {{0, 1, 2}}};
  const shapes::Model model = shapes::joined(shapes::joined(dome(2), line, {5, 0, 0}), point, {9, 0, 0});
  for (const Options& options :
       {Options{}, Options{.boundary = Boundary::keep, .material = {Allow::both, 0.1}}}) {
    const std::vector<Vec2> uv = flatten(model.mesh(), {}, options).uv;
    for (const Vec2& corner : uv) EXPECT_TRUE(std::isfinite(norm(corner)));
    EXPECT_NEAR(norm(uv[uv.size() - 4] - uv[uv.size() - 6]), 2, 1e-6);
  }
}

TEST(Isometric, DeepLimbIsOpenedWithoutAFlip) {
  const shapes::Model sock = shapes::tube(10, 150, 200, [](double t) { return t < 1 ? 1 : 0.5; });
  const Result result(sock);
  EXPECT_TRUE(result.is_valid());
  EXPECT_EQ(result.unsettled, 0U);
  EXPECT_LT(result["distortion"], 300);
}

TEST(Isometric, RoughSurfacesComeOutValidWithAnyOptions) {
  holds([](unsigned seed) {
    const shapes::Model smooth = pick(0, 1) == 0 ? dome(8) : saddle(8);
    const Seam seam = pick(0, 1) == 0 ? dart(smooth, -0.3) : unevenly(smooth);
    const shapes::Model model = shapes::shaken(smooth, seed, {0.08, 0.08, 0.05 * pick(0, 6)});
    const Options options{.seams = static_cast<Seams>(pick(0, 1)),
                          .material = {static_cast<Allow>(pick(0, 2)), pick(0, 1) == 0 ? infinity : 0.1}};
    const Result result(model, seam, options);
    RC_ASSERT(result.is_valid());
    RC_ASSERT(options.seams == Seams::free || result["seam_mismatch_pct"] < 0.1);
    RC_ASSERT(options.material.allow != Allow::stretch || result.range()[0] > 1 - 1e-9);
    RC_ASSERT(options.material.allow != Allow::compression || result.range()[1] < 1 + 1e-9);
  });
}

}  // namespace
}  // namespace seamline::isometric
