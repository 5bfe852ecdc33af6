// The straight lines about which curved pieces bend.
#include "layout/finish/fold_row.h"
#include "support/developed.h"
#include "support/properties.h"

namespace seamline {
namespace {

using testing::AllOf;
using testing::Gt;
using testing::IsEmpty;
using testing::Lt;

constexpr double degree = pi / 180;

/// In the plane in which the model was made.
std::vector<Path> rulings_of(const Developed& model) {
  const Finish pattern = finish_pieces(model.flat(), {.width = 0, .grain = Grain::free, .rulings = true});
  std::vector<Path> lines = paths_in(pattern, {Role::mountain, Role::valley});
  EXPECT_EQ(lines.size(), pattern.rulings + pattern.bends);
  for (Path& line : lines) {
    for (Vec2& point : line.points) point = model.unturned(pattern, point);
  }
  return lines;
}

bool any_cross(std::span<const Path> lines) {
  for (const Path& a : lines) {
    for (const Path& b : std::span(lines.data(), &a)) {
      const auto parts = [](const Line& p, const Line& q) {
        return orient(p[0], p[1], q[0]) * orient(p[0], p[1], q[1]) <= 0;
      };
      if (parts(a.points, b.points) && parts(b.points, a.points)) return true;
    }
  }
  return false;
}

/// The gaps between the values that measure() gives at the lines' middles.
std::vector<double> gaps_of(std::span<const Path> lines, const std::function<double(const Vec2&)>& measure) {
  std::vector<double> values;
  for (const Path& line : lines) values.push_back(measure(0.5 * (line.points[0] + line.points[1])));
  std::sort(values.begin(), values.end());
  std::vector<double> gaps;
  for (std::size_t i = 1; i < values.size(); ++i) gaps.push_back(values[i] - values[i - 1]);
  return gaps;
}

TEST(Rulings, FollowAnyRollAcrossANoisyMesh) {
  holds([](unsigned seed) {
    const double radius = pick(40, 150) * (seed % 2 == 0 ? 1 : -1);
    const Vec2 across = direction(seed);
    const Developed model({{flat_rectangle(100, 100), rolled(radius, across)}}, {28, 28, 0.25, 0.03, seed});
    const std::vector<Path> lines = rulings_of(model);
    RC_ASSERT(!any_cross(lines));
    RC_ASSERT(static_cast<double>(lines.size()) >= std::floor(90 / std::abs(radius) / (11 * degree)));
    for (const Path& line : lines) {
      RC_ASSERT(line.ruling);
      RC_ASSERT(line.role == (radius > 0 ? Role::mountain : Role::valley));
      RC_ASSERT(std::abs(dot(line.points[1] - line.points[0], across)) < 3.0);
      for (const Vec2& end : line.points)
        RC_ASSERT(std::abs(std::max(std::abs(end[0] - 50), std::abs(end[1] - 50)) - 50) < 1e-6);
    }
    for (const double gap : gaps_of(lines, [&](const Vec2& p) { return dot(p, across) / radius; }))
      RC_ASSERT(gap > 6 * degree && gap < 17 * degree);
  });
}

TEST(Rulings, FanOutFromTheTipOfACone) {
  for (const double share : {0.4, 0.85}) {
    for (const Developed::Grid& grid : {Developed::Grid{1, 60}, Developed::Grid{25, 90, 0.25}}) {
      SCOPED_TRACE(testing::Message() << share << " " << grid.columns);
      const std::vector<Path> lines = rulings_of(Developed({{sector(share, 0, 100), coned(share)}}, grid));
      EXPECT_FALSE(any_cross(lines));
      for (const Path& line : lines) {
        const double length = norm(line.points[1] - line.points[0]);
        EXPECT_GT(length, 70);
        EXPECT_LT(std::abs(cross(line.points[0], line.points[1])) / length, 1.5);
      }
      const double per_turn = std::sqrt(1 - share * share) / share;
      EXPECT_GT(static_cast<double>(lines.size()), 0.7 * 36 * share * per_turn);
      EXPECT_THAT(gaps_of(lines,
                          [&](const Vec2& p) {
                            return per_turn * turn({-1, 0}, p);
                          }),
                  testing::Each(AllOf(Gt(6 * degree), Lt(20 * degree))));
    }
  }
}

TEST(Rulings, KeepTheirDistanceOnATightRollOfLongFacets) {
  const std::vector<Path> lines = rulings_of(Developed({{flat_rectangle(60, 100), rolled(10)}}, {60, 1}));
  EXPECT_GE(lines.size(), 10U);
  for (const Path& line : lines) EXPECT_NEAR(line.points[0][0], line.points[1][0], 0.3);
  EXPECT_THAT(gaps_of(lines, [](const Vec2& p) { return p[0]; }), testing::Each(Gt(4.9)));
}

TEST(Rulings, LeaveFlatPartsAndCreasesAlone) {
  EXPECT_THAT(rulings_of(Developed({{flat_rectangle(150, 100), unbent}}, {45, 30, 0.25, 0.1})), IsEmpty());

  const auto half_rolled = [](const Vec2& p) { return p[0] < 0 ? Vec3{p[0], p[1], 50} : rolled(50)(p); };
  const auto centred = [](double u, double v) { return Vec2{160 * u - 80, 100 * v}; };
  const std::vector<Path> lines = rulings_of(Developed({{centred, half_rolled}}, {48, 30, 0.25, 0.03}));
  EXPECT_GE(lines.size(), 8U);
  for (const Path& line : lines) EXPECT_GT(std::min(line.points[0][0], line.points[1][0]), -2);

  const auto creased = [](const Vec2& p) { return p[0] < 0 ? unbent(p) : Vec3{0, p[1], -p[0]}; };
  const std::vector<Path> crease = rulings_of(Developed({{centred, creased}}, {16, 10}));
  ASSERT_EQ(crease.size(), 1U);
  EXPECT_FALSE(crease[0].ruling);
}

TEST(Rulings, AreNotDrawnWhereTheSurfaceBendsBothWays) {
  const auto dome = [](const Vec2& p) {
    return Vec3{p[0], p[1], -dot(p - Vec2{50, 50}, p - Vec2{50, 50}) / 200};
  };
  for (const Path& line : rulings_of(Developed({{flat_rectangle(100, 100), dome}}, {28, 28, 0.25})))
    EXPECT_LT(norm(line.points[1] - line.points[0]), 30);
}

/// A strip that runs so far and then turns by so many degrees, again and again.
using Profile = std::vector<Vec2>;

/// With a flat of this length before it.
void add_radius(Profile& profile, double flat, double radius, double degrees, int facets) {
  const double step = degrees / facets;
  const double chord = 2 * radius * std::sin(std::abs(step) * degree / 2);
  profile.push_back({flat, step / 2});
  for (int i = 1; i <= facets; ++i) profile.push_back({chord, i < facets ? step : step / 2});
}

/// A slot takes the middle third of all but its first and last stretch.
Finish pattern_of(const Profile& profile, double width, bool rulings = false, bool slot = false) {
  std::vector<double> stations{0};
  Line points(1);
  double heading = 0;
  for (const auto& [length, degrees] : profile) {
    points.push_back(points.back() + length * direction(heading));
    stations.push_back(stations.back() + length);
    heading -= degrees * degree;
  }
  const auto count = static_cast<int>(profile.size());
  shapes::Model model = shapes::sheet(
      count, 3,
      [&](double u, double v) {
        return Vec3{stations[std::lround(u * count)], v * width, 0};
      },
      [&](int i, int j) { return !slot || j != 1 || i == 0 || i + 1 == count; });
  std::vector<Vec2> uv;
  for (const Triangle& t : model.triangles) {
    for (const Index v : t) uv.push_back({model.positions[v][0], model.positions[v][1]});
  }
  for (std::size_t v = 0; v < model.positions.size(); ++v)
    model.positions[v] = {points[v % points.size()][0], model.positions[v][1], points[v % points.size()][1]};
  return finish_pieces(
      {model.mesh(), uv, std::vector<Index>(uv.size() / 3), std::vector<std::uint8_t>(uv.size())},
      {.width = 0, .grain = Grain::free, .rulings = rulings});
}

std::vector<std::string> angles_in(const Finish& pattern) {
  std::vector<std::string> texts;
  for (const Label& label : pattern.drawing.labels) {
    if (label.text.find("°") != std::string::npos) texts.push_back(label.text);
  }
  return texts;
}

TEST(Bends, ATightRadiusIsOneLineWithItsWholeAngle) {
  holds([](unsigned /*seed*/) {
    Profile profile;
    add_radius(profile, 30, 3, 90, pick(3, 24));
    add_radius(profile, 80, 2, -60, pick(3, 24));
    profile.push_back({50, 0});
    const Finish pattern = pattern_of(profile, pick(20, 200));
    RC_ASSERT(angles_in(pattern) == (std::vector<std::string>{"90° R3", "60° R2"}));
    RC_ASSERT(paths_in(pattern, {Role::mountain}).size() == 1U);
    RC_ASSERT(paths_in(pattern, {Role::valley}).size() == 1U);
    const Path valley = paths_in(pattern, {Role::valley})[0];
    RC_ASSERT(std::abs(valley.angle + 60 * degree) < 1e-6 && std::abs(valley.radius - 2) < 0.05);
  });
}

TEST(Bends, ARadiusIsFoundBesideAShortWebOnARollAndAtAnySize) {
  Profile channel;
  add_radius(channel, 40, 2, 90, 6);
  add_radius(channel, 4.5, 2, 90, 6);
  channel.push_back({40, 0});
  EXPECT_THAT(angles_in(pattern_of(channel, 100)), testing::ElementsAre("90° R2", "90° R2"));
  Profile lipped(12, {10, 5});
  add_radius(lipped, 10, 3, 90, 8);
  lipped.push_back({10, 0});
  EXPECT_THAT(angles_in(pattern_of(lipped, 100)), testing::Contains("90° R3"));
  for (const auto& [radius, degrees, text] : {std::tuple{0.1, 90, "90° R0.1"}, {120, 6, "6° R120"}}) {
    Profile profile;
    add_radius(profile, 60, radius, degrees, 4);
    profile.push_back({60, 0});
    EXPECT_THAT(angles_in(pattern_of(profile, 100)), testing::ElementsAre(text));
  }
}

TEST(Bends, ARadiusAcrossASlotIsOneLineOnEitherSide) {
  Profile profile;
  add_radius(profile, 20, 3, 90, 6);
  profile.insert(profile.begin(), {40, 0});
  profile.insert(profile.end(), {{20, 0}, {40, 0}});
  EXPECT_THAT(angles_in(pattern_of(profile, 120, false, true)), testing::ElementsAre("90° R3", "90° R3"));
}

TEST(Bends, OppositeFoldsFromOneCornerDoNotCancel) {
  const shapes::Model model{{{0, 0, 0}, {60, 0, 0}, {0, 60, 0}, {30, 0, 30}, {0, 30, -30}},
                            {{0, 1, 2}, {1, 0, 3}, {0, 2, 4}}};
  const std::vector<Vec2> uv{{0, 0},    {60, 0}, {0, 60}, {60, 0},  {0, 0},
                             {30, -30}, {0, 0},  {0, 60}, {-30, 30}};
  const Finish pattern =
      finish_pieces({model.mesh(), uv, std::vector<Index>(3), std::vector<std::uint8_t>(9)},
                    {.width = 0, .grain = Grain::free});
  EXPECT_THAT(angles_in(pattern), testing::ElementsAre("90°", "90°"));
  EXPECT_EQ(paths_in(pattern, {Role::valley}).size(), 1U);
}

TEST(Bends, ThoseOfAWideRadiusBetweenFlatsAddUpToItsAngle) {
  for (const int facets : {4, 8, 45}) {
    Profile profile;
    add_radius(profile, 90, 30, 90, facets);
    profile.push_back({90, 0});
    const std::vector<std::string> texts = angles_in(pattern_of(profile, 150));
    double sum = 0;
    for (const std::string& text : texts) sum += std::stod(text);
    EXPECT_THAT(texts.size(), AllOf(Gt(4), Lt(12))) << facets;
    EXPECT_NEAR(sum, 90, 3) << facets;
  }
}

TEST(Bends, GentleFoldsBetweenFlatsAndCorrugationsAreShown) {
  EXPECT_THAT(angles_in(pattern_of({{40, 30}, {50, 4}, {40, -15}, {30, 0}}, 15)),
              testing::ElementsAre("30°", "4°", "15°"));
  Profile waves;
  for (int i = 0; i < 9; ++i) waves.push_back({20, i % 2 == 0 ? 20.0 : -20.0});
  EXPECT_EQ(pattern_of(waves, 100).bends, 8U);
}

TEST(Bends, AThinPipeIsNone) { EXPECT_EQ(pattern_of(Profile(24, {0.5, 15}), 100).bends, 0U); }

TEST(Rulings, AreTheEdgesOfACoarsePipe) {
  const Finish pattern = pattern_of(Profile(12, {15, 22.5}), 100, true);
  EXPECT_EQ(pattern.bends, 0U);
  EXPECT_THAT(paths_in(pattern, {Role::valley}), IsEmpty());
  const std::vector<Path> lines = paths_in(pattern, {Role::mountain});
  EXPECT_EQ(lines.size(), 11U);
  for (const Path& line : lines) EXPECT_NEAR(norm(line.points[1] - line.points[0]), 100, 1e-9);
}

TEST(Bends, DoNotComeFromTheNoiseOfACoarseMeshOnATightRoll) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    const Developed model({{flat_rectangle(60, 100), rolled(10, direction(0.05 * seed))}},
                          {15, 25, 0.3, 0.2, seed});
    EXPECT_EQ(finish_pieces(model.flat(), {.width = 0}).bends, 0U);
  }
}

TEST(FoldRow, ThatDoublesBackHasNoRadius) {
  FoldRow row;
  for (const double x : {0.0, 0.9, 0.1, 0.3}) row.push_back({0, {{x, 0}, {x, 20}}, 0.3, true});
  const std::vector<BendLine> bends = bends_for(row);
  ASSERT_FALSE(bends.empty());
  for (const BendLine& bend : bends) EXPECT_EQ(bend.radius, 0);
}

}  // namespace
}  // namespace seamline
