// Directions are proposed by the vertices, by the principal axes, and by a scan wherever those are not
// distinct. Each is refined and tested on the surface, and the group grows from the best of them.
#include <seamline/geometry/shape/symmetry.hpp>

#include <atomic>
#include <numbers>
#include <tuple>

#include <seamline/geometry/base/ties.hpp>
#include <seamline/geometry/mesh/distance.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include <seamline/geometry/solve/dense.hpp>
#include "geometry/shape/groups.h"

namespace seamline {
namespace {

// Points that judge a motion: finally, while it is refined or its order is sought, and in a scan.
constexpr std::size_t all_probes = 1024, some_probes = 192, few_probes = 24;
constexpr int highest_order = 60;
constexpr std::array modest_orders{6, 8, 5, 7, 4, 3};
/// Principal axes whose moments are closer than this ratio may owe their directions to small flaws.
constexpr double alike_moments = 0.8;
/// A vertex lands on another if it comes within this share of the size of a mean face.
constexpr double vertex_reach = 0.02;
/// How far the axes of a nearly symmetric shape may be from those of an exact group, in radians.
constexpr double found_slack = 0.05;
/// A close fit, which comes first: by the full tolerance, an octagonal rod would pass for a round one.
constexpr double close_fit = most_asymmetry / 2;

/// Order 1 stands for the mirror across `axis`.
Matrix3 matrix_of(const Vec3& axis, int order) {
  return order == 1 ? reflection_along(axis) : turn_about(axis, 2 * pi / order);
}

bool is_coordinate_axis(const Vec3& axis) {
  return std::any_of(axis.begin(), axis.end(), [](double x) { return std::abs(x) > 1 - tie * tie; });
}

bool has_direction(const std::vector<Vec3>& axes, const Vec3& axis, double angle) {
  return std::any_of(axes.begin(), axes.end(), [&](const Vec3& a) { return norm(cross(a, axis)) < angle; });
}

/// Without those that repeat an earlier one, as far as refining can tell.
std::vector<Vec3> distinct(const std::vector<Vec3>& axes) {
  constexpr double same_axis = 1e-3;
  std::vector<Vec3> kept;
  for (const Vec3& axis : axes) {
    if (!has_direction(kept, axis, same_axis)) kept.push_back(axis);
  }
  return kept;
}

/// Compares a surface with itself, moved about `centre`.
class Shape {
 public:
  Shape(const Mesh& mesh, const Vec3& centre)
      : mesh_(mesh), centre_(centre), size_(std::sqrt(surface_area(mesh))), closest_(mesh) {
    const std::vector<Foot> feet = spread_samples(mesh, all_probes);
    // With the golden stride, the first few are spread too.
    for (std::size_t i = 0; i < all_probes; ++i)
      arms_.push_back(position_of(mesh, feet[i * 633 % feet.size()]) - centre);
  }

  /// Infinite as soon as it is sure to exceed `limit`.
  double error(const Matrix3& m, std::size_t probes, double limit = infinity) const {
    const double scale = size_ * size_ * static_cast<double>(probes);
    double sum = 0;
    for (std::size_t i = 0; i < probes; ++i) {
      sum += closest_.nearest(centre_ + times(m, arms_[i])).squared_distance;
      if (sum > limit * limit * scale) return infinity;
    }
    return std::sqrt(sum / scale);
  }

  bool allows(const Matrix3& m, std::size_t probes = all_probes, double limit = most_asymmetry) const {
    const auto stays = [&](const Vec3& a) { return norm(times(m, a) - a) < most_asymmetry * size_; };
    if (determinant(m) < 0 && std::all_of(arms_.begin(), arms_.end(), stays)) return false;
    return error(m, probes, limit) <= limit;
  }

  bool allows_order(const Vec3& axis, int order, double limit) const {
    const int half = order / 2;
    for (int k = 0; k < half; ++k) {  // From a quarter turn, which is the likeliest to fail.
      const double angle = 2 * pi * (1 + (k + half / 2) % half) / order;
      if (!allows(turn_about(axis, angle), some_probes, limit)) return false;
    }
    return true;
  }

  /// Whether it is near enough to a sphere about the centre that all motions fit.
  bool is_round() const {
    Vec2 mean{};
    for (const Vec3& arm : arms_) mean += (1.0 / all_probes) * Vec2{norm(arm), dot(arm, arm)};
    const auto fits = [&](const Vec3& axis) { return allows_order(axis, 7, close_fit); };
    return 2 * (mean[1] - mean[0] * mean[0]) < std::pow(close_fit * size_, 2) &&
           std::all_of(identity3.begin(), identity3.end(), fits);
  }

  /// Gauss-Newton steps on the distances, for as long as they help.
  Vec3 refined(Vec3 axis, int order) const {
    constexpr double nudge = 1e-6, longest_step = 0.2;
    Vec3 best = axis;
    double least = infinity;
    for (int step = 0; step < 20; ++step) {
      const std::array<Vec3, 2> ways = across(axis);
      const Matrix3 m = matrix_of(axis, order);
      const std::array nudged{matrix_of(unit(axis + nudge * ways[0]), order),
                              matrix_of(unit(axis + nudge * ways[1]), order)};
      Vec3 normal{};
      Vec2 right{};
      double sum = 0;
      for (const Vec3& arm : std::span(arms_).first(some_probes)) {
        const Vec3 moved = times(m, arm);
        const Vec3 offset = moved - (position_of(mesh_, closest_.nearest(centre_ + moved).foot) - centre_);
        const double distance = norm(offset);
        if (distance < tie * tie * size_) continue;
        const Vec2 slope = (1 / (nudge * distance)) * Vec2{dot(offset, times(nudged[0], arm) - moved),
                                                           dot(offset, times(nudged[1], arm) - moved)};
        normal += Vec3{slope[0] * slope[0], slope[0] * slope[1], slope[1] * slope[1]};
        right += -distance * slope;
        sum += distance * distance;
      }
      if (sum < least) best = axis;
      if (sum > 0.95 * least || !(normal[0] + normal[2] > 0)) break;
      least = sum;
      // Damped, since a mirror of a surface of revolution is free to turn.
      const Vec2 move = solve_symmetric(normal + tie * (normal[0] + normal[2]) * Vec3{1, 0, 1}, right);
      axis = unit(axis + std::min(1.0, longest_step / norm(move)) * (move[0] * ways[0] + move[1] * ways[1]));
    }
    return best;
  }

 private:
  Mesh mesh_;
  Vec3 centre_;
  double size_;
  ClosestPoints closest_;
  std::vector<Vec3> arms_;
};

/// Compares the set of vertices with itself.
class Vertices {
 public:
  Vertices(const Mesh& mesh, const Vec3& centre)
      : arms_(arms_of(mesh, centre)),
        reach_(vertex_reach * std::sqrt(surface_area(mesh) / static_cast<double>(mesh.triangles.size()))),
        tree_(items_of(arms_)) {}

  bool allows(const Matrix3& m) const {
    for (std::size_t i = 0; i < some_probes; ++i) {
      const Vec3 moved = times(m, arms_[scrambled(i) % arms_.size()]);
      const auto distance = [&](Index v) { return dot(arms_[v] - moved, arms_[v] - moved); };
      if (tree_.nearest(moved, distance, reach_ * reach_) >= reach_ * reach_) return false;
    }
    return true;
  }

  /// Some mirrors (order 1) or half turns (order 2). Each is fixed by where it takes a single vertex.
  std::vector<Vec3> axes(int order) const {
    constexpr std::size_t enough = 16;
    std::vector<Vec3> found;
    for (std::size_t anchor = 1; anchor <= 3; ++anchor) {
      const Vec3& from = arms_[scrambled(all_probes + anchor) % arms_.size()];
      for (const Vec3& to : arms_) {
        const Vec3 way = order == 1 ? from - to : from + to;
        if (std::abs(norm(to) - norm(from)) > reach_ || norm(way) <= std::max(reach_, norm(from) / 4))
          continue;
        if (!allows(matrix_of(unit(way), order)) || has_direction(found, unit(way), found_slack)) continue;
        found.push_back(unit(way));
        if (found.size() == enough) return found;
      }
    }
    return found;
  }

 private:
  static std::vector<Vec3> arms_of(const Mesh& mesh, const Vec3& centre) {
    std::vector<bool> used(mesh.positions.size());
    for (const Triangle& t : mesh.triangles) used[t[0]] = used[t[1]] = used[t[2]] = true;
    std::vector<Vec3> arms;
    for (Index v = 0; v < used.size(); ++v) {
      if (used[v]) arms.push_back(mesh.positions[v] - centre);
    }
    return arms;
  }

  static std::vector<BoxTree<3>::Item> items_of(const std::vector<Vec3>& points) {
    std::vector<BoxTree<3>::Item> items;
    for (Index v = 0; v < points.size(); ++v) items.push_back({{points[v], points[v]}, v});
    return items;
  }

  std::vector<Vec3> arms_;
  double reach_;
  BoxTree<3> tree_;
};

Spectrum principal_axes(const Mesh& mesh, const Vec3& centre) {
  Matrix3 moments{};
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    const double area = mesh.area(face);
    for (Index side = 3 * face; side < 3 * face + 3; ++side) {  // The midpoint rule is exact for squares.
      const Vec3 arm = 0.5 * (mesh.corner(side) + mesh.corner(next_side(side))) - centre;
      add_outer(moments, area, arm, arm);
    }
  }
  return spectrum_of(moments);
}

/// The best few of `directions` that lie apart, refined.
void scan(const Shape& shape, const std::vector<Vec3>& directions, int order, std::vector<Vec3>& found) {
  const std::size_t kept = order <= 2 ? 6 : 3;
  constexpr double apart = 0.15;
  std::vector<std::pair<double, std::size_t>> ranks(directions.size());
  parallel_for(ranks.size(), [&](std::size_t i) {
    ranks[i] = {shape.error(matrix_of(directions[i], order), few_probes), i};
  });
  std::sort(ranks.begin(), ranks.end());
  std::vector<Vec3> best;
  for (const auto& [error, i] : ranks) {
    if (best.size() < kept && !has_direction(best, directions[i], apart)) best.push_back(directions[i]);
  }
  parallel_for(best.size(), [&](std::size_t i) { best[i] = shape.refined(best[i], order); });
  for (const Vec3& axis : best) {
    if (shape.allows(matrix_of(axis, order), some_probes)) found.push_back(axis);
  }
}

/// A symmetry keeps the moments, so its axis is a principal one, or lies among those with the same moment.
void search_shape(const Shape& shape, const Spectrum& principal, int order, std::vector<Vec3>& found) {
  const auto& [moments, axes] = principal;
  scan(shape, {axes.begin(), axes.end()}, order, found);
  std::vector<Vec3> directions;
  if (moments[2] > alike_moments * moments[0]) {
    constexpr int count = 400;  // On a half sphere, 7 degrees apart.
    for (int i = 0; i < count; ++i) {
      const double height = (i + 0.5) / count;
      const Vec2 around = std::sqrt(1 - height * height) * direction(2 * pi * std::numbers::phi * i);
      directions.push_back(height * axes[0] + around[0] * axes[1] + around[1] * axes[2]);
    }
  } else if (order <= 2) {
    constexpr int count = 61;  // A prime, so that it does not fall into step with the teeth of a wheel.
    for (int k = 0; k < 2; ++k) {
      for (int i = 0; i < count && moments[k + 1] > alike_moments * moments[k]; ++i)
        directions.push_back(std::cos(pi * i / count) * axes[k] + std::sin(pi * i / count) * axes[k + 1]);
    }
  }
  scan(shape, directions, order, found);
}

struct Element {
  Vec3 axis;
  int order;
  bool on_vertices = false;
  double error = 0;

  Matrix3 matrix() const { return matrix_of(axis, order); }
  /// Lower is better. A coordinate axis wins unless another fits twice as well.
  auto rank() const {
    const double share = is_coordinate_axis(axis) ? 0.5 : 1;
    return std::tuple(-order, !on_vertices, share * (on_vertices ? tie : std::max(error, tie)));
  }
};

class Search {
 public:
  Search(const Mesh& mesh, const Vec3& centre)
      : shape_(mesh, centre),
        vertices_(mesh, centre),
        principal_(principal_axes(mesh, centre)),
        round_(shape_.is_round()),
        vertex_mirrors_(vertices_.axes(1)) {}

  std::vector<Element> mirrors() const {
    std::vector<Vec3> normals = first_guesses(vertex_mirrors_);
    if (!round_) search_shape(shape_, principal_, 1, normals);
    std::vector<Element> all;
    for (const Vec3& normal : distinct(normals)) all.push_back({normal, 1});
    return ranked(all);
  }

  std::vector<Element> rotations() const {
    std::vector<Vec3> axes = vertices_.axes(2);
    for (std::size_t i = 0; i < vertex_mirrors_.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const Vec3 axis = unit(cross(vertex_mirrors_[i], vertex_mirrors_[j]));
        if (!has_direction(axes, axis, found_slack)) axes.push_back(axis);
      }
    }
    axes = first_guesses(axes);
    for (const int order : {2, 3, 5}) {
      if (!round_) search_shape(shape_, principal_, order, axes);
    }
    axes = distinct(axes);
    std::vector<Element> all(axes.size());
    parallel_for(all.size(), [&](std::size_t i) {
      all[i] = highest_rotation(axes[i], close_fit);
      if (all[i].order == 1) all[i] = highest_rotation(axes[i], most_asymmetry);
    });
    std::erase_if(all, [](const Element& e) { return e.order == 1; });
    return ranked(all);
  }

  /// The group of the first element whose powers all fit.
  std::vector<Matrix3> cyclic_group(const std::vector<Element>& elements) const {
    for (const Element& element : elements) {
      std::vector<Matrix3> group = close_group(std::array<Matrix3, 1>{element.matrix()}, found_slack);
      if (fits(group)) return group;
    }
    return {identity3};
  }

  std::vector<Matrix3> largest_group() const {
    const std::vector<Element> turns = rotations();
    std::vector<Matrix3> offers;
    for (const Element& e : turns) offers.push_back(e.matrix());
    std::vector<Matrix3> reversing;
    for (const Element& e : mirrors()) reversing.push_back(e.matrix());
    offers.insert(offers.begin() + (turns.empty() ? 0 : 1), reversing.begin(), reversing.end());
    // A turn followed by a mirror can fit where neither does alone.
    for (const Element& e : turns)
      offers.push_back(times(turn_about(e.axis, pi / e.order), reflection_along(e.axis)));
    offers.push_back({-1 * identity3[0], -1 * identity3[1], -1 * identity3[2]});
    std::vector<Matrix3> group = grown(offers, turns.empty() ? 2 : turns[0].order);
    const auto on_vertices = [&](const Matrix3& m) { return vertices_.allows(m); };
    if (!round_ || (group.size() >= 12 && std::all_of(group.begin(), group.end(), on_vertices))) return group;
    const std::array mirrors_of_icosahedron{
        reflection_along(identity3[0]), reflection_along(identity3[1]),
        reflection_along(unit(Vec3{std::numbers::phi, std::numbers::phi - 1, 1}))};
    const std::vector<Matrix3> icosahedral = close_group(mirrors_of_icosahedron, found_slack);
    return fits(icosahedral) ? icosahedral : group;
  }

 private:
  std::vector<Vec3> first_guesses(const std::vector<Vec3>& from_vertices) const {
    std::vector<Vec3> axes(identity3.begin(), identity3.end());
    axes.insert(axes.end(), from_vertices.begin(), from_vertices.end());
    axes.insert(axes.end(), principal_.vectors.begin(), principal_.vectors.end());
    return axes;
  }

  /// The rotation has the order 1 if there is none.
  Element highest_rotation(const Vec3& axis, double limit) const {
    if (round_ || (shape_.allows_order(axis, 7, limit) && shape_.allows_order(axis, 11, limit))) {
      for (const int order : modest_orders) {
        if (vertices_.allows(matrix_of(axis, order))) return {axis, order};
      }
      return {axis, round_ && vertices_.allows(matrix_of(axis, 2)) ? 2 : modest_orders[0]};
    }
    int order = 1;
    std::array<bool, highest_order + 1> ruled_out{};
    for (int n = 2; n <= highest_order; ++n) {
      if (!ruled_out[n] && shape_.allows_order(axis, n, limit)) order = n;
      for (int multiple = n; order != n && multiple <= highest_order; multiple += n)
        ruled_out[multiple] = true;
    }
    return {axis, order};
  }

  /// Those that fit, the best first. On a sphere all would, so its vertices decide.
  std::vector<Element> ranked(std::vector<Element> all) const {
    parallel_for(all.size(), [&](std::size_t i) {
      const Matrix3 m = all[i].matrix();
      all[i].on_vertices = vertices_.allows(m);
      all[i].error = shape_.allows(m, some_probes) ? shape_.error(m, some_probes) : infinity;
    });
    std::erase_if(all, [](const Element& e) { return e.error == infinity; });
    std::vector<Vec3> exact;
    for (const Element& e : all) {
      if (e.on_vertices) exact.push_back(e.axis);
    }
    // A rough copy of such an axis misses the vertices, and could win with an order that does not suit them.
    std::erase_if(all, [&](const Element& e) {
      return !e.on_vertices && (round_ ? !exact.empty() : has_direction(exact, e.axis, found_slack));
    });
    std::stable_sort(all.begin(), all.end(),
                     [](const auto& a, const auto& b) { return a.rank() < b.rank(); });
    return all;
  }

  bool fits(const std::vector<Matrix3>& group) const {
    std::atomic<bool> all = !group.empty();
    parallel_for(group.size(), [&](std::size_t i) {
      if (i > 0 && all && !shape_.allows(group[i])) all = false;
    });
    return all;
  }

  /// Takes each offer that leads to a group that fits, and has no rotation above `most_order`.
  std::vector<Matrix3> grown(const std::vector<Matrix3>& offers, int most_order) const {
    const auto is_too_fine = [&](const Matrix3& m) {
      return determinant(m) > 0 && trace(m) > 1 + 2 * std::cos(2 * pi / most_order) + tie;
    };
    std::vector<Matrix3> generators;
    std::vector<Matrix3> group{identity3};
    for (const Matrix3& offer : offers) {
      const auto is_offer = [&](const Matrix3& m) { return gap_between(m, offer) < found_slack; };
      if (std::any_of(group.begin(), group.end(), is_offer) || !shape_.allows(offer, some_probes)) continue;
      generators.push_back(offer);
      std::vector<Matrix3> larger = close_group(generators, found_slack);
      if (larger.size() > group.size() && std::none_of(larger.begin() + 1, larger.end(), is_too_fine) &&
          fits(larger)) {
        group = std::move(larger);
      } else {
        generators.pop_back();
      }
    }
    return group;
  }

  Shape shape_;
  Vertices vertices_;
  Spectrum principal_;
  bool round_;
  std::vector<Vec3> vertex_mirrors_;
};

}  // namespace

Vec3 area_centroid(const Mesh& mesh) {
  const double area = surface_area(mesh);
  const Vec3 origin = mesh.corner(0);
  Vec3 sum{};
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    const double share = mesh.area(face) / (3 * area);
    for (const Index v : mesh.triangles[face]) sum += share * (mesh.positions[v] - origin);
  }
  return origin + sum;
}

double asymmetry(const Mesh& mesh, const Motion& motion) {
  return Shape(mesh, motion.centre).error(motion.rows, all_probes);
}

std::vector<Motion> find_symmetry(const Mesh& mesh, SymmetryKind kind) {
  const Vec3 centre = area_centroid(mesh);
  const Search search(mesh, centre);
  const std::vector<Matrix3> group =
      kind == SymmetryKind::all
          ? search.largest_group()
          : search.cyclic_group(kind == SymmetryKind::mirror ? search.mirrors() : search.rotations());
  std::vector<Motion> motions;
  for (const Matrix3& rows : group) motions.push_back({rows, centre});
  return motions;
}

}  // namespace seamline
