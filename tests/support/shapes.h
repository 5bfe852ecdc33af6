// Meshes for tests and benchmarks. All face outwards, or up.
#pragma once

#include <functional>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline::shapes {

struct Model {
  std::vector<Vec3> positions;
  std::vector<Triangle> triangles;
  mutable std::vector<Index> twin;

  /// Valid until the model changes or is asked again.
  Mesh mesh() const;
  std::string obj() const;
};

using Surface = std::function<Vec3(double, double)>;

/// The unit square in cells, mapped by `at`. Vertex (i, j) has the index j * (columns + 1) + i.
/// Cells for which keep(i, j) is false are left out.
Model sheet(int columns, int rows, const Surface& at, const std::function<bool(int, int)>& keep = {});
Model flat_sheet(int columns, int rows);
/// Curved, and without symmetry.
Model hills(int cells);
/// A cap of the unit sphere, with the pole first and 6r vertices on ring r.
Model cap(int rings, double polar_angle);
Model half_octahedron();
/// Open at both ends, with the radius profile(height) for heights from 0 to 1.
Model tube(int around, int along, double height, const std::function<double(double)>& profile);
Model torus(int around, int across);
Model cube();
/// The unit sphere, from a cube with `cells` squared on each side.
Model sphere(int cells);
/// A sphere with six limbs.
Model urchin(int cells);
/// A slab with this many holes through it.
Model pretzel(int genus);

/// Fuses vertices at the same place.
Model welded(const Model& model);
Model joined(Model a, const Model& b, const Vec3& offset);
Model without_faces(Model model, const std::function<bool(const Vec3& centre)>& drop);
/// Turned, scaled, moved, and with vertices, faces and corners in another order.
Model disguised(const Model& model, unsigned seed, double scale);
/// Each coordinate moves by up to `amount`.
Model shaken(Model model, unsigned seed, const Vec3& amount);

}  // namespace seamline::shapes
