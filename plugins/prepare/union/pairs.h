#pragma once

#include "common/crossing.h"

namespace seamline::uniting {

/// Calls test(f, g, found) for all faces f < g whose boxes come within `reach`, and returns what it has
/// appended to `found`, in the order of f.
template <class Found, class Test>
std::vector<Found> test_near_pairs(const Mesh& mesh, double reach, const Test& test) {
  const BoxTree<3> tree = face_tree(mesh);
  std::vector<std::vector<Found>> blocks(mesh.triangles.size() / block_size + 1);
  parallel_each(mesh.triangles.size(), [&](Index f) {
    const Box<3> box = box_around(corners_of(mesh, f));
    tree.any([&](const Box<3>& other) { return box.meets(other, reach); },
             [&](Index g) {
               if (f < g) test(f, g, blocks[f / block_size]);
               return false;
             });
  });
  std::vector<Found> all;
  for (const std::vector<Found>& block : blocks) all.insert(all.end(), block.begin(), block.end());
  return all;
}

}  // namespace seamline::uniting
