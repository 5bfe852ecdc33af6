#include "fit/embed/shell.h"

#include <seamline/geometry/matrix3.hpp>
#include <seamline/geometry/mesh/intrinsic.hpp>

namespace seamline {
namespace {

/// Moving all of a part by its own size costs as much as a strain of the root of this.
constexpr double hold = 1e-4;
/// Per vertex, over the weight of bending. The first wins over waves of more than about ten edges, and the
/// second keeps the outlines of the pieces from curling up.
constexpr double ironing_hold = 0.1, outline_hold = 100;
/// A face lower than this share of its base has no normal to speak of.
constexpr double least_height = 1e-7;
/// Added to the diagonal as a share of it, so that rounding cannot outweigh the weak hold.
constexpr double safety = 1e-12;

/// The singular value decomposition of the map from a flat face into space.
struct Stretching {
  Vec2 values;                 ///< Descending.
  Matrix3 axes;                ///< In space: the two principal directions, and the normal.
  std::array<Vec2, 3> slopes;  ///< The face's, along the principal directions in the plane.
};

Stretching stretching_of(std::span<const double> x, const Triangle& vertices,
                         const std::array<Vec2, 3>& slopes) {
  const Vec3 a = point_of(x, vertices[1]) - point_of(x, vertices[0]);
  const Vec3 b = point_of(x, vertices[2]) - point_of(x, vertices[0]);
  const Vec3 du = slopes[1][0] * a + slopes[2][0] * b;
  const Vec3 dv = slopes[1][1] * a + slopes[2][1] * b;
  const Vec2 doubled{dot(du, du) - dot(dv, dv), 2 * dot(du, dv)};  // At twice the angle of the first axis.
  const double spread = norm(doubled);
  const Vec2 halved =
      doubled[0] >= 0 ? Vec2{spread + doubled[0], doubled[1]} : Vec2{doubled[1], spread - doubled[0]};
  const Vec2 axis = spread > 0 ? (1 / norm(halved)) * halved : Vec2{1, 0};
  const Vec3 first = axis[0] * du + axis[1] * dv;
  const Vec3 second = axis[0] * dv - axis[1] * du;
  Stretching s{{norm(first), norm(second)}, {}, {}};
  s.axes[0] = s.values[0] > 0 ? (1 / s.values[0]) * first : identity3[0];
  s.axes[1] = s.values[1] > least_height * s.values[0] ? (1 / s.values[1]) * second : across(s.axes[0])[0];
  s.axes[2] = cross(s.axes[0], s.axes[1]);
  for (int k = 0; k < 3; ++k) s.slopes[k] = in_frame(slopes[k], axis);
  return s;
}

struct Fold {
  bool defined = false;
  double angle = 0;  ///< As bend_at() has it.
  std::array<Vec3, 4> slopes{};
};

Fold fold_of(std::span<const double> x, const std::array<Index, 4>& vertices) {
  const Vec3 origin = point_of(x, vertices[0]);
  const Vec3 edge = point_of(x, vertices[1]) - origin;
  const Vec3 left = point_of(x, vertices[2]) - origin;
  const Vec3 right = point_of(x, vertices[3]) - origin;
  const Vec3 own = cross(edge, left);
  const Vec3 other = cross(right, edge);
  const double squared = dot(edge, edge);
  if (std::min(dot(own, own), dot(other, other)) <= least_height * least_height * squared * squared)
    return {};
  const double length = std::sqrt(squared);
  const Vec3 by_left = (-length / dot(own, own)) * own;
  const Vec3 by_right = (-length / dot(other, other)) * other;
  const Vec3 by_head = (-dot(left, edge) / squared) * by_left - (dot(right, edge) / squared) * by_right;
  return {true,
          std::atan2(dot(cross(own, other), edge) / length, dot(own, other)),
          {-1 * (by_head + by_left + by_right), by_head, by_left, by_right}};
}

/// What stays of a fold beside a vertex whose angle changes by `lost` in the plane. On a bump that is about
/// the square of the fold, and along a crease or a cylinder it is next to nothing.
double ironed(double fold, double lost) {
  constexpr double crease = pi / 6, crease_ratio = 2, bump_ratio = 10;
  const double squared = fold * fold;
  if (std::abs(fold) > crease && squared > crease_ratio * lost) return fold;
  return squared > bump_ratio * lost ? fold * (1 - bump_ratio * lost / squared) : 0;
}

/// All zeros, with a 3 by 3 block for each vertex and for each of `pairs`, which may repeat.
SymmetricMatrix block_pattern(std::size_t vertex_count, std::vector<std::array<Index, 2>> pairs) {
  for (Index v = 0; v < vertex_count; ++v) pairs.push_back({v, v});
  std::vector<MatrixEntry> entries;
  for (const auto& [a, b] : pairs) {
    for (int k = 0; k < 9; ++k)
      entries.push_back({static_cast<int>(3 * a) + k / 3, static_cast<int>(3 * b) + k % 3, 0});
  }
  return symmetric_matrix(3 * vertex_count, entries);
}

/// Adds `block` in the rows of vertex i and the columns of vertex j, and so its transpose opposite.
void add_block(SymmetricMatrix& matrix, Index i, Index j, const Matrix3& block) {
  if (i > j) return add_block(matrix, j, i, transposed(block));
  const auto rows = matrix.row.begin() + matrix.start[3 * j];
  const auto end = matrix.row.begin() + matrix.start[3 * j + 1];
  const std::ptrdiff_t offset = std::lower_bound(rows, end, static_cast<int>(3 * i)) - rows;
  for (int b = 0; b < 3; ++b) {
    for (int a = 0; a < (i == j ? b + 1 : 3); ++a)
      matrix.value[matrix.start[3 * j + b] + offset + a] += block[a][b];
  }
}

void add_to(std::vector<double>& gradient, Index vertex, const Vec3& amount) {
  for (int k = 0; k < 3; ++k) gradient[3 * vertex + k] += amount[k];
}

}  // namespace

Shell::Shell(const Mesh& start, std::span<const Vec3> lengths)
    : holds_(start.positions.size()), on_outline_(start.positions.size()) {
  for (const Vec3& p : start.positions) start_.insert(start_.end(), p.begin(), p.end());
  for (std::size_t f = 0; f < lengths.size(); ++f) {
    const auto [a, b, c] = lengths[f];
    const double area = triangle_area(lengths[f]);
    const Vec2 tip{(a * a + (c - b) * (c + b)) / (2 * a), 2 * area / a};
    const Vec2 second{1 / a, -tip[0] / (2 * area)};
    const Vec2 third{0, 1 / tip[1]};
    faces_.push_back({start.triangles[f], {-1 * (second + third), second, third}, area});
    area_ += area;
  }
  for (const Face& face : faces_) {
    for (const Index v : face.vertices) holds_[v] += hold * face.area / (3 * area_);
  }
  std::vector<std::array<Index, 2>> pairs;
  for (Index side = 0; side < start.twin.size(); ++side) {
    const Index twin = start.twin[side];
    if (twin != none && twin < side) continue;
    pairs.push_back({tail(start.triangles, side), head(start.triangles, side)});
    if (twin == none) {
      for (const Index v : pairs.back()) on_outline_[v] = true;
      continue;
    }
    const std::array vertices{pairs.back()[0], pairs.back()[1], tail(start.triangles, previous_side(side)),
                              tail(start.triangles, previous_side(twin))};
    const Fold fold = fold_of(start_, vertices);
    if (!fold.defined || vertices[2] == vertices[3]) continue;
    hinges_.push_back({vertices, fold.angle, std::pow(lengths[side / 3][side % 3], 2)});
    pairs.push_back({vertices[2], vertices[3]});
  }
  pattern_ = block_pattern(holds_.size(), std::move(pairs));
}

void Shell::iron(std::span<const double> x, double bending) {
  std::vector<double> lost(holds_.size());
  for (const Face& face : faces_) {
    for (int k = 0; k < 3; ++k) {
      const int next = (k + 1) % 3;
      const int last = (k + 2) % 3;
      const Vec3 corner = point_of(start_, face.vertices[k]);
      lost[face.vertices[k]] += angle_between(point_of(start_, face.vertices[next]) - corner,
                                              point_of(start_, face.vertices[last]) - corner) -
                                (pi - turn(face.slopes[next], face.slopes[last]));
    }
  }
  for (Hinge& hinge : hinges_) {
    double most = 0;
    for (const Index v : hinge.vertices) most = std::max(most, std::abs(lost[v]));
    hinge.fold = ironed(hinge.fold, most);
  }
  start_.assign(x.begin(), x.end());
  for (Index v = 0; v < holds_.size(); ++v)
    holds_[v] += (on_outline_[v] ? outline_hold : ironing_hold) * bending;
}

double Shell::energy(std::span<const double> x, double bending, std::vector<double>& gradient) const {
  gradient.assign(x.size(), 0);
  double sum = 0;
  for (const Face& face : faces_) {
    const Stretching s = stretching_of(x, face.vertices, face.slopes);
    const Vec2 strain = s.values - Vec2{1, 1};
    sum += face.area * dot(strain, strain);
    const Vec2 stress = 2 * face.area * strain;
    for (int k = 0; k < 3; ++k) {
      add_to(gradient, face.vertices[k],
             stress[0] * s.slopes[k][0] * s.axes[0] + stress[1] * s.slopes[k][1] * s.axes[1]);
    }
  }
  for (const Hinge& hinge : hinges_) {
    const Fold fold = fold_of(x, hinge.vertices);
    double change = fold.defined ? fold.angle - hinge.fold : pi;
    if (std::abs(change) > pi) change -= std::copysign(2 * pi, change);
    const double moment = bending * hinge.weight * change;
    sum += moment * change;
    for (int k = 0; k < 4; ++k) add_to(gradient, hinge.vertices[k], 2 * moment * fold.slopes[k]);
  }
  for (Index v = 0; v < holds_.size(); ++v) {
    const Vec3 shift = point_of(x, v) - point_of(start_, v);
    sum += holds_[v] * dot(shift, shift);
    add_to(gradient, v, 2 * holds_[v] * shift);
  }
  return sum;
}

SymmetricMatrix Shell::stiffness(std::span<const double> x, double bending) const {
  SymmetricMatrix matrix = pattern_;
  const auto tension = [](double stretch) { return stretch > 1 ? 1 - 1 / stretch : 0; };
  for (const Face& face : faces_) {
    const Stretching s = stretching_of(x, face.vertices, face.slopes);
    // The Hessian's six modes: two stretches, shear, turning in the plane, and two tilts out of it.
    const Vec<6> weights = 2 * face.area * Vec<6>{1,
                                                  1,
                                                  0.5,
                                                  tension((s.values[0] + s.values[1]) / 2) / 2,
                                                  tension(s.values[0]),
                                                  tension(s.values[1])};
    std::array<std::array<Vec3, 6>, 3> modes{};
    for (int k = 0; k < 3; ++k) {
      const auto [u, v] = s.slopes[k];
      const auto& [first, second, normal] = s.axes;
      modes[k] = {u * first,  v * second, v * first + u * second, v * first - u * second,
                  u * normal, v * normal};
    }
    for (int j = 0; j < 3; ++j) {
      for (int i = 0; i <= j; ++i) {
        Matrix3 block{};
        for (int m = 0; m < 6; ++m) add_outer(block, weights[m], modes[i][m], modes[j][m]);
        add_block(matrix, face.vertices[i], face.vertices[j], block);
      }
    }
  }
  for (const Hinge& hinge : hinges_) {
    const Fold fold = fold_of(x, hinge.vertices);
    for (int j = 0; j < 4; ++j) {
      for (int i = 0; i <= j; ++i) {
        Matrix3 block{};
        add_outer(block, 2 * bending * hinge.weight, fold.slopes[i], fold.slopes[j]);
        add_block(matrix, hinge.vertices[i], hinge.vertices[j], block);
      }
    }
  }
  for (std::size_t i = 0; i < x.size(); ++i)
    matrix.diagonal(i) += safety * matrix.diagonal(i) + 2 * holds_[i / 3];
  return matrix;
}

}  // namespace seamline
