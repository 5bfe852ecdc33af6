#include "io/print/views.h"

#include "common/adapter.h"
#include "io/print/raster.h"

namespace seamline {
namespace {

/// Pixels to a millimetre, at scale 1.
constexpr double view_density = 8;
/// The share of its place that a view fills.
constexpr double view_fill = 0.92;
/// The heights of names, at scale 1.
constexpr double least_name = 1.6;
constexpr double largest_name = 4.2;

struct Viewpoint {
  double around;  ///< Degrees from the front.
  double above;   ///< Degrees from the horizon.
  Box<2> place;   ///< Its box, in shares of the area.
};

constexpr std::array<Viewpoint, 6> viewpoints{{{35, 18, {{0, 0.33}, {0.5, 1}}},
                                               {215, 18, {{0.5, 0.33}, {1, 1}}},
                                               {-70, 5, {{0, 0}, {0.25, 0.33}}},
                                               {110, 5, {{0.25, 0}, {0.5, 0.33}}},
                                               {-20, 70, {{0.5, 0}, {0.75, 0.33}}},
                                               {20, -65, {{0.75, 0}, {1, 0.33}}}}};

/// The middle of what a view shows of a piece.
struct Clearing {
  double radius = 0;
  Vec2 centre{};
};

/// The point after the shortest turn that takes `up` to y.
Vec3 stood_upright(const Vec3& point, const Vec3& up) {
  const Vec3 axis = cross(up, {0, 1, 0});
  if (norm(axis) < 1e-6) return up[1] > 0 ? point : Vec3{-point[0], -point[1], point[2]};
  return up[1] * point + cross(axis, point) + (1 - up[1]) * dot(unit(axis), point) * unit(axis);
}

/// A parallel projection with a depth buffer.
class View {
 public:
  View(const Surface& layout, const Viewpoint& from, const Box<2>& place, double density, const Vec3& up)
      : mesh_(mesh_of(layout)), piece_(layout.get(arrays::piece)), raster_(place, density) {
    project(from, up);
    depth_.assign(raster_.index(0, raster_.rows()), -std::numeric_limits<float>::infinity());
    shown_.assign(depth_.size(), none);
    for (Index face = 0; face < piece_.size(); ++face) fill(face);
  }

  const Raster& raster() const { return raster_; }

  /// The visible stretches of the cuts, and those of the silhouette.
  std::array<std::vector<Line>, 2> lines(std::span<const std::uint8_t> seam) const {
    std::array<std::vector<Line>, 2> found;
    for (Index side = 0; side < seam.size(); ++side) {
      const Index twin = mesh_.twin[side];
      if (twin < side) continue;
      const bool is_open = twin == none || seam[side] != 0;
      if (is_open || (turned_.normal(side / 3)[2] < 0) != (turned_.normal(twin / 3)[2] < 0))
        trace(turned_.corner(side), turned_.corner(next_side(side)), found[is_open ? 0 : 1]);
    }
    return found;
  }

  /// Per piece, by a distance transform in two sweeps.
  std::vector<Clearing> clearings(std::size_t pieces) const {
    std::vector<Clearing> best(pieces);
    std::vector<float> room(shown_.size());
    const int columns = raster_.columns();
    for (const int way : {1, -1}) {
      for (int y = way > 0 ? 1 : raster_.rows() - 2; y > 0 && y + 1 < raster_.rows(); y += way) {
        for (int x = way > 0 ? 1 : columns - 2; x > 0 && x + 1 < columns; x += way) {
          const std::size_t i = raster_.index(x, y);
          if (shown_[i] == none) continue;
          const auto via = [&](int dx, int dy, float step) {
            const std::size_t j = raster_.index(x - way * dx, y - way * dy);
            return step + (shown_[j] == shown_[i] ? room[j] : 0);
          };
          const float own = std::min({via(1, 0, 1), via(0, 1, 1), via(1, 1, 1.4F), via(-1, 1, 1.4F)});
          room[i] = way > 0 ? own : std::min(own, room[i]);
          if (const double radius = room[i] / raster_.density(); way < 0 && radius > best[shown_[i]].radius)
            best[shown_[i]] = {radius, raster_.to_page({1.0 * x, 1.0 * y})};
        }
      }
    }
    return best;
  }

 private:
  void project(const Viewpoint& from, const Vec3& up) {
    const Vec2 around = direction(from.around * pi / 180);
    const Vec2 above = direction(from.above * pi / 180);
    for (const Vec3& given : mesh_.positions) {
      const Vec3 p = stood_upright(given, up);
      const Vec2 level = in_frame({p[2], p[0]}, around);
      const Vec2 tilted = in_frame({level[0], p[1]}, above);
      points_.push_back({level[1], -tilted[1], tilted[0]});
    }
    turned_ = {points_, mesh_.triangles};
    const Box<3> box = turned_.bounds();
    const double zoom =
        view_fill * std::min(raster_.columns() / box.size()[0], raster_.rows() / box.size()[1]);
    const Vec3 middle{raster_.columns() / 2.0, raster_.rows() / 2.0, 0};
    for (Vec3& p : points_) p = middle + (std::isfinite(zoom) ? zoom : 0) * (p - 0.5 * (box.low + box.high));
  }

  void fill(Index face) {
    constexpr Vec3 lamp{-0.42, -0.57, 0.706};  // Above and to the left of the eye.
    constexpr Rgb inside{0.85, 0.85, 0.85};
    const Vec3 normal = turned_.normal(face);
    if (normal[2] == 0) return;
    const bool is_outside = normal[2] < 0;  // The rows run downwards, which mirrors.
    const double lit = dot(normal, lamp) / (is_outside ? -norm(normal) : norm(normal));
    const Rgb own = piece_colour(piece_[face]);
    const Rgb colour = (0.64 + 0.42 * lit) * (is_outside ? own : 0.4 * own + 0.6 * inside);
    FlatTriangle corners;
    Vec3 depths;
    for (Index k = 0; k < 3; ++k) {
      const Vec3& p = turned_.corner(3 * face + k);
      corners[k] = {p[0], p[1]};
      depths[k] = p[2];
    }
    raster_.scan(corners, 0, raster_.rows(), [&](int x, int y) {
      const auto depth = static_cast<float>(dot(depths, weights_in(corners, {1.0 * x, 1.0 * y})));
      if (depth <= depth_[raster_.index(x, y)]) return;
      depth_[raster_.index(x, y)] = depth;
      shown_[raster_.index(x, y)] = piece_[face];
      raster_.set(x, y, colour);
    });
  }

  /// Unless all four pixels around it show something more than a pixel nearer.
  bool is_visible(const Vec3& p) const {
    const int x = std::clamp(static_cast<int>(p[0]), 0, raster_.columns() - 2);
    const int y = std::clamp(static_cast<int>(p[1]), 0, raster_.rows() - 2);
    const auto depth = [&](int dx, int dy) { return depth_[raster_.index(x + dx, y + dy)]; };
    return p[2] + 1 >= std::min({depth(0, 0), depth(1, 0), depth(0, 1), depth(1, 1)});
  }

  void trace(const Vec3& from, const Vec3& to, std::vector<Line>& found) const {
    const int steps = 1 + static_cast<int>(norm(to - from));
    const auto at = [&](int i) { return from + 1.0 * i / steps * (to - from); };
    const auto on_page = [&](int i) { return raster_.to_page({at(i)[0], at(i)[1]}); };
    for (int i = 0, start = 0; i <= steps + 1; ++i) {
      if (i <= steps && is_visible(at(i))) continue;
      // A hidden line peeps out for a pixel or two where it meets a visible one.
      if (i - 1 - start >= std::min(steps, 4)) found.push_back({on_page(start), on_page(i - 1)});
      start = i + 1;
    }
  }

  Mesh mesh_;
  std::span<const Index> piece_;
  Raster raster_;
  std::vector<Vec3> points_;  ///< The vertices in pixels, with z towards the eye.
  Mesh turned_;               ///< On those points.
  std::vector<float> depth_;
  std::vector<Index> shown_;  ///< The piece at each pixel.
};

/// A piece is named wherever its name fits on it, and in any case where it shows best, unless another name is
/// in the way.
std::vector<Label> names_at(std::span<const std::vector<Clearing>> views, double scale) {
  std::vector<Label> names;
  for (const bool fitting : {true, false}) {
    for (Index piece = 0; piece < views[0].size(); ++piece) {
      double widest = 0;
      for (const auto& view : views) widest = std::max(widest, view[piece].radius);
      for (const auto& view : views) {
        const Clearing& clearing = view[piece];
        Label name{piece, piece_name(piece), clearing.centre, {1, 0}, 1};
        const double height = 1.5 * clearing.radius / std::hypot(1, name.width());
        const bool fits = height >= least_name * scale;
        if (fitting ? !fits : fits || widest == 0 || clearing.radius < widest) continue;
        name.height = std::clamp(height, least_name * scale, largest_name * scale);
        const auto collides = [&](const Label& other) {
          return std::abs(other.centre[0] - name.centre[0]) < 0.6 * (other.width() + name.width()) &&
                 std::abs(other.centre[1] - name.centre[1]) < 0.6 * (other.height + name.height);
        };
        if (std::none_of(names.begin(), names.end(), collides)) names.push_back(name);
      }
    }
  }
  return names;
}

}  // namespace

Group model_views(const Surface& layout, const Box<2>& area, double scale, const Vec3& up,
                  const Typeface& typeface, const std::function<void()>& poll) {
  const auto within = [&](const Vec2& share) {
    return area.low + Vec2{share[0] * area.size()[0], share[1] * area.size()[1]};
  };
  std::array<Group, viewpoints.size()> parts;
  std::array<std::vector<Clearing>, viewpoints.size()> clearings;
  parallel_for(viewpoints.size(), [&](std::size_t i) {
    poll();
    const Viewpoint& from = viewpoints[i];
    const View view(layout, from, {within(from.place.low), within(from.place.high)}, view_density / scale,
                    up);
    auto [cuts, silhouette] = view.lines(layout.get(arrays::seam));
    parts[i].images = view.raster().images();
    parts[i].shapes = {{{grey_ink, 0.14 * scale}, std::move(silhouette)},
                       {{{0.1, 0.1, 0.14}, (i < 2 ? 0.22 : 0.14) * scale}, std::move(cuts)}};
    clearings[i] = view.clearings(layout.get(arrays::sheet).size());
  });
  Group group{"views"};
  for (const Group& part : parts) {
    group.images.insert(group.images.end(), part.images.begin(), part.images.end());
    group.shapes.insert(group.shapes.end(), part.shapes.begin(), part.shapes.end());
  }
  for (const Label& name : names_at(clearings, scale))
    group.texts.emplace_back(typeface.label(name)).halo = true;
  return group;
}

}  // namespace seamline
