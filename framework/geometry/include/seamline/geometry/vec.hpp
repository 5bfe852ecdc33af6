// Arithmetic on Vec2 and Vec3, for code within namespace seamline.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <seamline/types.hpp>

namespace seamline {

inline constexpr double pi = std::numbers::pi;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

template <std::size_t N>
using Vec = std::array<double, N>;

template <std::size_t N>
Vec<N>& operator+=(Vec<N>& a, const Vec<N>& b) {
  for (std::size_t i = 0; i < N; ++i) a[i] += b[i];
  return a;
}

template <std::size_t N>
Vec<N> operator+(Vec<N> a, const Vec<N>& b) {
  return a += b;
}

template <std::size_t N>
Vec<N> operator-(Vec<N> a, const Vec<N>& b) {
  for (std::size_t i = 0; i < N; ++i) a[i] -= b[i];
  return a;
}

template <std::size_t N>
Vec<N> operator*(double factor, Vec<N> a) {
  for (double& x : a) x *= factor;
  return a;
}

template <std::size_t N>
double dot(const Vec<N>& a, const Vec<N>& b) {
  double sum = a[0] * b[0];
  for (std::size_t i = 1; i < N; ++i) sum += a[i] * b[i];
  return sum;
}

template <std::size_t N>
double norm(const Vec<N>& a) {
  return std::sqrt(dot(a, a));
}

template <std::size_t N>
Vec<N> unit(const Vec<N>& a) {
  return (1 / norm(a)) * a;
}

template <std::size_t N>
Vec<N> unit_or_zero(const Vec<N>& a) {
  return dot(a, a) > 0 ? unit(a) : a;
}

/// From `point` to the segment between a and b.
template <std::size_t N>
double squared_distance(const Vec<N>& point, const Vec<N>& a, const Vec<N>& b) {
  const double squared_length = dot(b - a, b - a);
  const double along = squared_length > 0 ? std::clamp(dot(point - a, b - a) / squared_length, 0.0, 1.0) : 0;
  const Vec<N> offset = point - a - along * (b - a);
  return dot(offset, offset);
}

inline double cross(const Vec2& a, const Vec2& b) { return a[0] * b[1] - a[1] * b[0]; }

inline Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// Twice the signed area.
inline double orient(const Vec2& a, const Vec2& b, const Vec2& c) { return cross(b - a, c - a); }

inline Vec2 direction(double angle) { return {std::cos(angle), std::sin(angle)}; }
inline Vec2 quarter_turn(const Vec2& a) { return {-a[1], a[0]}; }

/// `a` in the frame whose first axis is the unit vector `axis`.
inline Vec2 in_frame(const Vec2& a, const Vec2& axis) { return {dot(axis, a), cross(axis, a)}; }

/// Counter-clockwise from a to b, between -pi and pi.
inline double turn(const Vec2& a, const Vec2& b) { return std::atan2(cross(a, b), dot(a, b)); }
inline double angle_between(const Vec3& a, const Vec3& b) { return std::atan2(norm(cross(a, b)), dot(a, b)); }

template <std::size_t N>
struct Box {
  Vec<N> low = filled(infinity);
  Vec<N> high = filled(-infinity);

  void add(const Box& other) {
    for (std::size_t i = 0; i < N; ++i) {
      low[i] = std::min(low[i], other.low[i]);
      high[i] = std::max(high[i], other.high[i]);
    }
  }
  void add(const Vec<N>& point) { add(Box{point, point}); }
  Vec<N> size() const { return high - low; }

  /// Whether they are no further apart than `reach` along any axis.
  bool meets(const Box& other, double reach = 0) const {
    for (std::size_t i = 0; i < N; ++i) {
      if (!(low[i] - reach <= other.high[i] && other.low[i] - reach <= high[i])) return false;
    }
    return true;
  }

  static Vec<N> filled(double value) {
    Vec<N> all;
    all.fill(value);
    return all;
  }
};

}  // namespace seamline
