#include "io/print/paint.h"

namespace seamline {
namespace {

/// Rows that one thread paints at a time.
constexpr int band_rows = 32;
/// The original is searched once in each square of this many pixels a side, and walked in between.
constexpr int tile_side = 8;
/// The least bleed, in pixels. Even without bleed, no white may show inside a cut.
constexpr double least_reach = 1;

/// A face in pixels.
struct PlacedFace {
  Index face;
  FlatTriangle corners;
  std::array<bool, 3> is_cut;
};

/// What a pixel shows.
struct Source {
  const PlacedFace* face = nullptr;
  Vec2 point{};
  double squared_gap = infinity;
};

bool differs(const Surface& layout, const Surface& original) {
  return original && !std::ranges::equal(layout.triangles(), original.triangles());
}

/// Offers the pixels within `reach` of side k the point that lies a pixel inside it, since right on the side
/// a texture may blend with what lies beside its chart.
template <class Offer>
void bleed_side(const Raster& raster, const PlacedFace& face, int k, double reach, int top, int end,
                const Offer& offer) {
  const Vec2& from = face.corners[k];
  const Vec2& to = face.corners[(k + 1) % 3];
  const double length = norm(to - from);
  if (!(length > 0)) return;
  const Vec2 axis = (1 / length) * (to - from);
  const Vec2 inwards = (orient(from, to, face.corners[(k + 2) % 3]) < 0 ? -1.0 : 1.0) * quarter_turn(axis);
  const auto visit = [&](int x, int y) {
    const Vec2 pixel{1.0 * x, 1.0 * y};
    const Vec2 foot = from + std::clamp(dot(pixel - from, axis), 0.0, length) * axis;
    const double squared_gap = dot(pixel - foot, pixel - foot);
    if (squared_gap <= reach * reach) offer(x, y, Source{&face, foot + inwards, squared_gap});
  };
  const Vec2 a = from - reach * (axis + inwards);
  const Vec2 b = to + reach * (axis + inwards);
  raster.scan({a, a + 2 * reach * inwards, b}, top, end, visit);
  raster.scan({a, b - 2 * reach * inwards, b}, top, end, visit);
}

/// For the pixels from row `top` up to row `end`.
std::vector<Source> find_sources(const Raster& raster, std::span<const PlacedFace> faces, double reach,
                                 int top, int end) {
  std::vector<Source> sources(raster.index(0, end - top));
  const auto offer = [&](int x, int y, const Source& source) {
    Source& best = sources[raster.index(x, y - top)];
    if (source.squared_gap < best.squared_gap) best = source;
  };
  for (const PlacedFace& face : faces) {
    raster.scan(face.corners, top, end, [&](int x, int y) { offer(x, y, {&face, {1.0 * x, 1.0 * y}, -1}); });
    for (int k = 0; k < 3; ++k) {
      if (face.is_cut[k]) bleed_side(raster, face, k, reach, top, end, offer);
    }
  }
  return sources;
}

/// The faces on a sheet that come within `reach` of each band.
std::vector<std::vector<PlacedFace>> faces_by_band(const Surface& layout, Index sheet, const Vec2& origin,
                                                   const Raster& raster, double reach) {
  const auto uv = layout.get(arrays::uv);
  const auto twin = layout.get(arrays::twin);
  const auto seam = layout.get(arrays::seam);
  const auto piece = layout.get(arrays::piece);
  const auto sheet_of = layout.get(arrays::sheet);
  std::vector<std::vector<PlacedFace>> bands((raster.rows() + band_rows - 1) / band_rows);
  for (Index f = 0; f < piece.size(); ++f) {
    if (sheet_of[piece[f]] != sheet) continue;
    PlacedFace face{f};
    Box<2> box;
    for (Index k = 0; k < 3; ++k) {
      box.add(face.corners[k] = raster.to_pixels(uv[3 * f + k] - origin));
      face.is_cut[k] = twin[3 * f + k] == none || seam[3 * f + k] != 0;
    }
    auto band = static_cast<std::size_t>(std::max(0.0, box.low[1] - reach) / band_rows);
    for (; band < bands.size() && static_cast<double>(band * band_rows) <= box.high[1] + reach; ++band)
      bands[band].push_back(face);
  }
  return bands;
}

}  // namespace

Painter::Painter(Surface layout, const Surface& original, PaintOptions options)
    : layout_(std::move(layout)),
      options_(std::move(options)),
      looks_(differs(layout_, original) ? original : layout_) {
  if (looks_.has_colours() && differs(layout_, original)) original_.emplace(layout_, original, looks_);
}

Raster Painter::paint(const Sheet& sheet, Index index) const {
  Box<2> box = extent_of(sheet.drawing);
  const double border = options_.bleed + 2 * least_reach / options_.density;
  for (int k = 0; k < 2; ++k) {
    box.low[k] = std::max(0.0, box.low[k] - border);
    box.high[k] = std::min(sheet.page.size[k], box.high[k] + border);
  }
  Raster raster(box, options_.density);
  const double reach = std::max(options_.bleed * raster.density(), least_reach);
  const auto bands = faces_by_band(layout_, index, sheet.origin, raster, reach);
  parallel_for(bands.size(), [&](std::size_t band) {
    options_.poll();
    const int top = static_cast<int>(band) * band_rows;
    const int end = std::min(top + band_rows, raster.rows());
    const std::vector<Source> sources = find_sources(raster, bands[band], reach, top, end);
    std::vector<Original::Trail> trails(raster.columns() / tile_side + 1);
    for (int y = top; y < end; ++y) {
      if (y % tile_side == 0) {
        for (Original::Trail& trail : trails) trail.face = none;
      }
      for (int x = 0; x < raster.columns(); ++x) {
        const Source& source = sources[raster.index(x, y - top)];
        if (source.face == nullptr) continue;
        Foot foot{source.face->face, weights_in(source.face->corners, source.point)};
        if (original_) {
          Original::Trail& trail = trails[x / tile_side];
          foot = trail.face == foot.face ? original_->walk(foot, trail) : original_->search(foot, trail);
        }
        raster.set(x, y, looks_.at(foot));
      }
    }
  });
  return raster;
}

}  // namespace seamline
