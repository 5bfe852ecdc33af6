#include "io/scene/scene.h"

#include <seamline/geometry/base/text.hpp>
#include "io/import/tiling.h"

namespace seamline {
namespace {

/// Rounding by more than this share of the model's size shows in the lengths of its edges.
constexpr double coarsest_rounding = 1e-7;

/// The counts of all that a node places. They are doubles, since instances of instances can overflow any
/// integer.
struct Load {
  double vertices = 0;
  double triangles = 0;
  double instances = 0;
  std::size_t depth = 0;
};

class Assembler {
 public:
  explicit Assembler(Scene& scene)
      : scene_(scene),
        mesh_(scene.whole),
        path_(scene.path),
        loads_(scene.nodes.size()),
        open_(scene.nodes.size()),
        places_(scene.nodes.size()),
        tree_(scene.whole) {}

  void run() {
    const Load load = weigh(0, 0);
    check(load.triangles, max_faces, "faces");
    check(load.vertices, max_vertices, "vertices");
    check(load.instances, max_faces, "nodes");
    locate(0, {});
    mesh_.positions.reserve(static_cast<std::size_t>(load.vertices));
    place(0, {}, "", none);
    complete(mesh_.uv, mesh_.corners.size(), Vec2{});
    complete(mesh_.colours, mesh_.corners.size(), white);
    complete(mesh_.normal_rows, mesh_.corners.size(), none);
    complete(mesh_.face_materials, mesh_.ends.size(), none);
    complete(mesh_.face_groups, mesh_.ends.size(), none);
    check_rounding();
  }

 private:
  template <class Row>
  static void complete(std::vector<Row>& rows, std::size_t count, const Row& blank) {
    if (!rows.empty()) rows.resize(count, blank);
  }

  /// Puts the rows of a shape at `first`, after blanks for the shapes that had none.
  template <class Row>
  static void extend(std::vector<Row>& all, std::size_t first, const std::vector<Row>& rows,
                     std::size_t count, const Row& blank) {
    if (rows.empty()) return;
    all.resize(first, blank);
    all.insert(all.end(), rows.begin(), rows.end());
    all.resize(first + count, blank);
  }

  std::string named(const std::string& name) const {
    return name.empty() ? path_ + ": a node" : fmt::format("{}: the node {}", path_, in_quotes(name));
  }

  void check(double count, std::size_t limit, const char* what) const {
    if (count > static_cast<double>(limit)) {
      throw Refused(fmt::format("{}: with all its instances it has {:.12g} {}, beyond the limit of {}", path_,
                                count, what, limit));
    }
  }

  Load weigh(Index n, std::size_t depth) {
    const SceneNode& node = scene_.nodes[n];
    if (open_[n]) throw Refused(named(node.name) + " contains itself");
    if (depth + loads_[n].depth > max_node_depth)
      throw Refused(fmt::format("{}: its nodes nest beyond the limit of {}", path_, max_node_depth));
    if (loads_[n].depth > 0) return loads_[n];
    Load load{.depth = 1};
    for (const Index s : node.shapes) {
      const PolygonMesh& shape = scene_.shapes[s].mesh;
      load.vertices += static_cast<double>(std::max(shape.positions.size(), shape.lines.size()));
      load.triangles += static_cast<double>(shape.corners.size() - 2 * shape.ends.size());
    }
    open_[n] = true;
    for (const Index child : node.children) {
      const Load below = weigh(child, depth + 1);
      load.vertices += below.vertices;
      load.triangles += below.triangles;
      load.instances += below.instances;
      load.depth = std::max(load.depth, below.depth + 1);
    }
    open_[n] = false;
    if (load.vertices > 0) ++load.instances;
    return loads_[n] = load;
  }

  /// Where the first instance of each node is, for the joints.
  void locate(Index n, const Transform& parent) {
    if (places_[n]) return;
    const Transform own = parent * scene_.nodes[n].transform;
    places_[n] = own;
    for (const Index child : scene_.nodes[n].children) locate(child, own);
  }

  void place(Index n, const Transform& parent, const std::string& parent_name, Index parent_row) {
    if (loads_[n].vertices == 0) return;
    const SceneNode& node = scene_.nodes[n];
    const Transform own = parent * node.transform;
    const std::string& name = node.name.empty() ? parent_name : node.name;
    const Index row =
        node.owner != none ? owned_row(n) : tree_.below(parent_row, node.name, PartKind::object);
    for (const Index index : node.shapes) {
      const Shape& shape = scene_.shapes[index];
      const std::size_t first = mesh_.ends.size();
      add(shape, own, name);
      tree_.assign(first, mesh_.ends.size(),
                   tree_.below(row, shape.name, row != none ? PartKind::mesh : PartKind::object));
    }
    for (const Index child : node.children) place(child, own, name, row);
  }

  /// In the tree of names, of a node that goes by its owners.
  Index owned_row(Index n) {
    std::vector<Index> chain;
    for (; n != none && !owned_rows_.contains(n); n = scene_.nodes[n].owner) chain.push_back(n);
    Index row = n != none ? owned_rows_[n] : none;
    for (; !chain.empty(); chain.pop_back())
      row = owned_rows_[chain.back()] = tree_.below(row, scene_.nodes[chain.back()].name, PartKind::object);
    return row;
  }

  /// Linear blend skinning. Returns whether the joints mirror most of the shape.
  bool pose(const Shape& shape, std::span<Vec3> positions, const std::string& name) const {
    std::vector<std::optional<Transform>> moves;
    for (const SkinJoint& joint : shape.joints) {
      const auto& place = places_[joint.node];
      moves.push_back(place ? std::optional(*place * joint.bind) : std::nullopt);
    }
    std::vector<Vec3> sums(positions.size());
    std::vector<double> weights(positions.size());
    double handedness = 0;
    for (const auto& [vertex, joint, weight] : shape.influences) {
      const auto& move = moves[joint];
      if (!move) throw Refused(named(name) + " has a skin with a joint that is not in the scene");
      sums[vertex] += weight * (*move)(shape.mesh.positions[vertex]);
      weights[vertex] += weight;
      handedness += move->determinant() < 0 ? -weight : weight;
    }
    for (std::size_t v = 0; v < positions.size(); ++v) {
      if (weights[v] != 0) positions[v] = 1 / weights[v] * sums[v];
    }
    return handedness < 0;
  }

  /// After the shape's corners. A skin turns each normal as the strongest joint of its vertex does.
  void add_normals(const Shape& shape, const Transform& transform) {
    const PolygonMesh& own = shape.mesh;
    if (own.normal_rows.empty()) return;
    std::vector<Influence> strongest(own.positions.size(), {0, none, 0});
    for (const Influence& each : shape.influences) {
      if (each.weight > strongest[each.vertex].weight) strongest[each.vertex] = each;
    }
    std::vector<Index> placed(own.normals.size(), none);
    mesh_.normal_rows.resize(mesh_.corners.size() - own.corners.size(), none);
    for (std::size_t corner = 0; corner < own.normal_rows.size(); ++corner) {
      const Index row = own.normal_rows[corner];
      if (row != none && placed[row] == none) {
        const Index joint = strongest[own.corners[corner]].joint;
        const Transform move =
            joint == none ? transform : *places_[shape.joints[joint].node] * shape.joints[joint].bind;
        const Vec3 normal = move.turned_normal(own.normals[row]);
        placed[row] = static_cast<Index>(mesh_.normals.size());
        mesh_.normals.push_back(std::isnormal(norm(normal)) ? (1 / norm(normal)) * normal : Vec3{});
      }
      mesh_.normal_rows.push_back(row != none ? placed[row] : none);
    }
    mesh_.normal_rows.resize(mesh_.corners.size(), none);
  }

  void add(const Shape& shape, const Transform& transform, const std::string& name) {
    const PolygonMesh& own = shape.mesh;
    const auto first = static_cast<Index>(mesh_.positions.size());
    for (const Vec3& position : own.positions) mesh_.positions.push_back(transform(position));
    const std::span<Vec3> added = std::span(mesh_.positions).subspan(first);
    const bool mirrored = shape.influences.empty() ? transform.determinant() < 0 : pose(shape, added, name);
    for (const Vec3& position : added) {
      if (!(norm(position) * std::max(mesh_.unit, 1.0) <= max_coordinate))
        throw Refused(
            fmt::format("{} has a vertex that is not finite or beyond {}", named(name), max_coordinate));
    }
    for (const auto& [from, to] : own.lines) mesh_.lines.push_back({first + from, first + to});

    const auto first_corner = static_cast<Index>(mesh_.corners.size());
    const std::size_t first_face = mesh_.ends.size();
    for (const Index v : own.corners) mesh_.corners.push_back(first + v);
    for (const Index end : own.ends) mesh_.ends.push_back(first_corner + end);
    extend(mesh_.uv, first_corner, own.uv, own.corners.size(), Vec2{});
    extend(mesh_.colours, first_corner, own.colours, own.corners.size(), white);
    add_normals(shape, transform);
    if (!shape.influences.empty()) mesh_.leave_out("skins");
    extend(mesh_.face_materials, first_face, own.face_materials, own.ends.size(), none);
    if (!name.empty() && !own.ends.empty()) {
      const auto [group, fresh] = groups_.try_emplace(name, static_cast<Index>(groups_.size()));
      if (fresh) mesh_.groups.push_back(name);
      mesh_.face_groups.resize(first_face, none);
      mesh_.face_groups.resize(mesh_.ends.size(), group->second);
    }
    for (std::size_t face = first_face; mirrored && face < mesh_.ends.size(); ++face) {
      // The first corner stays, so that both copies of a twisted polygon fold alike.
      const auto reverse = [&](auto& rows) {
        std::reverse(rows.begin() + mesh_.begin(face) + 1, rows.begin() + mesh_.ends[face]);
      };
      reverse(mesh_.corners);
      if (!own.uv.empty()) reverse(mesh_.uv);
      if (!own.colours.empty()) reverse(mesh_.colours);
      if (!own.normal_rows.empty()) reverse(mesh_.normal_rows);
    }
  }

  void check_rounding() {
    Box<3> box;
    for (const Index v : mesh_.corners) box.add(mesh_.positions[v]);
    const double rounding = std::numeric_limits<double>::epsilon() * norm(box.high);
    if (!mesh_.corners.empty() && rounding > coarsest_rounding * norm(box.size()))
      scene_.warn(path_ + ": the model lies so far from the origin that rounding changes its shape");
  }

  Scene& scene_;
  PolygonMesh& mesh_;
  const std::string& path_;
  std::vector<Load> loads_;
  std::vector<bool> open_;
  std::vector<std::optional<Transform>> places_;
  std::map<std::string, Index> groups_;
  ObjectTree tree_;
  std::map<Index, Index> owned_rows_;
};

/// Sets the row that ends an optional array, after blanks for those that were left out.
template <class Row>
void set_last_row(std::vector<Row>& rows, std::size_t row, const Row& value, const Row& blank) {
  if (rows.size() < row) rows.resize(row, blank);
  rows.push_back(value);
}

/// A row serves one vertex only, since a skin turns the normals of each in its own way.
Index normal_row(Shape& shape, Index vertex, const Vec3& normal) {
  std::vector<Vec3>& normals = shape.mesh.normals;
  shape.latest_normals.resize(shape.mesh.positions.size(), none);
  Index& row = shape.latest_normals[vertex];
  if (row == none || normals[row] != normal) {
    row = static_cast<Index>(normals.size());
    normals.push_back(normal);
  }
  return row;
}

}  // namespace

Index Scene::add_node(SceneNode node, Index parent) {
  const auto index = static_cast<Index>(nodes.size());
  nodes.push_back(std::move(node));
  if (parent != none) nodes[parent].children.push_back(index);
  return index;
}

Index Scene::add_shape(Shape shape) {
  shapes.push_back(std::move(shape));
  return static_cast<Index>(shapes.size() - 1);
}

void Scene::count(std::uint64_t more_vertices, std::uint64_t more_faces, const std::string& place) {
  check_counts(vertices += more_vertices, faces += more_faces, place);
}

void Scene::add_face(Shape& shape, std::span<const FaceCorner> ring, const Look& look) {
  PolygonMesh& mesh = shape.mesh;
  if (ring.size() < 2) warn(path + ": left out faces with fewer than two corners");
  if (ring.size() == 2) mesh.lines.push_back({ring[0].vertex, ring[1].vertex});
  if (ring.size() < 3) return;
  for (const auto& [vertex, uv, colour, normal] : ring) {
    const std::size_t row = mesh.corners.size();
    mesh.corners.push_back(vertex);
    if (uv) {
      const Vec3 at = look.uv({(*uv)[0], (*uv)[1], 0});
      const bool is_finite = is_coordinate(at[0]) && is_coordinate(at[1]);
      has_wild_uv |= !is_finite;
      overruns_image |= !look.repeats && (is_beyond_image(at[0]) || is_beyond_image(at[1]));
      set_last_row(mesh.uv, row, is_finite ? Vec2{at[0], at[1]} : Vec2{}, Vec2{});
    }
    if (colour) {
      set_last_row(mesh.colours, row, look.linear ? srgb_from_linear(*colour) : clamped(*colour), white);
      if (look.opaque) mesh.colours.back()[3] = 1;
    }
    if (normal) set_last_row(mesh.normal_rows, row, normal_row(shape, vertex, *normal), none);
  }
  if (look.material != none) set_last_row(mesh.face_materials, mesh.ends.size(), look.material, none);
  mesh.close_polygon();
}

Index Scene::add_material(Material material) {
  material.colour = clamped(material.colour);
  if (material.name.empty()) material.name = fmt::format("material-{}", whole.materials.size() + 1);
  whole.materials.push_back(std::move(material));
  return static_cast<Index>(whole.materials.size() - 1);
}

Look Scene::add_look(Material material, const ImagePlacement& placement) {
  // Exporters disagree about which end of the scale is opaque, and nobody means a wholly invisible surface.
  if (!(material.colour[3] > 0)) material.colour[3] = 1;
  if (material.image != none) material.colour = {1, 1, 1, material.colour[3]};
  if (placement.degrees != 0 || placement.scale[0] != 1 || placement.scale[1] != 1) {
    warn(fmt::format("{}: the image of {} is turned or scaled, which programs do in different ways; check it",
                     path, in_quotes(material.name)));
  }
  const Vec3 middle{0.5, 0.5, 0};
  Look look{.repeats = placement.repeats || material.image == none};
  look.uv = translation(placement.offset + middle) * rotation({0, 0, 1}, placement.degrees * degree) *
            translation(-1 * middle) * scaling(placement.scale);
  look.material = add_material(std::move(material));
  return look;
}

Index Scene::add_image(std::string bytes, const std::string& place) {
  if (image_extension(bytes).empty()) {
    warn(place + " is in no known format, so its faces have no texture");
    return none;
  }
  whole.images.push_back(std::move(bytes));
  return static_cast<Index>(whole.images.size() - 1);
}

void Scene::warn(const std::string& message) {
  constexpr std::size_t most_compared = 100;
  const auto end = whole.warnings.begin() + std::min(whole.warnings.size(), most_compared);
  if (std::find(whole.warnings.begin(), end, message) == end) whole.warnings.push_back(message);
}

void Scene::warn_of_unplaced(const std::string& place, const std::string& meshes, bool all) {
  if (all)
    throw Refused(fmt::format("{}: its scene has no faces: it places none of the file's {}", place, meshes));
  warn(fmt::format("{}: left out {} that its scene does not place", place, meshes));
}

PolygonMesh assemble(Scene& scene) {
  if (!(scene.whole.unit > 1 / max_coordinate && scene.whole.unit < max_coordinate))
    throw Refused(fmt::format("{}: its unit of {} mm is not a length", scene.path, scene.whole.unit));
  if (scene.has_wild_uv) scene.warn(scene.path + ": texture coordinates that are not finite were set to 0");
  if (scene.overruns_image) scene.warn(tiling_warning(scene.path));
  Assembler(scene).run();
  return std::move(scene.whole);
}

Colour clamped(Colour colour) {
  for (double& x : colour) x = x > 0 ? std::min(x, 1.0) : 0;
  return colour;
}

Colour srgb_from_linear(Colour colour) {
  colour = clamped(colour);
  for (double& x : std::span(colour).first(3))
    x = x == 1 ? 1 : x <= 0.0031308 ? 12.92 * x : 1.055 * std::pow(x, 1 / 2.4) - 0.055;
  return colour;
}

}  // namespace seamline
