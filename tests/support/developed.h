// Developable surfaces whose flat pieces are known exactly.
#pragma once

#include <random>

#include "layout/finish/finish.h"
#include "support/shapes.h"

namespace seamline {

/// A map from the unit square to the plane, and one from there into space that keeps lengths.
struct Development {
  std::function<Vec2(double, double)> flat;
  std::function<Vec3(const Vec2&)> bent;
};

inline std::function<Vec2(double, double)> flat_rectangle(double width, double height) {
  return [=](double u, double v) { return Vec2{width * u, height * v}; };
}

inline Vec3 unbent(const Vec2& point) { return {point[0], point[1], 0}; }

/// Its rulings lie square to the unit vector `across`. A negative radius makes a valley.
inline std::function<Vec3(const Vec2&)> rolled(double radius, const Vec2& across = {1, 0}) {
  return [=](const Vec2& point) {
    const Vec2 own = in_frame(point, across);
    return Vec3{radius * std::sin(own[0] / radius), own[1], radius * std::cos(own[0] / radius)};
  };
}

/// A cone with its tip at the origin, which closes after this share of a turn in the plane.
inline std::function<Vec3(const Vec2&)> coned(double share) {
  return [=](const Vec2& point) {
    const double around = (turn({-1, 0}, point) + pi) / share;
    return norm(point) *
           Vec3{share * std::cos(around), share * std::sin(around), -std::sqrt(1 - share * share)};
  };
}

/// From just past the x axis, so that both ends are on their own side of it.
inline std::function<Vec2(double, double)> sector(double share, double inner, double outer) {
  return [=](double u, double v) {
    return (inner + u * (outer - inner)) * direction(2 * pi * share * std::max(v, 1e-12));
  };
}

/// Patches of cells that are welded where they meet in space, with seams where they part in the plane.
class Developed {
 public:
  struct Grid {
    int columns = 1;
    int rows = 1;
    double jitter = 0;  ///< Inner vertices move by up to this share of a cell.
    double noise = 0;   ///< And then off the surface, by up to this many millimetres along each axis.
    unsigned seed = 1;
  };

  Developed(const std::vector<Development>& patches, const Grid& grid) {
    std::mt19937 random(grid.seed);
    const auto within = [&](double most) { return most * (static_cast<double>(random() % 2001) / 1000 - 1); };
    for (const Development& patch : patches) {
      shapes::Model part = shapes::flat_sheet(grid.columns, grid.rows);
      Line points;
      for (int j = 0; j <= grid.rows; ++j) {
        for (int i = 0; i <= grid.columns; ++i) {
          const double inner = i % grid.columns != 0 && j % grid.rows != 0 ? 1 : 0;
          const Vec2 cell = Vec2{1.0 * i, 1.0 * j} + inner * Vec2{within(grid.jitter), within(grid.jitter)};
          points.push_back(patch.flat(cell[0] / grid.columns, cell[1] / grid.rows));
          part.positions[points.size() - 1] =
              patch.bent(points.back()) +
              inner * Vec3{within(grid.noise), within(grid.noise), within(grid.noise)};
        }
      }
      std::erase_if(part.triangles,
                    [&](const Triangle& t) { return orient(points[t[0]], points[t[1]], points[t[2]]) == 0; });
      for (const Triangle& t : part.triangles) {
        for (const Index v : t) uv_.push_back(points[v]);
        patch_.push_back(static_cast<int>(&patch - patches.data()));
      }
      model_ = shapes::joined(model_, part, {});
    }
    model_ = shapes::welded(model_);
    mesh_ = model_.mesh();
    cut([](const Vec2&) { return 0; });
  }

  Developed(const Developed&) = delete;

  /// Also between faces for whose centres region() differs.
  void cut(const std::function<int(const Vec2&)>& region) {
    const auto label = [&](Index face) {
      return std::pair{patch_[face],
                       region((1.0 / 3) * (uv_[3 * face] + uv_[3 * face + 1] + uv_[3 * face + 2]))};
    };
    seam_.assign(uv_.size(), 0);
    for (Index side = 0; side < uv_.size(); ++side) {
      const Index other = mesh_.twin[side];
      if (other == none) continue;
      const bool parts = uv_[side] != uv_[next_side(other)] || uv_[other] != uv_[next_side(side)];
      seam_[side] = parts || label(side / 3) != label(other / 3) ? 1 : 0;
    }
    piece_ = label_pieces(mesh_.twin, seam_).of;
  }

  FlatPieces flat() const { return {mesh_, uv_, piece_, seam_, {}}; }

  /// Where a point of the pattern's first piece lay before the piece was turned.
  Vec2 unturned(const Finish& pattern, const Vec2& point) const {
    const double angle = turn(uv_[1] - uv_[0], pattern.uv[1] - pattern.uv[0]);
    return uv_[0] + in_frame(point - pattern.uv[0], direction(angle));
  }

 private:
  shapes::Model model_;
  Mesh mesh_;
  std::vector<Vec2> uv_;
  std::vector<int> patch_;
  std::vector<std::uint8_t> seam_;
  std::vector<Index> piece_;
};

inline std::vector<Path> paths_in(const Finish& pattern, std::initializer_list<Role> roles) {
  std::vector<Path> paths = pattern.drawing.paths;
  std::erase_if(paths, [&](const Path& path) { return std::ranges::count(roles, path.role) == 0; });
  return paths;
}

}  // namespace seamline
