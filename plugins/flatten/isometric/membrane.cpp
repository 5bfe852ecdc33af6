#include "flatten/isometric/membrane.h"

namespace seamline::isometric {
namespace {

/// Share of a typical edge. Stiffnesses then stay within 1e8 of each other, which leaves a solve eight good
/// digits.
constexpr double slack_height = 1e-8;

Face face_of(const Mesh& mesh, Index face, const Triangle& corners, double least, double least_area) {
  std::array<Vec3, 3> sides;
  Vec3 squares;
  for (Index k = 0; k < 3; ++k) {
    sides[k] = mesh.corner(3 * face + (k + 1) % 3) - mesh.corner(3 * face + k);
    squares[k] = dot(sides[k], sides[k]);
  }
  const auto k = std::max_element(squares.begin(), squares.end()) - squares.begin();
  const double base = std::max(std::sqrt(squares[k]), least);
  const Vec3& back = sides[(k + 2) % 3];
  const double twice_area = norm(cross(sides[k], back));
  const bool is_slack = twice_area <= 2 * least_area;
  const double height = std::max(twice_area / base, is_slack ? least : 0);
  std::array<Vec2, 3> flat{};
  flat[(k + 1) % 3] = {base, 0};
  flat[(k + 2) % 3] = {base > least ? -dot(sides[k], back) / base : base / 2, height};
  const double factor = 1 / (2 * base * height);
  return {corners,
          is_slack,
          {factor * quarter_turn(flat[0] - flat[2]), factor * quarter_turn(flat[1] - flat[0])},
          base * height / 2};
}

/// The means of the squared singular values, and of their inverses. Infinite if a face is flipped.
Vec2 mean_squares(const Membrane& membrane, std::span<const Vec2> x) {
  Vec2 sums{};
  for (const Face& face : membrane.faces) {
    const Jacobian j = face.jacobian(x);
    const double determinant = j.determinant();
    if (!(determinant > 0 || face.is_slack)) return {infinity, infinity};
    sums += face.area * j.squares() * Vec2{1, face.is_slack ? 0 : 1 / (determinant * determinant)};
  }
  return (1 / membrane.area) * sums;
}

}  // namespace

Membrane Membrane::of(const Chart& chart, const Mesh& mesh, double least_area) {
  Box<3> box;
  for (const Index v : chart.vertices) box.add(mesh.positions[v]);
  const double edge = norm(box.size()) / std::sqrt(static_cast<double>(chart.faces.size()));
  const double least = slack_height * (edge > 0 ? edge : 1);

  Membrane membrane{.vertex_count = chart.vertices.size(), .pins = {0}, .least_height = least};
  membrane.faces.reserve(chart.faces.size());
  for (Index f = 0; f < chart.faces.size(); ++f)
    membrane.area += membrane.faces
                         .emplace_back(face_of(mesh, chart.faces[f], chart.triangles[f], least,
                                               std::min(least_area, least * edge)))
                         .area;
  if (std::ranges::all_of(membrane.faces, &Face::is_slack)) {
    for (Face& face : membrane.faces) face.is_slack = false;  // Or the piece would shrink to a point.
  }
  const auto ends = [&](Index side) {
    return Edge{tail(chart.triangles, side), head(chart.triangles, side)};
  };
  membrane.edges.reserve(chart.faces.size() + chart.vertices.size() + chart.loops.size());
  for (Index side = 0; side < chart.twin.size(); ++side) {
    if (side < chart.twin[side]) membrane.edges.push_back(ends(side));
  }
  for (const Loop& loop : chart.loops) {
    for (const Index side : loop.sides) membrane.outline.push_back(ends(side));
  }
  return membrane;
}

void Membrane::append(const Membrane& other) {
  const auto first = static_cast<Index>(vertex_count);
  for (Face face : other.faces) {
    for (Index& v : face.corners) v += first;
    faces.push_back(face);
  }
  for (const Edge& edge : other.edges) edges.push_back({first + edge[0], first + edge[1]});
  for (const Edge& edge : other.outline) outline.push_back({first + edge[0], first + edge[1]});
  for (const Index pin : other.pins) pins.push_back(first + pin);
  vertex_count += other.vertex_count;
  area += other.area;
}

double Membrane::excess(std::span<const Vec2> x) const {
  const Vec2 means = mean_squares(*this, x);
  return means[0] + means[1] - 4;
}

double Membrane::fit_size(std::span<Vec2> x) const {
  const Vec2 means = mean_squares(*this, x);
  if (!(means[0] * means[1] < infinity)) return infinity;
  const double factor = std::sqrt(std::sqrt(means[1] / means[0]));
  for (Vec2& point : x) point = factor * point;
  return excess(x);  // Rounding may have flipped a face.
}

double Membrane::flat_area(std::span<const Vec2> x) const {
  double twice = 0;
  for (const auto& [from, to] : outline) twice += cross(x[from], x[to] - x[from]);
  return twice / 2;
}

}  // namespace seamline::isometric
