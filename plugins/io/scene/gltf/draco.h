// Meshes that are compressed with Draco.
#pragma once

#include <memory>
#include <string>
#include <vector>

namespace draco {
class Mesh;
}

namespace seamline {

/// Faults are thrown as Refused, starting with `place`.
class DracoMesh {
 public:
  DracoMesh(std::string_view bytes, std::string place);
  ~DracoMesh();

  std::size_t vertices() const;
  /// Three for each triangle.
  std::vector<double> indices() const;
  /// Row after row. Integers are not scaled.
  std::vector<double> attribute(std::size_t id, std::size_t columns) const;

 private:
  std::unique_ptr<draco::Mesh> mesh_;
  std::string place_;
};

}  // namespace seamline
