// Cutting, flattening and packing, on random surfaces.
#include <random>

#include <seamline/geometry/plane/polygon.hpp>
#include <seamline/geometry/plane/triangulation.hpp>
#include "flatten/tools/untangle.h"
#include "layout/pack/pack.h"
#include "support/layouts.h"
#include "support/properties.h"

namespace seamline {
namespace {

/// Any genus, with random faces missing: many parts, holes and pinched vertices.
shapes::Model ragged(unsigned seed) {
  const int genus = pick(0, 2);
  const int missing = pick(0, 3);
  std::mt19937 random(seed);
  const shapes::Model whole = genus == 0   ? shapes::urchin(pick(1, 6))
                              : genus == 1 ? shapes::torus(pick(4, 14), pick(4, 8))
                                           : shapes::pretzel(2);
  bool first = true;
  return shapes::without_faces(
      shapes::disguised(shapes::shaken(whole, seed, {0.03, 0.03, 0.03}), seed, std::pow(10, pick(-6, 6))),
      [&](const Vec3&) {
        return !std::exchange(first, false) && static_cast<int>(random() % 100) < missing * missing * missing;
      });
}

TEST(Properties, AnySurfaceIsCutToDisksAndFlattened) {
  holds([](unsigned seed) {
    const shapes::Model model = ragged(seed);
    CutOptions options;
    options.holes = static_cast<Holes>(pick(0, 2));
    options.cone_count = pick(0, 1) == 0 ? std::nullopt : std::optional<std::size_t>(pick(0, 20));
    const Layout layout = lay_out(model, {}, options);
    const std::vector<Chart> charts = split_into_charts(model.mesh(), layout.cuts.seam);
    std::size_t holes = 0;
    for (const Chart& chart : charts) {
      RC_ASSERT(chart.genus() == 0U);
      holes += chart.loops.size() - 1;
    }
    RC_ASSERT(charts.size() == split_into_charts(model.mesh(), {}).size());
    RC_ASSERT(holes == layout.cuts.holes_kept);
    RC_ASSERT(std::abs(layout.measures.at("scale") - 1) < 1e-9);
  });
}

TEST(Properties, FlatSheetsWithAnyHolesKeepEveryLength) {
  holds([](unsigned seed) {
    std::mt19937 random(seed);
    const int cells = pick(2, 14);
    const shapes::Model sheet = shapes::sheet(
        cells, cells,
        [&](double s, double t) {
          return Vec3{s * cells, t * cells, 0};
        },
        [&](int i, int j) { return i % 2 == 0 || j % 2 == 0 || random() % 2 == 0; });
    const Layout layout = lay_out(
        shapes::disguised(shapes::shaken(sheet, seed, {0.2, 0.2, 0}), seed, std::pow(10, pick(-6, 6))));
    RC_ASSERT(layout.cuts.length == 0);
    RC_ASSERT(layout.measures.at("strain_max_pct") < 1e-6);
    RC_ASSERT(layout.measures.at("flipped") + layout.measures.at("overlapping") == 0);
  });
}

TEST(Properties, TheMapIgnoresPoseSizeAndNumbering) {
  holds([](unsigned seed) {
    const shapes::Model model = shapes::shaken(shapes::hills(pick(2, 12)), seed, {0.01, 0.01, 0.03});
    BffOptions options;
    options.extension = ExtensionRule::harmonic;
    const Measures a = lay_out(model, options).measures;
    const Measures b = lay_out(shapes::disguised(model, seed, std::pow(10, pick(-6, 6))), options).measures;
    for (const char* name : {"angle_error", "distortion", "strain_max_pct"})
      RC_ASSERT(std::abs(a.at(name) - b.at(name)) < 1e-7);
  });
}

TEST(Properties, ClosedShapesComeOutSeamlessAndUnflipped) {
  holds([](unsigned seed) {
    const shapes::Model model = shapes::shaken(shapes::urchin(pick(5, 9)), seed, {0.04, 0.04, 0.04});
    CutOptions options;
    options.cone_count = pick(4, 12);
    const Layout layout = lay_out(model, {}, options);
    const Untangled mended = untangle(model.mesh(), layout.uv, layout.cuts.seam, {});
    const Measures measures =
        mended.uv.empty() ? layout.measures : measure_layout(model.mesh(), mended.uv, layout.cuts.seam);
    RC_ASSERT(measures.at("pieces") == 1);
    RC_ASSERT(measures.at("flipped") == 0);
    RC_ASSERT(measures.at("seam_mismatch_pct") < 0.01);
  });
}

TEST(Properties, PackedPiecesKeepTheirShapeAndTheirDistance) {
  holds([](unsigned seed) {
    shapes::Model model;
    for (int count = pick(1, 25); count > 0; --count)
      model = shapes::joined(
          model, shapes::disguised(shapes::flat_sheet(pick(1, 9), pick(1, 4)), seed + count, 1), {});
    const Mesh mesh = model.mesh();
    const Layout layout = lay_out(model);
    const DisjointSets::Labels pieces = label_pieces(mesh.twin, {});
    const Packing packing = pack(mesh, {layout.uv, pieces.of, layout.cuts.seam, {}}, {0.5, true});
    const Measures measures = measure_layout(mesh, packing.uv, layout.cuts.seam);
    RC_ASSERT(measures.at("strain_max_pct") + measures.at("flipped") + measures.at("overlapping") < 1e-8);
    RC_ASSERT(measures.at("coverage_pct") > 40);
    std::vector<Box<2>> boxes(pieces.count);
    for (std::size_t c = 0; c < packing.uv.size(); ++c) boxes[pieces.of[c / 3]].add(packing.uv[c]);
    double boxed = 0;
    for (const Box<2>& a : boxes) {
      boxed += a.size()[0] * a.size()[1];
      RC_ASSERT(std::min(a.low[0], a.low[1]) >= 0 && a.high[0] <= packing.size[0] &&
                a.high[1] <= packing.size[1]);
      for (const Box<2>& b : boxes) {
        RC_ASSERT(&a == &b || std::max({a.low[0] - b.high[0], b.low[0] - a.high[0], a.low[1] - b.high[1],
                                        b.low[1] - a.high[1]}) > 0.5 - 1e-9);
      }
    }
    RC_ASSERT(std::abs(2 * boxed - static_cast<double>(model.triangles.size())) <
              1e-6);  // Each is turned to its smallest box.
  });
}

TEST(Properties, TrianglesTileAnyStarShapedPolygon) {
  holds([](unsigned) {
    std::vector<Vec2> polygon(pick(3, 40));
    for (std::size_t i = 0; i < polygon.size(); ++i)
      polygon[i] =
          pick(1, 9) * 1.0 * direction(2 * pi * static_cast<double>(i) / static_cast<double>(polygon.size()));
    double area = 0;
    for (const Triangle& t : triangulate(polygon))
      area += std::abs(orient(polygon[t[0]], polygon[t[1]], polygon[t[2]])) / 2;
    RC_ASSERT(std::abs(area - signed_area(polygon)) < 1e-9);
  });
}

}  // namespace
}  // namespace seamline
