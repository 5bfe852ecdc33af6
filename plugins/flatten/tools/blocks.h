// 2 x 2 matrices, and the loop over them in which a factorization spends its time.
#pragma once

#include <bit>
#include <span>

#include <seamline/geometry/vec.hpp>

namespace seamline {

/// 2 x 2, by columns.
using Block = Vec<4>;

inline Block outer(const Vec2& a, const Vec2& b) {
  return {a[0] * b[0], a[1] * b[0], a[0] * b[1], a[1] * b[1]};
}
inline Block transposed(const Block& m) { return {m[0], m[2], m[1], m[3]}; }
inline double transposed(double m) { return m; }

using Pair = double __attribute__((vector_size(16)));

/// A Block in two vector registers. Left to itself, the compiler takes over twice as long.
struct Columns {
  Pair first;
  Pair second;
};

inline double packed(double m) { return m; }
inline Pair packed(const Vec2& v) { return std::bit_cast<Pair>(v); }
inline Columns packed(const Block& m) { return {Pair{m[0], m[1]}, Pair{m[2], m[3]}}; }
inline double unpacked(double m) { return m; }
inline Vec2 unpacked(Pair v) { return std::bit_cast<Vec2>(v); }
inline Block unpacked(const Columns& m) { return {m.first[0], m.first[1], m.second[0], m.second[1]}; }

inline double times(double a, double b) { return a * b; }
inline Pair times(double m, Pair v) { return m * v; }
inline Pair times(const Columns& m, Pair v) { return m.first * v[0] + m.second * v[1]; }
inline Columns times(const Columns& m, const Columns& n) { return {times(m, n.first), times(m, n.second)}; }

inline void subtract(double& from, double m) { from -= m; }
inline void subtract(Columns& from, const Columns& m) {
  from = {from.first - m.first, from.second - m.second};
}

/// Columns of a factor that have entries in the same rows, each with a multiplier.
template <class Entry>
struct Bundle {
  using Packed = decltype(packed(Entry{}));
  static constexpr int widest = 4;

  std::span<const int> rows;
  int width = 0;
  std::array<const Entry*, widest> columns;
  std::array<Packed, widest> multipliers;
};

/// Calls body with the bundle's width as a constant, so that loops over it unroll.
template <class Entry, class Body>
void with_width(const Bundle<Entry>& bundle, const Body& body) {
  static_assert(Bundle<Entry>::widest == 4);
  switch (bundle.width) {
    case 1:
      return body(std::integral_constant<int, 1>());
    case 2:
      return body(std::integral_constant<int, 2>());
    case 3:
      return body(std::integral_constant<int, 3>());
    default:
      return body(std::integral_constant<int, 4>());
  }
}

/// Takes each column times its multiplier from those rows of `work`.
template <class Entry>
void subtract_portably(typename Bundle<Entry>::Packed* work, const Bundle<Entry>& bundle) {
  with_width(bundle, [work, own = bundle](auto width) {
    for (std::size_t q = 0; q < own.rows.size(); ++q) {
      auto sum = work[own.rows[q]];
      for (int i = 0; i < width; ++i) subtract(sum, times(packed(own.columns[i][q]), own.multipliers[i]));
      work[own.rows[q]] = sum;
    }
  });
}

/// The same to the last bit, in wider registers if this processor has them.
void subtract(Columns* work, const Bundle<Block>& bundle);
inline void subtract(double* work, const Bundle<double>& bundle) { subtract_portably(work, bundle); }

}  // namespace seamline
