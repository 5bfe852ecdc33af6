// The Stanford polygon format, as text and in both byte orders.
#include <utility>

#include <seamline/geometry/base/text.hpp>
#include "io/import/companions.h"
#include "io/mesh/ply_header.h"
#include "io/mesh/readers.h"
#include "io/mesh/rows.h"

namespace seamline {
namespace {

using namespace ply;

/// The values after the header, one after another.
class Values {
 public:
  virtual ~Values() = default;
  /// Null where the file ends. NaN for what is no number.
  virtual std::optional<double> next(const NumberType& type) = 0;
  virtual void end_row() = 0;
  /// No more rows of this element can follow.
  virtual std::uint64_t room_for(const Element& element) const = 0;
  virtual bool has_more() = 0;
  /// Where the last value stands in the file.
  virtual std::string place() const = 0;
  /// The last value, for a message.
  virtual std::string shown(double value) const = 0;
};

class TextValues : public Values {
 public:
  TextValues(const Text& text, const char* at) : text_(text), words_(text, at) {}

  std::optional<double> next(const NumberType& /*type*/) override {
    if (!words_.more()) return {};
    last_ = words_.at();
    return words_.try_number().value_or(std::nan(""));
  }
  void end_row() override {
    if (words_.more_on_line())
      words_.refuse("the line has more values than the header announces, or an earlier one has fewer");
  }
  std::uint64_t room_for(const Element& element) const override {
    return words_.bytes_left() / (2 * element.properties.size());
  }
  bool has_more() override { return words_.more(); }
  std::string place() const override { return text_.place(words_.at()); }
  std::string shown(double /*value*/) const override { return in_quotes(word_at(last_)); }

 private:
  const Text& text_;
  Words words_;
  const char* last_ = nullptr;
};

class BinaryValues : public Values {
 public:
  BinaryValues(std::string_view bytes, std::size_t at, std::endian order, const std::string& path)
      : bytes_(bytes), at_(at), last_(at), order_(order), path_(path) {}

  std::optional<double> next(const NumberType& type) override {
    last_ = at_;
    if (type.size > bytes_.size() - at_) return {};
    at_ += type.size;
    return type.load(bytes_, last_, order_);
  }
  void end_row() override {}
  std::uint64_t room_for(const Element& element) const override {
    std::size_t least = 0;
    for (const Property& property : element.properties)
      least += property.count_type.value_or(property.type).size;
    return (bytes_.size() - at_) / std::max<std::size_t>(least, 1);
  }
  bool has_more() override { return !trimmed(bytes_.substr(last_ = at_)).empty(); }
  std::string place() const override { return byte_place(path_, last_); }
  std::string shown(double value) const override { return fmt::format("{}", value); }

 private:
  std::string_view bytes_;
  std::size_t at_;
  std::size_t last_;
  std::endian order_;
  const std::string& path_;
};

/// What a property means. The first two kinds are lists.
enum Role {
  indices,
  corner_uv,
  x,
  y,
  z,
  nx,
  ny,
  nz,
  red,
  green,
  blue,
  alpha,
  u,
  v,
  image,
  from,
  to,
  ignored
};

Role role_of(const Element& element, const Property& property) {
  static const std::map<std::string, Role, std::less<>> roles{{"vertex_indices", indices},
                                                              {"vertex_index", indices},
                                                              {"texcoord", corner_uv},
                                                              {"x", x},
                                                              {"y", y},
                                                              {"z", z},
                                                              {"nx", nx},
                                                              {"ny", ny},
                                                              {"nz", nz},
                                                              {"red", red},
                                                              {"green", green},
                                                              {"blue", blue},
                                                              {"alpha", alpha},
                                                              {"r", red},
                                                              {"g", green},
                                                              {"b", blue},
                                                              {"a", alpha},
                                                              {"s", u},
                                                              {"t", v},
                                                              {"u", u},
                                                              {"v", v},
                                                              {"texnumber", image},
                                                              {"vertex1", from},
                                                              {"vertex2", to}};
  std::string_view name = property.name;
  if (name.starts_with("diffuse_") || name.starts_with("texture_")) name.remove_prefix(8);
  const auto found = roles.find(name);
  if (found == roles.end() || property.count_type.has_value() != (found->second <= corner_uv)) return ignored;
  const Role role = found->second;
  const bool is_colour = role >= red && role <= alpha;
  if (element.name == "vertex") return role >= x && role <= v ? role : ignored;
  if (element.name == "face") return role <= corner_uv || is_colour || role == image ? role : ignored;
  if (element.name == "tristrips") return role == indices ? role : ignored;
  return element.name == "edge" && role >= from ? role : ignored;
}

class PlyParser {
 public:
  PlyParser(const Text& text, const Header& header, Values& values, bool verbatim)
      : text_(text), header_(header), values_(values), verbatim_(verbatim) {}

  PolygonMesh run() {
    check_header();
    for (const Element& element : header_.elements) {
      if (!element.properties.empty()) parse_element(element);
    }
    if (values_.has_more())
      mesh_.warnings.push_back(values_.place() +
                               ": passed over what follows the rows that the header announces");
    if (!face_colours_.empty()) face_colours_.resize(mesh_.ends.size(), white);
    spread_colours(mesh_, vertex_colours_, face_colours_);
    if (mesh_.uv.empty()) spread_uv(mesh_, vertex_uv_);
    if (!mesh_.uv.empty()) mesh_.uv.resize(mesh_.corners.size());
    if (!mesh_.normals.empty()) mesh_.normal_rows = mesh_.corners;
    load_images();
    return std::move(mesh_);
  }

 private:
  void check_header() {
    bool has_faces = false;
    const Element* vertices = nullptr;
    for (const Element& element : header_.elements) {
      const auto require = [&](Role role, const char* name) {
        const auto has_role = [&](const Property& property) { return role_of(element, property) == role; };
        if (element.count > 0 &&
            std::count_if(element.properties.begin(), element.properties.end(), has_role) != 1)
          text_.refuse(element.at,
                       fmt::format("the element '{}' needs one property '{}'", element.name, name));
      };
      if (element.name == "vertex") {
        if (std::exchange(vertices, &element) != nullptr)
          text_.refuse(element.at, "there is a second element 'vertex'");
        vertex_count_ = element.count;
        require(x, "x");
        require(y, "y");
        require(z, "z");
      } else if (element.name == "face" || element.name == "tristrips") {
        has_faces |= element.count > 0;
        require(indices, "vertex_indices");
      }
    }
    if (!has_faces)
      throw Refused(fmt::format("{}: it has {} but no faces", text_.path(),
                                counted(vertex_count_, "vertex", "vertices")));
  }

  [[noreturn]] void refuse(const std::string& why) const {
    throw Refused(fmt::format("{}: {} {} of {}: {}", values_.place(), in_quotes(element_->name), row_ + 1,
                              element_->count, why));
  }

  double next(const NumberType& type) {
    const std::optional<double> value = values_.next(type);
    if (!value) refuse("the file is cut short");
    return *value;
  }

  Index vertex_at(double value) const {
    if (value != std::floor(value)) refuse(values_.shown(value) + " is not a vertex index");
    if (value < 0 || value >= static_cast<double>(vertex_count_)) refuse(index_fault(value, vertex_count_));
    return static_cast<Index>(value);
  }

  void parse_list(const Property& property, Role role) {
    const double length = next(*property.count_type);
    if (length < 0 || length != std::floor(length) || length > none)
      refuse(values_.shown(length) + " is not the length of a list");
    const bool strips = element_->name == "tristrips";
    for (Index i = 0; i < length; ++i) {
      const double value = next(property.type);
      if (role == indices) ring_.push_back(strips && value == -1 ? none : vertex_at(value));
      if (role == corner_uv) ring_uv_.push_back(is_coordinate(value) ? value : 0);
    }
  }

  void parse_element(const Element& element) {
    element_ = &element;
    std::vector<Role> roles;
    std::array<bool, ignored + 1> has{};
    double full = 0;
    for (const Property& property : element.properties) {
      has[roles.emplace_back(role_of(element, property))] = true;
      const double largest = property.type.largest;
      if (roles.back() == red && (largest == 255 || largest == 65535)) full = largest;
    }
    const bool is_vertex = element.name == "vertex";
    const bool is_face = element.name == "face";
    if (is_vertex) mesh_.positions.reserve(std::min(element.count, values_.room_for(element)));
    std::vector<Colour>& colours = is_vertex ? vertex_colours_ : face_colours_;
    const bool coloured = has[red] && has[green] && has[blue];
    if (coloured && is_face) colours.resize(mesh_.ends.size(), no_colour);

    for (row_ = 0; row_ < element.count; ++row_) {
      std::array<double, ignored + 1> row{};
      row[alpha] = unset;
      parse_row(roles, row);
      if (coloured) colours.push_back({row[red], row[green], row[blue], row[alpha]});
      if (has[u] && has[v]) vertex_uv_.push_back({row[u], row[v]});
      if (has[from] && has[to]) add_line(row[from], row[to]);
      if (is_vertex) mesh_.positions.push_back({row[x], row[y], row[z]});
      if (verbatim_ && has[nx] && has[ny] && has[nz]) mesh_.normals.push_back({row[nx], row[ny], row[nz]});
      if (is_face) add_face(row[image]);
      if (!is_face && has[indices]) add_strips();
    }
    if (coloured) normalise(colours, full);
  }

  void parse_row(std::span<const Role> roles, std::array<double, ignored + 1>& row) {
    ring_.clear();
    ring_uv_.clear();
    for (std::size_t i = 0; i < roles.size(); ++i) {
      const Property& property = element_->properties[i];
      if (property.count_type) {
        parse_list(property, roles[i]);
        continue;
      }
      const double value = next(property.type);
      const bool needed = roles[i] >= x && roles[i] <= z;
      if (needed && !is_coordinate(value))
        refuse(fmt::format("{} is not a finite number within the limit of {}", values_.shown(value),
                           max_coordinate));
      row[roles[i]] = is_coordinate(value) ? value : 0;
    }
    values_.end_row();
  }

  void add_line(double start, double end) {
    if (std::min(start, end) >= 0 && std::max(start, end) < static_cast<double>(vertex_count_)) {
      mesh_.lines.push_back({static_cast<Index>(start), static_cast<Index>(end)});
    } else if (!std::exchange(has_bad_line_, true)) {
      mesh_.warnings.push_back(values_.place() + ": passed over edges whose vertices do not exist");
    }
  }

  void add_face(double image_number) {
    if (!ring_uv_.empty() && ring_uv_.size() == 2 * ring_.size()) {
      mesh_.uv.resize(mesh_.corners.size());
      for (std::size_t k = 0; k < ring_.size(); ++k)
        mesh_.uv.push_back({ring_uv_[2 * k], ring_uv_[2 * k + 1]});
    }
    mesh_.corners.insert(mesh_.corners.end(), ring_.begin(), ring_.end());
    if (!header_.images.empty()) {
      const bool known = image_number >= 0 && image_number < static_cast<double>(header_.images.size());
      mesh_.face_materials.resize(mesh_.ends.size(), 0);
      mesh_.face_materials.push_back(known ? static_cast<Index>(image_number) : none);
    }
    mesh_.close_polygon();
  }

  /// Every other triangle of a strip turns the other way, and those with a repeated vertex only lead on.
  void add_strips() {
    std::size_t length = 0;
    for (std::size_t i = 0; i < ring_.size(); ++i) {
      length = ring_[i] == none ? 0 : length + 1;
      if (length < 3 || ring_[i] == ring_[i - 1] || ring_[i] == ring_[i - 2] || ring_[i - 1] == ring_[i - 2])
        continue;
      const std::size_t even = length % 2 == 0 ? 1 : 0;
      mesh_.corners.insert(mesh_.corners.end(), {ring_[i - 2 + even], ring_[i - 1 - even], ring_[i]});
      mesh_.close_polygon();
    }
  }

  void load_images() {
    ImageLoader loader(mesh_);
    for (const std::string& name : header_.images)
      mesh_.materials.push_back({name, white, loader.load(text_.path(), name, text_.path())});
    if (!mesh_.materials.empty()) mesh_.face_materials.resize(mesh_.ends.size(), 0);
  }

  const Text& text_;
  const Header& header_;
  Values& values_;
  bool verbatim_;
  std::size_t vertex_count_ = 0;
  const Element* element_ = nullptr;
  std::uint64_t row_ = 0;
  bool has_bad_line_ = false;
  std::vector<Index> ring_;
  std::vector<double> ring_uv_;
  std::vector<Colour> vertex_colours_;
  std::vector<Colour> face_colours_;
  std::vector<Vec2> vertex_uv_;
  PolygonMesh mesh_;
};

}  // namespace

PolygonMesh parse_ply(std::string bytes, const std::string& path, bool verbatim) {
  if (const std::size_t start = binary_start(bytes); start > 0) {
    const Text text(bytes.substr(0, start), path, "PLY");
    const Header header = parse_header(text);
    BinaryValues values(bytes, start, header.order.value_or(std::endian::little), path);
    return PlyParser(text, header, values, verbatim).run();
  }
  const Text text(std::move(bytes), path, "PLY");
  const Header header = parse_header(text);
  if (header.order) text.refuse(header.end, "the file is cut short: its binary data should follow");
  TextValues values(text, header.end);
  return PlyParser(text, header, values, verbatim).run();
}

}  // namespace seamline
