#include "io/scene/assimp.h"

#include <assimp/importerdesc.h>
#include <assimp/scene.h>

#include <assimp/DefaultLogger.hpp>
#include <assimp/Importer.hpp>

#include <seamline/geometry/base/text.hpp>
#include "io/import/tiling.h"
#include "io/scene/resource_limit.h"

namespace seamline {
namespace {

/// Without addresses, and without places in a file that the user does not have.
std::string cleaned(std::string message) {
  constexpr std::size_t longest = 200;
  for (const char* start : {"(offset", "(line", "(TOK_"}) {
    if (const std::size_t at = message.find(start); at != std::string::npos)
      message.erase(at, message.find(')', at) - at + 1);
  }
  std::vector<std::string> words = split(message.substr(0, longest));
  std::erase_if(words, [](const std::string& word) {
    return word.find("0x") != std::string::npos || word.find("$$$") != std::string::npos ||
           std::any_of(word.begin(), word.end(), [](char c) { return c < ' ' || c > '~'; });
  });
  return join(words, " ");
}

/// While it lives, it collects the errors that Assimp only logs.
class Log : public Assimp::LogStream {
 public:
  explicit Log(std::vector<std::string>& errors) : errors_(errors) {
    Assimp::DefaultLogger::create("", Assimp::Logger::NORMAL, 0)->attachStream(this, Assimp::Logger::Err);
  }

  ~Log() override {
    Assimp::DefaultLogger::get()->detachStream(this, Assimp::Logger::Err);
    Assimp::DefaultLogger::kill();
  }

  void write(const char* message) override {
    const std::string_view text = message;
    // A face without a material is no fault.
    if (text.starts_with("Skipping") || text.find("setting default material") != std::string_view::npos)
      return;
    errors_.push_back(cleaned(std::string(text.substr(text.find(':') + 1))));
  }

 private:
  std::vector<std::string>& errors_;
};

void keep_only(Assimp::Importer& importer, const char* extension) {
  for (std::size_t i = importer.GetImporterCount(); i-- > 0;) {
    const aiImporterDesc& info = *importer.GetImporterInfo(i);
    const std::vector<std::string> own = split(info.mFileExtensions);
    if (std::find(own.begin(), own.end(), extension) == own.end())
      importer.UnregisterLoader(importer.GetImporter(i));
  }
}

/// The angle is taken as Maya means it: in degrees, about the middle of the image.
Transform transform_of(const aiUVTransform& t) {
  const Vec3 centre{0.5, 0.5, 0};
  return translation(Vec3{t.mTranslation.x, t.mTranslation.y, 0} + centre) *
         rotation({0, 0, 1}, t.mRotation * degree) * translation(-1 * centre) *
         scaling({t.mScaling.x, t.mScaling.y, 1});
}

/// Returns the row of the first, or `none`.
Index add_normals(const aiMesh& mesh, PolygonMesh& shape) {
  if (mesh.mNormals == nullptr) return none;
  shape.normal_rows.resize(shape.corners.size(), none);
  for (const aiVector3D& normal : std::span(mesh.mNormals, mesh.mNumVertices))
    shape.normals.push_back({normal.x, normal.y, normal.z});
  return static_cast<Index>(shape.normals.size() - mesh.mNumVertices);
}

}  // namespace

AssimpScene::AssimpScene(const std::string& file, const char* extension, std::size_t content, Scene& scene,
                         const std::string& path)
    : importer_(std::make_unique<Assimp::Importer>()), scene_(scene), path_(path) {
  keep_only(*importer_, extension);
  importer_->SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  importer_->SetPropertyBool(AI_CONFIG_IMPORT_FBX_READ_ANIMATIONS, false);
  {
    const Log log(errors_);
    const ResourceLimit limit(content);
    result_ = importer_->ReadFileFromMemory(file.data(), file.size(), 0, extension);
  }
  if (result_ == nullptr) {
    const std::string why = cleaned(importer_->GetErrorString());
    if (why.find("bad_alloc") != std::string::npos) throw std::bad_alloc();
    throw Refused(fmt::format("{}: it is damaged: {}", path, why));
  }
  for (const std::string& error : errors_)
    scene.warn(path + ": some colours or textures may be left out: " + error);
  std::vector<const aiNode*> nodes{result_->mRootNode};
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const aiNode& node = *nodes[i];
    nodes.insert(nodes.end(), node.mChildren, node.mChildren + node.mNumChildren);
    for (const unsigned mesh : std::span(node.mMeshes, node.mNumMeshes))
      parts_.emplace(node.mName.C_Str(), result_->mMeshes[mesh]);
  }
}

AssimpScene::~AssimpScene() = default;

std::vector<const aiMesh*> AssimpScene::meshes(std::size_t part, std::size_t faces,
                                               const std::string& place) const {
  std::vector<const aiMesh*> all;
  std::size_t found = 0;
  for (auto [entry, end] = parts_.equal_range(std::to_string(part)); entry != end; ++entry) {
    all.push_back(entry->second);
    found += entry->second->mNumFaces;
  }
  if (found != faces) {
    throw Refused(fmt::format("{} has {}, but {} could be read{}", place, counted(faces, "face"), found,
                              errors_.empty() ? "" : ": " + errors_[0]));
  }
  return all;
}

std::string AssimpScene::material_name(const aiMesh& mesh) const {
  const bool has_one = mesh.mMaterialIndex < result_->mNumMaterials;
  return has_one ? result_->mMaterials[mesh.mMaterialIndex]->GetName().C_Str() : "";
}

Look AssimpScene::look(const aiMesh& mesh, const std::function<Index(const std::string&)>& find_image) {
  const auto [known, fresh] = looks_.try_emplace(mesh.mMaterialIndex);
  Look& look = known->second;
  if (!fresh || mesh.mMaterialIndex >= result_->mNumMaterials) return look;
  const aiMaterial& source = *result_->mMaterials[mesh.mMaterialIndex];
  Material material{material_name(mesh)};

  aiColor4D colour(1, 1, 1, 1);
  float opacity = 1;
  if (source.Get(AI_MATKEY_BASE_COLOR, colour) != AI_SUCCESS) source.Get(AI_MATKEY_COLOR_DIFFUSE, colour);
  source.Get(AI_MATKEY_OPACITY, opacity);
  // Exporters disagree about which end of the scale is opaque, and nobody means a wholly invisible surface.
  material.colour = {colour.r, colour.g, colour.b, opacity > 0 ? opacity : 1};

  const aiTextureType type =
      source.GetTextureCount(aiTextureType_BASE_COLOR) > 0 ? aiTextureType_BASE_COLOR : aiTextureType_DIFFUSE;
  if (aiString name; source.Get(AI_MATKEY_TEXTURE(type, 0), name) == AI_SUCCESS) {
    if (const aiTexture* image = result_->GetEmbeddedTexture(name.C_Str());
        image != nullptr && image->mWidth > 0) {
      const auto [index, unseen] = embedded_.try_emplace(image);
      if (unseen) {
        index->second = scene_.add_image({reinterpret_cast<const char*>(image->pcData), image->mWidth},
                                         fmt::format("{}: the image {}", path_, in_quotes(name.C_Str())));
      }
      material.image = index->second;
    } else {
      material.image = find_image(name.C_Str());
    }
    // In FBX and COLLADA an image takes the place of the colour.
    if (material.image != none) material.colour = {1, 1, 1, material.colour[3]};
    if (source.GetTextureCount(type) > 1)
      scene_.warn(fmt::format("{}: the material {} keeps only the first of its layers", path_,
                              in_quotes(material.name)));
    int set = 0;
    source.Get(AI_MATKEY_UVWSRC(type, 0), set);
    look.uv_set = static_cast<unsigned>(set);
    aiUVTransform uv;
    source.Get(AI_MATKEY_UVTRANSFORM(type, 0), uv);
    look.uv = transform_of(uv);
    if (uv.mRotation != 0 || uv.mScaling != aiVector2D(1, 1))
      scene_.warn(fmt::format(
          "{}: the image of {} is turned or scaled, which programs do in different ways; check it", path_,
          in_quotes(material.name)));
    int across = aiTextureMapMode_Wrap;
    int up = aiTextureMapMode_Wrap;
    source.Get(AI_MATKEY_MAPPINGMODE_U(type, 0), across);
    source.Get(AI_MATKEY_MAPPINGMODE_V(type, 0), up);
    look.repeats = material.image == none || (across == aiTextureMapMode_Wrap && up == aiTextureMapMode_Wrap);
  }
  look.material = scene_.add_material(std::move(material));
  return look;
}

void AssimpScene::add_faces(const aiMesh& mesh, Index first, const Look& look, PolygonMesh& shape) {
  const auto vertex = [&](unsigned v) {
    double number = -1;
    if (v < mesh.mNumVertices)
      number =
          first != none ? first + v : double{mesh.mVertices[v].x} + 0x10000 * double{mesh.mVertices[v].y};
    if (!(number >= 0 && number < static_cast<double>(shape.positions.size())))
      throw Refused(path_ + ": a face has a vertex that is not there");
    return static_cast<Index>(number);
  };
  const aiVector3D* uv = mesh.mTextureCoords[mesh.HasTextureCoords(look.uv_set) ? look.uv_set : 0];
  if (mesh.GetNumUVChannels() > 1) {
    scene_.warn(fmt::format("{}: of several sets of texture coordinates, set {} is kept", path_,
                            mesh.HasTextureCoords(look.uv_set) ? look.uv_set + 1 : 1));
  }
  const aiColor4D* colours = mesh.mColors[0];
  if (uv != nullptr) shape.uv.resize(shape.corners.size());
  if (colours != nullptr) shape.colours.resize(shape.corners.size(), white);
  if (look.material != none) shape.face_materials.resize(shape.ends.size(), none);
  const Index first_normal = add_normals(mesh, shape);
  bool points = false;
  bool wild = false;
  bool outside = false;
  for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
    points |= face.mNumIndices < 2;
    if (face.mNumIndices == 2) shape.lines.push_back({vertex(face.mIndices[0]), vertex(face.mIndices[1])});
    if (face.mNumIndices < 3) continue;
    for (const unsigned v : std::span(face.mIndices, face.mNumIndices)) {
      shape.corners.push_back(vertex(v));
      if (first_normal != none) shape.normal_rows.push_back(first_normal + v);
      if (uv != nullptr) {
        const Vec3 at = look.uv({uv[v].x, uv[v].y, 0});
        const bool finite = norm(at) <= max_coordinate;
        wild |= !finite;
        outside |= is_beyond_image(at[0]) || is_beyond_image(at[1]);
        shape.uv.push_back(finite ? Vec2{at[0], at[1]} : Vec2{});
      }
      if (colours != nullptr) {
        const Colour colour{colours[v].r, colours[v].g, colours[v].b, look.opaque ? 1 : colours[v].a};
        shape.colours.push_back(look.linear ? srgb_from_linear(colour) : clamped(colour));
      }
    }
    shape.close_polygon();
    if (look.material != none) shape.face_materials.push_back(look.material);
  }
  if (points) scene_.warn(path_ + ": left out faces with fewer than two corners");
  if (wild) scene_.warn(path_ + ": texture coordinates that are not finite were set to 0");
  if (outside && !look.repeats) scene_.warn(tiling_warning(path_));
}

}  // namespace seamline
