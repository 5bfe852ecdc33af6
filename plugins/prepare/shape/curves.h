#pragma once

#include <seamline/surface.hpp>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline::shape {

struct Curved {
  Remesh mesh;
  std::vector<Index> parts;  ///< Per new face.
};

/// Smooths the borders between the parts, and splits the faces along them. The shape stays exactly as it is.
/// A border moves by less than an edge, and stays where it runs in a sharp crease or meets another.
Curved along_curves(const Mesh& mesh, std::span<const Index> parts);

}  // namespace seamline::shape
