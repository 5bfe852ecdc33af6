#include "io/scene/formats.h"

#include <seamline/geometry/base/text.hpp>
#include "base/files.h"
#include "io/scene/xml.h"
#include "io/scene/zip.h"

namespace seamline {
namespace {

/// The entry that the archive names as its model, or nothing.
std::string declared_entry(const Zip& archive) {
  const auto parse = [&](const char* name) {
    return XmlFile(decode_xml(archive.read(name), archive.place(name)), archive.place(name));
  };
  if (archive.has("_rels/.rels")) {
    const XmlFile relations = parse("_rels/.rels");
    for (const Xml& relation : relations.root().children("Relationship")) {
      if (relation.attribute("Type").ends_with("/3dmodel")) return std::string(relation.attribute("Target"));
    }
  }
  if (!archive.has("manifest.xml")) return "";
  const XmlFile manifest = parse("manifest.xml");
  const std::string uri = manifest.root().name() == "dae_root" ? manifest.root().text() : "";
  return uri.substr(0, uri.find('#'));
}

void read_archive(const Zip& archive, Scene& scene) {
  const std::string& path = scene.path;
  const auto is_collada = [](const std::string& name) { return lower_case(name).ends_with(".dae"); };
  std::string entry = declared_entry(archive);
  if (entry.empty() && archive.has("3D/3dmodel.model")) entry = "3D/3dmodel.model";
  if (entry.empty()) {
    std::vector<std::string> found;
    for (const std::string& name : archive.names()) {
      if (is_collada(name) && !name.starts_with("__MACOSX/")) found.push_back(name);
    }
    if (found.empty())
      throw Refused(path + ": this zip archive is neither 3MF nor zipped COLLADA; unpack it");
    if (found.size() > 1)
      throw Refused(fmt::format("{}: this zip archive has {} COLLADA files; unpack it", path, found.size()));
    entry = found[0];
  }
  if (!is_collada(entry)) return read_3mf(archive, entry, scene);
  read_collada(decode_xml(archive.read(entry), archive.place(entry)), scene, &archive, entry);
}

void read_any(std::string bytes, Scene& scene) {
  const std::string& path = scene.path;
  if (bytes.empty()) throw Refused(path + ": the file is empty");
  if (bytes.starts_with("glTF")) return read_gltf(bytes, scene);
  if (bytes.starts_with(fbx_signature)) return read_fbx(bytes, scene);
  if (bytes.starts_with("PK")) return read_archive(Zip(std::move(bytes), path), scene);
  std::string text = decode_xml(std::move(bytes), path);
  const std::string_view content = trimmed(text);
  if (content.starts_with('{')) return read_gltf(text, scene);
  if (content.starts_with('<')) return read_collada(text, scene);
  if (content.starts_with("; FBX") || content.find("FBXHeaderExtension") != std::string_view::npos)
    return read_fbx(text, scene);
  throw Refused(path + ": this is not glTF, GLB, FBX, COLLADA or 3MF");
}

}  // namespace

PolygonMesh read_scene(const std::string& path, bool verbatim) {
  Scene scene{path, verbatim};
  read_any(read_file(path), scene);
  PolygonMesh mesh = assemble(scene);
  // Binary FBX may have its names in any code page.
  const auto to_utf8 = [&](std::string& text) {
    text = decode_text(" " + text.substr(0, text.find('\0')), path, "LATIN1").substr(1);
  };
  for (std::string& name : mesh.groups) to_utf8(name);
  for (NamedObject& object : mesh.objects) to_utf8(object.name);
  for (Material& material : mesh.materials) to_utf8(material.name);
  return mesh;
}

}  // namespace seamline
