#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/base/ties.hpp>
#include "prepare/mend/steps.h"

namespace seamline {
namespace {

class Doubles {
 public:
  /// If `by_triangles`, each triangle counts as a polygon, and only those that are whole polygons are
  /// dropped.
  Doubles(const Soup& soup, bool by_triangles) : soup_(soup), by_triangles_(by_triangles) {
    for (Index f = 0; f < soup.triangles.size(); ++f) {
      if (by_triangles || starts_polygon(f)) first_.push_back(f);
    }
    first_.push_back(static_cast<Index>(soup.triangles.size()));
    find_sets();
  }

  bool has_both_kinds() const {
    const auto is_triangle = [](Index face, Index next) { return next == face + 1; };
    return first_.size() <= soup_.triangles.size() &&
           std::adjacent_find(first_.begin(), first_.end(), is_triangle) != first_.end();
  }

  /// The first face of each polygon to drop, and the face after its last.
  std::vector<std::array<Index, 2>> surplus() {
    if (sets_.empty()) return {};
    set_of_.assign(soup_.triangles.size(), none);
    for (Index s = 0; s < sets_.size(); ++s) {
      for (const Index p : sets_[s]) std::fill(&set_of_[first_[p]], set_of_.data() + first_[p + 1], s);
    }
    pieces_ = label_pieces(soup_.twin, {});
    has_more_.resize(pieces_.count);
    for (Index f = 0; f < set_of_.size(); ++f)
      has_more_[pieces_.of[f]] = has_more_[pieces_.of[f]] || set_of_[f] == none;
    for (std::vector<Index>& set : sets_) rank(set);

    const std::vector<bool> between_solids = find_shared_walls();
    std::vector<std::array<Index, 2>> faces;
    for (std::size_t s = 0; s < sets_.size(); ++s) {
      const std::vector<Index>& set = sets_[s];
      const bool between_parts =
          belongs(set[0]) && belongs(set[1]) && piece(set[0]) != piece(set[1]) && opposed(set[0], set[1]);
      for (std::size_t i = between_solids[s] || between_parts ? 2 : 1; i < set.size(); ++i) {
        if (may_go(set[i])) faces.push_back({first_[set[i]], first_[set[i] + 1]});
      }
    }
    std::sort(faces.begin(), faces.end());
    return faces;
  }

 private:
  struct Key {
    std::uint64_t hash;  ///< The same for faces at the same set of places.
    Index lowest;
    Index polygon;

    bool operator<(const Key& other) const {
      return std::tie(hash, polygon) < std::tie(other.hash, other.polygon);
    }
  };

  bool starts_polygon(Index face) const {
    return face == 0 || face == soup_.triangles.size() || soup_.polygon(face) != soup_.polygon(face - 1);
  }
  bool may_go(Index polygon) const {
    return !by_triangles_ || (starts_polygon(polygon) && starts_polygon(polygon + 1));
  }

  void find_sets() {
    const std::size_t count = first_.size() - 1;
    std::vector<Key> keys(count);
    parallel_blocks(count, [&](std::size_t begin, std::size_t end) {
      std::vector<Index> places;
      for (auto p = static_cast<Index>(begin); p < end; ++p) {
        places.clear();
        for (Index side = 3 * first_[p]; side < 3 * first_[p + 1]; ++side) places.push_back(soup_.from(side));
        std::sort(places.begin(), places.end());
        places.erase(std::unique(places.begin(), places.end()), places.end());
        keys[p] = {0, places[0], p};
        for (const Index place : places) keys[p].hash = scrambled(keys[p].hash + place + 1);
      }
    });
    const Buckets<Key> by_place = file_by_place(
        soup_, count, [&](std::size_t p) { return keys[p].lowest; }, [&](std::size_t p) { return keys[p]; });
    const std::span<const Key> filed = by_place.all();
    for (std::size_t i = 0, j = 0; i < count; i = j) {
      while (j < count && filed[j].hash == filed[i].hash && filed[j].lowest == filed[i].lowest) ++j;
      if (j - i < 2) continue;
      std::vector<Index>& set = sets_.emplace_back();
      for (std::size_t k = i; k < j; ++k) set.push_back(filed[k].polygon);
    }
  }

  Index piece(Index polygon) const { return pieces_.of[first_[polygon]]; }
  /// Whether the file joins it to faces that are not doubled.
  bool belongs(Index polygon) const { return has_more_[piece(polygon)]; }
  bool opposed(Index a, Index b) const {
    return dot(soup_.mesh().normal(first_[a]), soup_.mesh().normal(first_[b])) < 0;
  }

  /// Puts first the copy to keep, and second the one that could be another part's.
  void rank(std::vector<Index>& set) const {
    std::stable_partition(set.begin(), set.end(), [&](Index p) { return belongs(p); });
    std::stable_partition(set.begin(), set.end(), [&](Index p) { return !may_go(p); });
    std::stable_partition(set.begin() + 1, set.end(), [&](Index p) { return opposed(p, set[0]); });
  }

  /// The outline sides, at doubled places, of all faces but third and later copies.
  std::vector<Index> sides_near_doubles() const {
    std::vector<bool> touched(soup_.place.size());
    std::vector<bool> extra(soup_.triangles.size());
    for (const std::vector<Index>& set : sets_) {
      for (Index side = 3 * first_[set[0]]; side < 3 * first_[set[0] + 1]; ++side)
        touched[soup_.from(side)] = true;
      for (std::size_t i = 2; i < set.size(); ++i)
        std::fill(extra.begin() + first_[set[i]], extra.begin() + first_[set[i] + 1], true);
    }
    return parallel_select<Index>(soup_.twin.size(), [&](Index side) {
      return !extra[side / 3] && touched[soup_.from(side)] && touched[soup_.to(side)];
    });
  }

  /// Per set: whether both copies are needed. Solids have an even number of faces at every edge, so a wall
  /// that two of them share is a region of doubles whose loss would make such a number odd.
  std::vector<bool> find_shared_walls() const {
    const EdgeGroups edges(soup_, sides_near_doubles());
    DisjointSets regions(sets_.size());
    std::vector<Index> needed;
    std::vector<Index> needless;
    for (std::size_t e = 0; e < edges.size(); ++e) {
      Index set = none;
      std::size_t doubled = 0;
      std::size_t all = 0;
      for (const Index side : edges[e]) {
        if (is_diagonal(side, edges[e])) continue;
        ++all;
        if (set_of_[side / 3] == none) continue;
        if (doubled++ > 0) regions.join(set, set_of_[side / 3]);
        set = set_of_[side / 3];
      }
      if (set == none) continue;
      const std::size_t left = all - doubled / 2;
      if (all % 2 == 1 || left == 1) needless.push_back(set);
      if (all > doubled && left % 2 == 1) needed.push_back(set);
    }
    std::vector<bool> kept(sets_.size());
    for (const Index set : needed) kept[regions.find(set)] = true;
    for (const Index set : needless) kept[regions.find(set)] = false;
    for (Index set = 0; set < sets_.size(); ++set) kept[set] = kept[regions.find(set)];
    return kept;
  }

  /// `edge` is ascending, so the sides of one polygon stand together.
  bool is_diagonal(Index side, std::span<const Index> edge) const {
    const auto at = std::lower_bound(edge.begin(), edge.end(), side);
    const auto is_kin = [&](Index other) { return soup_.polygon(other / 3) == soup_.polygon(side / 3); };
    return (at != edge.begin() && is_kin(at[-1])) || (at + 1 != edge.end() && is_kin(at[1]));
  }

  const Soup& soup_;
  bool by_triangles_;
  std::vector<Index> first_;              ///< Per polygon: its first face.
  std::vector<std::vector<Index>> sets_;  ///< Polygons on the same places.
  std::vector<Index> set_of_;             ///< Per face.
  DisjointSets::Labels pieces_;
  std::vector<bool> has_more_;  ///< Per piece.
};

void drop(const std::vector<std::array<Index, 2>>& polygons, Soup& soup, Mends& mends) {
  std::vector<std::uint8_t> marked(soup.triangles.size());
  for (const std::array<Index, 2>& faces : polygons) {
    mends.doubled_faces.add([&] { return soup.face_spot(faces[0]); });
    for (Index f = faces[0]; f < faces[1]; ++f) {
      marked[f] = 1;
      mends.doubled_share += soup.mesh().area(f) / soup.area;
    }
  }
  soup.drop(marked);
}

}  // namespace

void drop_doubles(Soup& soup, Mends& mends) {
  Doubles polygons(soup, false);
  const bool mixed = polygons.has_both_kinds();
  drop(polygons.surplus(), soup, mends);
  if (mixed) drop(Doubles(soup, true).surplus(), soup, mends);
}

}  // namespace seamline
