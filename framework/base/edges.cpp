#include <seamline/geometry/base/edges.hpp>

#include <algorithm>

#include <seamline/geometry/base/buckets.hpp>
#include <seamline/geometry/base/parallel.hpp>

namespace seamline {

std::vector<Index> find_twins(std::span<const Triangle> triangles, std::size_t vertex_count) {
  // File each side under its lower end, with its higher end in the upper bits.
  Buckets<std::uint64_t> buckets(vertex_count, [&](const auto& expect) {
    for (const Triangle& t : triangles) {
      for (int k = 0; k < 3; ++k) expect(std::min(t[k], t[(k + 1) % 3]));
    }
  });
  Index side = 0;
  for (const Triangle& t : triangles) {
    for (int k = 0; k < 3; ++k, ++side) {
      const Index from = t[k];
      const Index to = t[(k + 1) % 3];
      buckets.add(std::min(from, to), std::uint64_t{std::max(from, to)} << 32 | side << 1 | Index{from < to});
    }
  }

  std::vector<Index> twin(3 * triangles.size(), none);
  parallel_each(vertex_count, [&](std::size_t v) {
    const std::span<std::uint64_t> filed = buckets[v];
    std::sort(filed.begin(), filed.end());
    for (std::size_t i = 0, j = 0; i < filed.size(); i = j) {
      while (j < filed.size() && filed[j] >> 32 == filed[i] >> 32) ++j;
      if (j - i != 2 || ((filed[i] ^ filed[i + 1]) & 1) == 0) continue;
      const Index a = static_cast<Index>(filed[i]) >> 1;
      const Index b = static_cast<Index>(filed[i + 1]) >> 1;
      twin[a] = b;
      twin[b] = a;
    }
  });
  return twin;
}

std::array<Index, 4> flip_edge(std::span<Triangle> triangles, std::span<Index> twin, Index side) {
  const Index f = side / 3;
  const Index g = twin[side] / 3;
  const std::array<Index, 4> before = rim_of(side, twin[side]);
  const std::array<Index, 4> after{3 * f, 3 * f + 1, 3 * g, 3 * g + 1};
  std::array<Index, 4> corners{};
  std::array<Index, 4> outer{};
  for (int k = 0; k < 4; ++k) {
    corners[k] = tail(triangles, before[k]);
    const auto* inner =
        std::find(before.begin(), before.end(), twin[before[k]]);  // The two may meet there too.
    outer[k] = inner != before.end() ? after[inner - before.begin()] : twin[before[k]];
  }
  triangles[f] = {corners[0], corners[1], corners[2]};
  triangles[g] = {corners[2], corners[3], corners[0]};
  for (int k = 0; k < 4; ++k) {
    twin[after[k]] = outer[k];
    if (outer[k] != none) twin[outer[k]] = after[k];
  }
  twin[3 * f + 2] = 3 * g + 2;
  twin[3 * g + 2] = 3 * f + 2;
  return after;
}

DisjointSets::Labels label_pieces(std::span<const Index> twin, std::span<const std::uint8_t> seam) {
  DisjointSets faces(twin.size() / 3);
  for (Index side = 0; side < twin.size(); ++side) {
    if (twin[side] < side && (seam.empty() || seam[side] == 0)) faces.join(side / 3, twin[side] / 3);
  }
  return std::move(faces).labels();
}

}  // namespace seamline
