#include "io/scene/gltf/draco.h"

#include <draco/compression/decode.h>

#include <seamline/types.hpp>

#include "io/scene/resource_limit.h"

namespace seamline {

DracoMesh::DracoMesh(std::string_view bytes, std::string place) : place_(std::move(place)) {
  constexpr std::size_t usual_ratio = 20;
  const ResourceLimit limit(usual_ratio * bytes.size());
  draco::DecoderBuffer buffer;
  buffer.Init(bytes.data(), bytes.size());
  auto result = draco::Decoder().DecodeMeshFromBuffer(&buffer);
  if (!result.ok()) throw Refused(place_ + " has damaged Draco data");
  mesh_ = std::move(result).value();
}

DracoMesh::~DracoMesh() = default;

std::size_t DracoMesh::vertices() const { return mesh_->num_points(); }

std::vector<double> DracoMesh::indices() const {
  std::vector<double> all;
  for (draco::FaceIndex face(0); face < mesh_->num_faces(); ++face) {
    for (const draco::PointIndex& corner : mesh_->face(face)) all.push_back(corner.value());
  }
  return all;
}

std::vector<double> DracoMesh::attribute(std::size_t id, std::size_t columns) const {
  const int index = mesh_->GetAttributeIdByUniqueId(static_cast<std::uint32_t>(id));
  draco::PointAttribute* source = index >= 0 ? mesh_->attribute(index) : nullptr;
  bool good = source != nullptr && static_cast<std::size_t>(source->num_components()) == columns;
  if (good) source->set_normalized(false);
  std::vector<double> all(vertices() * columns);
  for (draco::PointIndex v(0); good && v < mesh_->num_points(); ++v) {
    good = source->mapped_index(v).value() < source->size() &&
           source->ConvertValue(source->mapped_index(v), &all[v.value() * columns]);
  }
  if (!good) throw Refused(place_ + " has Draco data that does not match its accessors");
  return all;
}

}  // namespace seamline
