// Any bytes are refused, or give a mesh that mending turns into a manifold.
#include "fuzz/scratch.h"
#include "io/mesh/formats.h"
#include "prepare/mend/mend.h"
#include "support/soundness.h"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace seamline;
  static const Scratch scratch;
  const std::string bytes(data, data + size);
  if (bytes.find("mtllib") != std::string::npos) scratch.write("m.mtl", bytes);  // It is its own library.
  constexpr std::array<const char*, 4> names{"m.obj", "m.stl", "m.ply", "m.off"};
  try {
    const std::optional<PolygonMesh> read = parse_mesh(bytes, scratch.path(names[size % names.size()]));
    if (!read) return 0;
    if (!is_sound(*read)) std::abort();
    Triangulated split = triangulate(*read, "m");
    const std::vector<Triangle> triangles = vertices_of(split, *read);
    const std::vector<Index> twin = find_twins(triangles, read->positions.size());
    const Mended mended = mend({read->positions, triangles, twin, {}}, split.polygons);
    if (!(mended.changed ? is_oriented_manifold(mended.positions, mended.triangles)
                         : is_oriented_manifold(read->positions, triangles)))
      std::abort();
  } catch (const Refused&) {
    return 0;
  }
  return 0;
}
