#include "runtime/surface.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include <seamline/geometry/base/edges.hpp>
#include <seamline/geometry/base/parallel.hpp>
#include "runtime/drawing_rules.h"
#include "runtime/standard_arrays.h"

namespace seamline::runtime {
namespace {

/// Two faces are joined if their copies of an edge are closer than this share of its length: far above
/// rounding, far below a gap in any material.
constexpr double joint_tolerance = 1e-7;

std::size_t scalar_bytes(std::uint32_t scalar) { return scalar == SL_U8 ? 1 : scalar == SL_U32 ? 4 : 8; }

SurfacePtr owned(std::unique_ptr<sl_surface> surface) { return {surface.release(), release}; }

std::unique_ptr<sl_surface> copy_of(const sl_surface& base) {
  auto copy = std::make_unique<sl_surface>();
  copy->arrays = base.arrays;
  copy->twins = base.twins;
  copy->piece_count = base.piece_count;
  return copy;
}

void drop_after(sl_surface& surface, Stage stage) {
  std::erase_if(surface.arrays, [&](const auto& entry) { return layer_of(*entry.second) > stage; });
  if (stage < Stage::flat) surface.piece_count = 0;
}

/// Null stands for an array to remove.
Arrays take_over(std::span<const sl_array> arrays) {
  std::vector<std::shared_ptr<const void>> keepers;  // First, so that a fault further down leaks nothing.
  for (const sl_array& array : arrays) {
    keepers.push_back(array.release != nullptr ? std::shared_ptr<void>(array.owner, array.release) : nullptr);
  }
  Arrays taken;
  for (std::size_t i = 0; i < arrays.size(); ++i) {
    const sl_array& array = arrays[i];
    check_shape(array);
    if (array.width == 0) {
      taken[array.name] = nullptr;
    } else if (array.release != nullptr) {
      taken[array.name] = std::make_shared<Array>(array, keepers[i]);
    } else {
      const auto* bytes = static_cast<const std::byte*>(array.data);
      const std::size_t size = array.rows * array.width * scalar_bytes(array.scalar);
      taken[array.name] = make_array(array, array.rows, std::vector<std::byte>(bytes, bytes + size));
    }
  }
  return taken;
}

bool apart(std::span<const Vec2> uv, Index side, Index twin) {
  const auto gap = [&](Index a, Index b) {
    return std::abs(uv[a][0] - uv[b][0]) + std::abs(uv[a][1] - uv[b][1]);
  };
  const double widest = std::max(gap(side, next_side(twin)), gap(next_side(side), twin));
  return widest > 0 &&
         widest > joint_tolerance * std::max(gap(side, next_side(side)), gap(twin, next_side(twin)));
}

/// An edge is a seam on both sides if either says so, if the user does, or if its faces lie apart in the
/// plane.
void complete_seams(sl_surface& surface) {
  const auto twin = surface.get<Index>("twin");
  const auto given = surface.get<std::uint8_t>("seam");
  const auto own = surface.get<std::uint8_t>("source.seam");
  const auto marks = [&](Index side) {
    return (!given.empty() && given[side] != 0) || (!own.empty() && own[side] != 0);
  };
  const auto uv = surface.get<Vec2>("uv");
  std::vector<std::uint8_t> seam(twin.size());
  parallel_each(twin.size(), [&](Index side) {
    const Index other = twin[side];
    if (other == none) {
      seam[side] = marks(side);
    } else if (other < side) {
      seam[side] = seam[other] = marks(side) || marks(other) || (!uv.empty() && apart(uv, side, other));
    }
  });
  surface.arrays["seam"] = make_array(standard_shape("seam"), twin.size(), std::move(seam));
}

}  // namespace

Array::Array(const sl_array& shape, std::shared_ptr<const void> keeper)
    : name_(shape.name), view_(shape), keeper_(std::move(keeper)) {
  view_.name = name_.c_str();
  view_.release = nullptr;
  view_.owner = nullptr;
}

std::size_t Array::row_bytes() const { return view_.width * scalar_bytes(view_.scalar); }

SurfacePtr share(const sl_surface* surface) {
  ++surface->references;
  return {surface, release};
}

void release(const sl_surface* surface) {
  if (surface != nullptr && --surface->references == 0) delete surface;
}

void derive_pieces(sl_surface& surface, const std::function<Index(Index)>& old_piece) {
  complete_seams(surface);
  if (surface.find("uv") == nullptr) return;
  DisjointSets::Labels pieces = label_pieces(surface.get<Index>("twin"), surface.get<std::uint8_t>("seam"));
  for (auto& [name, array] : surface.arrays) {
    if (array->view().domain != SL_ON_PIECES) continue;
    const std::size_t bytes = array->row_bytes();
    std::vector<std::byte> rows(pieces.count * bytes);
    for (Index face = 0, piece = 0; piece < pieces.count;
         ++face) {  // Pieces are in the order of first faces.
      if (pieces.of[face] != piece) continue;
      std::memcpy(&rows[piece++ * bytes], &array->rows<std::byte>()[old_piece(face) * bytes], bytes);
    }
    array = make_array(array->view(), pieces.count, std::move(rows));
  }
  surface.piece_count = pieces.count;
  surface.arrays["piece"] =
      make_array(standard_shape("piece"), surface.rows_on(SL_ON_FACES), std::move(pieces.of));
}

SurfacePtr make_surface(const sl_surface* base, std::span<const sl_array> arrays) {
  Arrays changes = take_over(arrays);
  auto surface = base != nullptr ? copy_of(*base) : std::make_unique<sl_surface>();
  if (base != nullptr && changes.contains("triangle"))
    throw Violation("only remeshing changes a surface's triangles");
  for (const char* name : {"position", "triangle"}) {
    if (changes.contains(name) ? changes[name] == nullptr : base == nullptr) {
      throw Violation(fmt::format("a surface needs the array '{}'", name));
    }
  }

  // New seams outdate the flat layer, and new 2D coordinates the sheets.
  const bool recut = changes.contains("seam") || changes.contains("source.seam") || changes.contains("uv");
  if (recut)
    drop_after(*surface, changes.contains("uv") && changes["uv"] != nullptr ? Stage::flat : Stage::seamed);
  const auto apply = [&](bool on_pieces) {
    const auto due = [&](const ArrayPtr& array) {
      return (array && array->view().domain == SL_ON_PIECES) == on_pieces;
    };
    for (const auto& [name, array] : changes) {
      if (array && due(array)) surface->arrays[name] = array;
      if (!array && due(array)) surface->arrays.erase(name);
    }
    for (const auto& [name, array] : changes) {
      if (array && due(array))
        check_content(*array, name == "position" && base != nullptr ? *base : *surface);
    }
  };
  apply(false);
  const auto is_table = [](const auto& change) {
    return change.first.starts_with("source.group") || change.first.starts_with("source.material") ||
           change.first == "source.images" || change.first.starts_with("source.polygons") ||
           change.first == "source.normals";
  };
  if (std::any_of(changes.begin(), changes.end(), is_table)) check_tables(*surface);
  if (recut && (surface->stage() >= Stage::seamed || surface->find("source.seam") != nullptr)) {
    derive_pieces(*surface, [&](Index face) { return base->get<Index>("piece")[face]; });
  }
  apply(true);
  if (recut && !changes.contains("flat.frame") && base != nullptr) outdate_drawing(*surface, *base);
  const auto is_drawn = [](const auto& change) { return change.first.starts_with("flat."); };
  if (std::any_of(changes.begin(), changes.end(), is_drawn)) check_drawing(*surface);
  return owned(std::move(surface));
}

SurfacePtr trimmed_to(const sl_surface& surface, Stage stage) {
  auto copy = copy_of(surface);
  drop_after(*copy, stage);
  return copy->arrays.size() == surface.arrays.size() ? share(&surface) : owned(std::move(copy));
}

}  // namespace seamline::runtime

using seamline::Stage;
using seamline::runtime::Array;

const Array* sl_surface::find(std::string_view name) const {
  if (name != "twin") {
    const auto found = arrays.find(name);
    return found == arrays.end() ? nullptr : found->second.get();
  }
  const std::lock_guard lock(twins->mutex);
  if (!twins->array) {
    twins->array = seamline::runtime::make_array(
        seamline::runtime::standard_shape("twin"), rows_on(SL_ON_EDGES),
        seamline::find_twins(get<seamline::Triangle>("triangle"), rows_on(SL_ON_VERTICES)));
  }
  return twins->array.get();
}

std::size_t sl_surface::rows_on(std::uint32_t domain) const {
  if (domain == SL_ON_VERTICES) return arrays.at("position")->view().rows;
  if (domain == SL_ON_PIECES) return piece_count;
  return arrays.at("triangle")->view().rows * (domain == SL_ON_FACES ? 1 : 3);
}

Stage sl_surface::stage() const {
  if (!arrays.contains("uv")) return arrays.contains("seam") ? Stage::seamed : Stage::mesh;
  return arrays.contains("sheet") && arrays.contains("sheet.box") ? Stage::sheets : Stage::flat;
}
