#include "fit/wrap/nets/geodesic.h"

namespace seamline::wrapping {
namespace {

constexpr int spline_passes = 2;
/// Curvature is sampled at steps of this many edges, and judged once there are this many samples.
constexpr double sample_step = 1.5;
constexpr int first_samples = 3;
/// The deviation is 0 on a cylinder, so it counts as at least this share of the mean, plus this curvature.
constexpr double least_deviation_share = 0.25;
constexpr double least_deviation = 1;
constexpr double longest_geodesic = 4;

/// The mean and the deviation of the curvatures so far.
class Spread {
 public:
  /// False for an outlier.
  bool admit(double value) {
    if (count_ >= first_samples) {
      const double mean = sum_ / count_;
      const double deviation = std::max(std::sqrt(std::max(squares_ / count_ - mean * mean, 0.0)),
                                        least_deviation_share * std::abs(mean) + least_deviation);
      if (std::abs(value - mean) > 3 * deviation) return false;
    }
    ++count_;
    sum_ += value;
    squares_ += value * value;
    return true;
  }

 private:
  int count_ = 0;
  double sum_ = 0;
  double squares_ = 0;
};

/// One half of a geodesic.
class Tracer {
 public:
  Tracer(const Shell& shell, const Bending& bending, Index face, const Vec3& way)
      : shell_(shell), bending_(bending), face_(face) {
    const Vec3 normal = unit_or_zero(shell.mesh().normal(face));
    way_ = unit_or_zero(way - dot(way, normal) * normal);
    path = {{shell.mesh().centre(face)}, {bending.normals[face]}, {face}};
  }

  /// Goes on to the next sample, and adds to `turned`. False once it has ended.
  bool advance(Spread& spread, double& turned) {
    if (ended_) return false;
    const std::size_t first = path.points.size() - 1;
    double length = 0;
    while (!ended_ && length < sample_step * shell_.size[shell_.triangles[face_][0]]) length += cross_face();
    const Vec3 change = path.normals.back() - path.normals[first];
    const double angle = angle_between(path.normals.back(), path.normals[first]);
    if (!ended_ && !spread.admit(std::copysign(angle, dot(change, way_)) / length)) {
      path.points.resize(first + 1);
      path.normals.resize(first + 1);
      path.faces.resize(first + 1);
      ended_ = true;
      return false;
    }
    turned += angle;
    length_ += length;
    ended_ = ended_ || length_ > longest_geodesic / 2;
    return true;
  }

  Geodesic path;

 private:
  double cross_face() {
    const Mesh mesh = shell_.mesh();
    const Vec3 point = path.points.back();
    const Vec3 normal = unit_or_zero(mesh.normal(face_));
    Index exit = none;
    double reach = infinity;
    for (Index side = 3 * face_; side < 3 * face_ + 3; ++side) {
      const Vec3 outward = cross(mesh.corner(next_side(side)) - mesh.corner(side), normal);
      if (dot(way_, outward) <= 0) continue;
      const double own = std::max(dot(mesh.corner(side) - point, outward) / dot(way_, outward), 0.0);
      if (own < reach) exit = side;
      reach = std::min(reach, own);
    }
    ended_ = exit == none || shell_.line[exit] != none || path.points.size() > mesh.triangles.size();
    if (exit == none) return 0;
    const Index left = face_;
    path.points.push_back(point + reach * way_);
    if (!ended_) {
      face_ = mesh.twin[exit] / 3;
      const Vec3 edge = unit_or_zero(mesh.corner(next_side(exit)) - mesh.corner(exit));
      way_ = dot(way_, edge) * edge +
             dot(way_, cross(edge, normal)) * cross(edge, unit_or_zero(mesh.normal(face_)));
    }
    path.normals.push_back(unit_or_zero(bending_.normals[left] + bending_.normals[face_]));
    path.faces.push_back(face_);
    return reach;
  }

  const Shell& shell_;
  const Bending& bending_;
  Index face_;
  Vec3 way_;
  double length_ = 0;
  bool ended_ = false;
};

/// The values at the knots of the cubic B-spline whose control points are the given ones. The ends stay.
void smooth(std::vector<Vec3>& values) {
  const std::vector<Vec3> old = values;
  for (std::size_t i = 1; i + 1 < old.size(); ++i)
    values[i] = (1.0 / 6) * (old[i - 1] + 4.0 * old[i] + old[i + 1]);
}

Matrix3 rotation_by(const Vec3& turn) {
  return norm(turn) > 0 ? turn_about(unit(turn), norm(turn)) : identity3;
}

}  // namespace

double Geodesic::length() const {
  double sum = 0;
  for (std::size_t i = 1; i < points.size(); ++i) sum += norm(points[i] - points[i - 1]);
  return sum;
}

Geodesic trace_geodesic(const Shell& shell, const Bending& bending, Index face, const Vec3& way) {
  Tracer forth(shell, bending, face, way);
  Tracer back(shell, bending, face, -1.0 * way);
  Spread spread;
  double turned = 0;
  for (bool going = true; going && turned < 2 * pi;) {
    going = forth.advance(spread, turned);
    if (turned < 2 * pi && back.advance(spread, turned)) going = true;
  }
  const auto join = [](auto& first, const auto& second) {
    std::reverse(first.begin(), first.end());
    first.insert(first.end(), second.begin() + 1, second.end());
  };
  join(back.path.points, forth.path.points);
  join(back.path.normals, forth.path.normals);
  join(back.path.faces, forth.path.faces);
  return back.path;
}

Spine::Spine(const Geodesic& geodesic, int chords) {
  const double step = geodesic.length() / chords;
  std::vector<Vec3> normals;
  std::size_t at = 0;
  double passed = 0;
  const auto piece = [&] { return norm(geodesic.points[at + 1] - geodesic.points[at]); };
  for (int i = 0; i <= chords; ++i) {
    for (; at + 2 < geodesic.points.size() && passed + piece() < i * step; ++at) passed += piece();
    const double t = piece() > 0 ? std::min((i * step - passed) / piece(), 1.0) : 0;
    points.push_back((1 - t) * geodesic.points[at] + t * geodesic.points[at + 1]);
    normals.push_back((1 - t) * geodesic.normals[at] + t * geodesic.normals[at + 1]);
  }
  for (int pass = 0; pass < spline_passes; ++pass) smooth(normals);
  for (int i = 0; i < chords; ++i) {
    chord += norm(points[i + 1] - points[i]) / chords;
    const Vec3 ahead = unit_or_zero(points[i + 1] - points[i]);
    const Vec3 left = unit_or_zero(cross(normals[i] + normals[i + 1], ahead));
    frames.push_back(left != Vec3{} ? Matrix3{ahead, left, cross(ahead, left)}
                     : i > 0        ? frames.back()
                                    : identity3);
    if (i == 0) continue;
    const Matrix3 r = times(frames[i - 1], transposed(frames[i]));
    const Vec3 sine = 0.5 * Vec3{r[2][1] - r[1][2], r[0][2] - r[2][0], r[1][0] - r[0][1]};
    turns.push_back(std::atan2(norm(sine), (trace(r) - 1) / 2) * unit_or_zero(sine));
  }
}

std::vector<Vec3> Spine::eased(double share) const {
  const std::size_t middle = frames.size() / 2;
  std::vector<Vec3> curve(points.size(), points[middle]);
  Matrix3 frame = frames[middle];
  for (std::size_t i = middle; i < frames.size(); ++i) {
    curve[i + 1] = curve[i] + chord * frame[0];
    if (i < turns.size()) frame = times(rotation_by(-share * turns[i]), frame);
  }
  frame = frames[middle];
  for (std::size_t i = middle; i-- > 0;) {
    frame = times(rotation_by(share * turns[i]), frame);
    curve[i] = curve[i + 1] - chord * frame[0];
  }
  return curve;
}

double Spine::turning() const {
  double sum = 0;
  for (const Vec3& turn : turns) sum += norm(turn);
  return sum;
}

}  // namespace seamline::wrapping
