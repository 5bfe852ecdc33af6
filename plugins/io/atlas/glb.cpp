#include "io/atlas/glb.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <utility>

#include "common/adapter.h"
#include "io/gltf/glb_file.h"
#include "io/gltf/json.h"
#include "io/import/companions.h"
#include "io/obj/obj_writer.h"

namespace seamline {
namespace {

constexpr double metre = 1000;
/// Each change of group or material starts a primitive, which a viewer draws by itself.
constexpr std::size_t most_changes = 4096;
/// Further from the origin than so many times its size, single precision would change a model's shape.
constexpr double far_away = 100;
/// Sizes beyond this factor from 1 come too near the ends of single precision.
constexpr double most_extreme = 1e20;

Colour linear(Colour colour) {
  for (double& x : std::span(colour).first(3))
    x = x <= 0.04045 ? x / 12.92 : std::pow((x + 0.055) / 1.055, 2.4);
  for (double& x : colour) x = std::clamp(x, 0.0, 1.0);
  return colour;
}

/// glTF counts v from the top.
Vec2 downwards(const Vec2& uv) {
  return {std::clamp(uv[0], -most_extreme, most_extreme), std::clamp(1 - uv[1], -most_extreme, most_extreme)};
}

class GlbWriter {
 public:
  explicit GlbWriter(const Model& model)
      : model_(model),
        original_(model.original()),
        triangles_(original_.triangles()),
        groups_(original_.get(arrays::source_group)),
        materials_(original_.get(arrays::source_material)),
        old_uv_(original_.get(arrays::source_uv)),
        colours_(original_.get(arrays::source_colour)),
        normals_(original_.get(arrays::source_normals)),
        normal_rows_(original_.get(arrays::polygon_normals)),
        unit_(model.unit()),
        rank_(original_.positions().size(), none) {
    const Box<3> box = Mesh{original_.positions(), triangles_, {}, {}}.bounds();
    const double size = norm(box.size());
    if (norm(box.low) > far_away * size) origin_ = box.low;
    if (size / unit_ > most_extreme || unit_ / size > most_extreme) unit_ = size;
  }

  std::vector<std::string> run(const std::function<void(std::string_view)>& put,
                               const std::function<void()>& poll) {
    add_materials();
    const std::vector<Index> faces = face_order();
    std::vector<std::string> of_group;
    for (std::size_t begin = 0, end = 0; begin < faces.size(); begin = end) {
      poll();
      const auto [group, material] = labels(faces[begin]);
      while (end < faces.size() && labels(faces[end]) == labels(faces[begin])) ++end;
      of_group.push_back(primitive(std::span(faces).subspan(begin, end - begin), material));
      if (end == faces.size() || labels(faces[end]).first != group)
        add_node(group, std::exchange(of_group, {}));
    }
    file_.add("scenes", fmt::format(R"("nodes":[{}])", fmt::join(nodes_, ",")));
    file_.finish(put);
    return std::move(warnings_);
  }

 private:
  std::pair<Index, Index> labels(Index face) const {
    return {groups_.empty() ? none : groups_[face], materials_.empty() ? none : materials_[face]};
  }

  std::vector<Index> face_order() {
    std::vector<Index> faces(triangles_.size());
    std::iota(faces.begin(), faces.end(), 0);
    std::set<std::pair<Index, Index>> kinds;
    std::size_t returns = 0;
    for (const Index f : faces) {
      if (f == 0 || labels(f) != labels(f - 1)) returns += kinds.insert(labels(f)).second ? 0 : 1;
    }
    if (returns <= most_changes) return faces;
    warnings_.push_back(fmt::format(
        "the faces return to an earlier group or material {} times, so the GLB file has them sorted",
        returns));
    std::stable_sort(faces.begin(), faces.end(), [&](Index a, Index b) { return labels(a) < labels(b); });
    return faces;
  }

  /// Nothing if glTF cannot hold it.
  std::optional<std::size_t> texture(const std::array<Index, 2>& place, const std::string& material) {
    const auto [known, fresh] = textures_.try_emplace(place);
    if (!fresh || place[0] == place[1]) return known->second;
    const std::string_view bytes(
        reinterpret_cast<const char*>(&original_.get(arrays::source_images)[place[0]]), place[1] - place[0]);
    const std::string_view kind = image_extension(bytes);
    if (kind != "png" && kind != "jpg") {
      warnings_.push_back(fmt::format("left out the image of {}: it is {}, but GLB takes only png and jpg",
                                      in_quotes(material), kind));
      return {};
    }
    const std::size_t image =
        file_.add("images", fmt::format(R"("bufferView":{},"mimeType":"image/{}")", file_.add_view(bytes),
                                        kind == "png" ? "png" : "jpeg"));
    return known->second = file_.add("textures", fmt::format(R"("source":{})", image));
  }

  void add_materials() {
    const std::vector<std::string> names = names_in(original_.get(arrays::material_names));
    const std::vector<std::string> settings = names_in(original_.get(verbatim::gltf));
    const auto colours = original_.get(arrays::material_colour);
    const auto images = original_.get(arrays::material_image);
    for (std::size_t m = 0; m < names.size(); ++m) {
      const Colour colour = colours.empty() ? white : linear(colours[m]);
      std::string members = R"("name":)" + json_text(names[m]) + ",";
      if (m < settings.size() && !settings[m].empty()) {
        members += settings[m];
      } else {
        members += colour[3] < 1 ? R"("alphaMode":"BLEND",)" : "";
        members += R"("pbrMetallicRoughness":{"metallicFactor":0,)";
      }
      const auto own = images.empty() || old_uv_.empty() ? std::nullopt : texture(images[m], names[m]);
      if (own) members += fmt::format(R"("baseColorTexture":{{"index":{},"texCoord":1}},)", *own);
      file_.add("materials", members + fmt::format(R"("baseColorFactor":[{}]}})", fmt::join(colour, ",")));
    }
  }

  Vec3 normal(Index side) const {
    const Index row = normal_rows_.empty() ? none : normal_rows_[model_.corner(side)];
    return row != none ? normals_[row] : Vec3{};
  }

  /// A corner of each vertex to write: the file's vertices in their order, and then the copies that seams and
  /// creases need. Sets `indices`, per corner of the faces.
  std::vector<Index> split_vertices(std::span<const Index> faces, std::vector<Index>& indices) {
    const auto side_of = [&](Index i) { return 3 * faces[i / 3] + i % 3; };
    std::vector<Index> used;
    indices.resize(3 * faces.size());
    for (Index i = 0; i < indices.size(); ++i) {
      const Index v = tail(triangles_, side_of(i));
      if (std::exchange(rank_[v], 0) == none) used.push_back(v);
    }
    std::sort(used.begin(), used.end());
    for (Index i = 0; i < used.size(); ++i) rank_[used[i]] = i;
    for (Index i = 0; i < indices.size(); ++i) indices[i] = rank_[tail(triangles_, side_of(i))];
    for (const Index v : used) rank_[v] = none;

    const SharedPoints points = share_points(used.size(), indices, [&](Index i, Index j) {
      const Index a = side_of(i);
      const Index b = side_of(j);
      return model_.uv()[model_.corner(a)] == model_.uv()[model_.corner(b)] && normal(a) == normal(b) &&
             (old_uv_.empty() || old_uv_[a] == old_uv_[b]) &&
             (colours_.empty() || colours_[a] == colours_[b]);
    });
    std::vector<Index> sides(used.size(), none);
    std::vector<Index> number;
    for (const Index i : points.first_corner) {
      number.push_back(sides[indices[i]] == none ? indices[i] : static_cast<Index>(sides.size()));
      sides.resize(std::max<std::size_t>(sides.size(), number.back() + 1));
      sides[number.back()] = side_of(i);
    }
    for (Index i = 0; i < indices.size(); ++i) indices[i] = number[points.of_corner[i]];
    return sides;
  }

  std::string primitive(std::span<const Index> faces, Index material) {
    std::vector<Index> indices;
    const std::vector<Index> sides = split_vertices(faces, indices);
    std::vector<std::string> attributes;
    const auto add = [&](std::string_view name, const auto& value_at) {
      std::vector<float> numbers;
      for (const Index side : sides) {
        for (const double x : value_at(side)) numbers.push_back(static_cast<float>(x));
      }
      attributes.push_back(
          fmt::format(R"("{}":{})", name,
                      file_.add_attribute(numbers, numbers.size() / sides.size(), name == "POSITION")));
    };
    const auto positions = original_.positions();
    add("POSITION", [&](Index side) {
      const Vec3 p = positions[tail(triangles_, side)] - origin_;
      return Vec3{p[0] / unit_, p[1] / unit_, p[2] / unit_};
    });
    add("TEXCOORD_0", [&](Index side) { return downwards(model_.uv()[model_.corner(side)]); });
    if (!old_uv_.empty()) add("TEXCOORD_1", [&](Index side) { return downwards(old_uv_[side]); });
    if (!colours_.empty()) add("COLOR_0", [&](Index side) { return linear(colours_[side]); });
    if (std::any_of(sides.begin(), sides.end(), [&](Index side) { return norm(normal(side)) > 0; }))
      add("NORMAL", [&](Index side) { return unit_normal(side); });
    return fmt::format(R"({{"attributes":{{{}}},"indices":{}{}}})", join(attributes, ","),
                       file_.add_indices(indices),
                       material != none ? fmt::format(R"(,"material":{})", material) : "");
  }

  /// That of its face where the file gives none.
  Vec3 unit_normal(Index side) const {
    Vec3 own = normal(side);
    if (!std::isnormal(norm(own))) own = Mesh{original_.positions(), triangles_, {}, {}}.normal(side / 3);
    return std::isnormal(norm(own)) ? (1 / norm(own)) * own : Vec3{0, 0, 1};
  }

  /// The vertices keep their numbers, and the node scales them to glTF's metres.
  void add_node(Index group, const std::vector<std::string>& primitives) {
    std::string members = fmt::format(
        R"("mesh":{})", file_.add("meshes", fmt::format(R"("primitives":[{}])", join(primitives, ","))));
    if (group != none) members += R"(,"name":)" + json_text(group_names_[group]);
    if (unit_ != metre) members += fmt::format(R"(,"scale":[{0},{0},{0}])", unit_ / metre);
    if (origin_ != Vec3{})
      members += fmt::format(R"(,"translation":[{}])", fmt::join((1 / metre) * origin_, ","));
    nodes_.push_back(file_.add("nodes", members));
  }

  const Model& model_;
  const Surface& original_;
  std::span<const Triangle> triangles_;
  std::span<const Index> groups_;
  std::span<const Index> materials_;
  std::span<const Vec2> old_uv_;
  std::span<const Colour> colours_;
  std::span<const Vec3> normals_;
  std::span<const Index> normal_rows_;
  std::vector<std::string> group_names_ = names_in(original_.get(arrays::group_names));
  double unit_;
  Vec3 origin_{};
  std::vector<Index> rank_;  ///< Per vertex, within one primitive. Otherwise `none`.
  GlbFile file_;
  std::map<std::array<Index, 2>, std::optional<std::size_t>> textures_;
  std::vector<std::size_t> nodes_;
  std::vector<std::string> warnings_;
};

}  // namespace

std::vector<std::string> write_glb(const Model& model, const std::function<void(std::string_view)>& put,
                                   const std::function<void()>& poll) {
  return GlbWriter(model).run(put, poll);
}

}  // namespace seamline
