#include "cut/darts/paths.h"

#include <queue>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/base/ties.hpp>

namespace seamline {
namespace {

using Entry = std::pair<double, Index>;
using NearestFirst = std::priority_queue<Entry, std::vector<Entry>, std::greater<>>;

}  // namespace

CuttingPaths::CuttingPaths(const Mesh& mesh, std::span<const std::uint8_t> seam)
    : twin_(mesh.twin.begin(), mesh.twin.end()), seam_(seam.begin(), seam.end()) {
  seam_.resize(twin_.size());
  surface_.triangles.resize(mesh.triangles.size());
  surface_.lengths.resize(mesh.triangles.size());
  for (const Chart& chart : split_into_charts(mesh, seam)) {
    const Index first = parts_.emplace_back(mesh_vertices_.size());
    const Intrinsic part = intrinsic_of(chart, mesh);
    for (std::size_t f = 0; f < chart.faces.size(); ++f) {
      const Triangle& t = chart.triangles[f];
      surface_.triangles[chart.faces[f]] = {first + t[0], first + t[1], first + t[2]};
      surface_.lengths[chart.faces[f]] = part.lengths[f];
    }
    mesh_vertices_.insert(mesh_vertices_.end(), chart.vertices.begin(), chart.vertices.end());
  }
  const Index count = surface_.vertex_count = parts_.emplace_back(mesh_vertices_.size());

  // Edges on the boundary lead nowhere new, so each step is a side that has a twin.
  distance_.assign(count, infinity);
  way_.assign(count, none);
  steps_ = {count, [&](const auto& expect) {
              for (Index side = 0; side < twin_.size(); ++side) {
                if (seam_[side] != 0) twin_[side] = none;
                const Index from = tail(surface_.triangles, side);
                twin_[side] == none ? joined_.push_back(from) : expect(from);
              }
            }};
  for (Index side = 0; side < twin_.size(); ++side) {
    if (twin_[side] == none) continue;
    steps_.add(tail(surface_.triangles, side),
               {head(surface_.triangles, side), side,
                (1 + tie_break(std::min(side, twin_[side]))) * surface_.length(side)});
  }
  update();
}

template <class Nearer>
void CuttingPaths::update(const Nearer& nearer) {
  NearestFirst queue;
  for (const Index v : joined_) {
    if (is_inner(v)) queue.emplace(distance_[v] = 0, v);
    way_[v] = none;
  }
  joined_.clear();
  while (!queue.empty()) {
    const auto [reached, from] = queue.top();
    queue.pop();
    if (reached > distance_[from]) continue;
    nearer(from);
    for (const Step& step : steps(from)) {
      if (reached + step.length >= distance_[step.to]) continue;
      queue.emplace(distance_[step.to] = reached + step.length, step.to);
      way_[step.to] = twin_[step.side];
    }
  }
}

void CuttingPaths::update() {
  update([](Index /*vertex*/) {});
}

void CuttingPaths::cut_edge(Index side) {
  const Index other = twin_[side];
  if (other == none) return;
  seam_[side] = seam_[other] = 1;
  twin_[side] = twin_[other] = none;
  joined_.push_back(tail(surface_.triangles, side));
  joined_.push_back(head(surface_.triangles, side));
  ++cut_edges_;
}

void CuttingPaths::mark_path(Index vertex) {
  for (; way_[vertex] != none; vertex = head(surface_.triangles, way_[vertex])) cut_edge(way_[vertex]);
}

void CuttingPaths::cut_from(Index vertex) {
  mark_path(vertex);
  update();
}

void CuttingPaths::cut_nearest_first(std::span<const Index> vertices) {
  NearestFirst queue;
  std::vector<bool> wanted(distance_.size());
  for (const Index v : vertices) {
    wanted[v] = true;
    queue.emplace(distance_[v], v);
  }
  while (!queue.empty()) {
    const Index nearest = queue.top().second;
    queue.pop();
    mark_path(nearest);
    update([&](Index v) {
      if (wanted[v] && is_inner(v)) queue.emplace(distance_[v], v);
    });
  }
}

void CuttingPaths::open_at(Index vertex) {
  const auto shorter = [](const Step& a, const Step& b) { return a.length < b.length; };
  cut_edge(std::ranges::min_element(steps(vertex), shorter)->side);
  update();
}

void CuttingPaths::cut_to_disks() {
  // Faces join across the edges that would make the longest cuts. Each edge that is left over closes a
  // shortest path between two loops, or a shortest way round a handle.
  std::vector<Entry> edges;
  for (const Index side : crossings()) edges.emplace_back(-length_through(side), side);
  std::sort(edges.begin(), edges.end());
  DisjointSets faces(surface_.triangles.size());
  std::vector<Index> left_over;
  for (const auto& [key, side] : edges) {
    if (!faces.join(side / 3, twin_[side] / 3)) left_over.push_back(side);
  }
  cut_through(left_over);
  for (std::size_t part = 0; part + 1 < parts_.size(); ++part) {
    const auto begin = distance_.begin() + parts_[part];
    const auto end = distance_.begin() + parts_[part + 1];
    if (std::count(begin, end, 0.0) < 3) cut_from(std::max_element(begin, end) - distance_.begin());
  }
}

std::vector<Index> CuttingPaths::crossings() const {
  return parallel_select<Index>(twin_.size(), [&](Index side) {
    return twin_[side] != none && twin_[side] > side && way_[tail(surface_.triangles, side)] != side &&
           way_[head(surface_.triangles, side)] != twin_[side];
  });
}

double CuttingPaths::length_through(Index side) const {
  return distance_[tail(surface_.triangles, side)] + (1 + tie_break(side)) * surface_.length(side) +
         distance_[head(surface_.triangles, side)];
}

void CuttingPaths::cut_through(std::span<const Index> sides) {
  for (const Index side : sides) {
    mark_path(tail(surface_.triangles, side));
    mark_path(head(surface_.triangles, side));
    cut_edge(side);
  }
  update();
}

}  // namespace seamline
