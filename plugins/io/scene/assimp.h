// Faces and materials, through Assimp.
//
// Assimp rounds to floats, trusts its input, and passes over much that it does not understand. So each
// format's reader keeps the nodes and checks the meshes, and gives Assimp a file of the same format that has
// only "parts": nodes with meshes, named by their numbers. Where the positions are doubles, that file has the
// number of each vertex in their place.
#pragma once

#include <functional>
#include <map>
#include <memory>

#include "io/scene/scene.h"

struct aiMesh;
struct aiScene;
namespace Assimp {  // NOLINT(readability-identifier-naming)
class Importer;
}

namespace seamline {

/// Coordinates that stand for a vertex's number, and that floats hold exactly.
inline Triangle numbered_position(Index vertex) { return {vertex & 0xFFFF, vertex >> 16, 0}; }

/// How the faces of one of Assimp's meshes are painted.
struct Look {
  Index material = none;
  unsigned uv_set = 0;
  Transform uv;         ///< From Assimp's texture coordinates to the image's.
  bool repeats = true;  ///< False if the image is clamped or mirrored.
  bool linear = false;  ///< Of the vertex colours.
  bool opaque = false;  ///< Likewise.
};

class AssimpScene {
 public:
  /// `extension` picks the only importer that may run. The process ends if that takes more time than is right
  /// for `content` bytes, which count compressed data as unpacked.
  AssimpScene(const std::string& file, const char* extension, std::size_t content, Scene& scene,
              const std::string& path);
  ~AssimpScene();

  /// Refuses, starting with `place`, unless they have so many faces in all. Line segments count as faces.
  std::vector<const aiMesh*> meshes(std::size_t part, std::size_t faces, const std::string& place) const;

  std::string material_name(const aiMesh& mesh) const;
  /// Adds the mesh's material to the scene, once. `find_image` gets the name of an image that is not
  /// embedded. Assimp makes one up for a mesh without any, so ask only if the file has given it one.
  Look look(const aiMesh& mesh, const std::function<Index(const std::string&)>& find_image);

  /// The mesh's vertices are those of `shape` from `first` on or, with `none`, those that its positions
  /// number.
  void add_faces(const aiMesh& mesh, Index first, const Look& look, PolygonMesh& shape);

 private:
  std::unique_ptr<Assimp::Importer> importer_;
  const aiScene* result_ = nullptr;
  Scene& scene_;
  const std::string& path_;
  std::vector<std::string> errors_;
  std::multimap<std::string, const aiMesh*> parts_;
  std::map<unsigned, Look> looks_;
  std::map<const void*, Index> embedded_;
};

}  // namespace seamline
