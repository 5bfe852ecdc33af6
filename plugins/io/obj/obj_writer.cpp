#include "io/obj/obj_writer.h"

#include <charconv>
#include <string>
#include <vector>

#include <seamline/geometry/base/parallel.hpp>

namespace seamline {
namespace {

using Put = std::function<void(std::string_view)>;

constexpr std::size_t longest_number = 24;
constexpr std::size_t longest_line = 4 + 6 * (longest_number + 1);

template <class Number>
char* add(char* at, char separator, Number number) {
  *at++ = separator;
  return std::to_chars(at, at + longest_number, number).ptr;
}

template <std::size_t N>
char* add_point(char* at, std::string_view keyword, const std::array<double, N>& point) {
  at = std::copy(keyword.begin(), keyword.end(), at);
  for (const double coordinate : point) at = add(at, ' ', coordinate);
  return at;
}

/// Formats one batch of items in parallel while the one before goes out. None is longer than a line.
template <class Format>
void put_items(std::size_t count, const Put& put, const Format& format) {
  constexpr std::size_t batch_blocks = 4;
  struct Block {
    std::vector<char> text;
    std::size_t size = 0;
  };
  std::array<Block, batch_blocks> ready;
  std::array<Block, batch_blocks> fresh;
  for (std::size_t first = 0; first < count + batch_blocks * block_size; first += batch_blocks * block_size) {
    parallel_for(batch_blocks + 1, [&](std::size_t job) {
      if (job == 0) {
        for (const Block& block : ready) {
          if (block.size > 0) put({block.text.data(), block.size});
        }
        return;
      }
      Block& block = fresh[job - 1];
      const std::size_t begin = std::min(count, first + (job - 1) * block_size);
      const std::size_t end = std::min(count, begin + block_size);
      if (block.text.size() < (end - begin) * longest_line) block.text.resize((end - begin) * longest_line);
      char* at = block.text.data();
      for (std::size_t i = begin; i < end; ++i) at = format(at, i);
      block.size = at - block.text.data();
    });
    ready.swap(fresh);
  }
}

template <class Format>
void put_lines(std::size_t count, const Put& put, const Format& format) {
  put_items(count, put, [&](char* at, std::size_t i) {
    at = format(at, i);
    *at++ = '\n';
    return at;
  });
}

/// Corner by corner, since a polygon may have any number.
void put_faces(std::span<const Index> vertices, std::span<const Index> points, const Put& put,
               const ObjExtras& extras) {
  std::vector<bool> starts(extras.ends.empty() ? 0 : vertices.size() + 1);
  for (const Index end : extras.ends) starts[end] = true;
  const auto starts_face = [&](std::size_t corner) {
    return starts.empty() ? corner % 3 == 0 : corner == 0 || starts[corner];
  };
  const auto add_corner = [&](char* at, std::size_t corner) {
    if (starts_face(corner) && starts_face(corner + 1)) return at;  // No reader takes a face of one corner.
    if (starts_face(corner)) *at++ = 'f';
    at = add(at, ' ', vertices[corner] + 1);
    if (!points.empty()) at = add(at, '/', points[corner] + 1);
    if (!extras.normal_rows.empty() && extras.normal_rows[corner] != none)
      at = add(at, '/', extras.normal_rows[corner] + 1);
    if (starts_face(corner + 1)) *at++ = '\n';
    return at;
  };
  std::size_t done = 0;
  const auto put_until = [&](std::size_t end) {
    put_items(end - done, put, [&](char* at, std::size_t i) { return add_corner(at, done + i); });
    done = end;
  };
  for (const auto& [face, statements] : extras.before_face) {
    put_until(extras.ends.empty() || face == 0 ? std::size_t{3} * face : extras.ends[face - 1]);
    put(statements);
  }
  put_until(vertices.size());
}

}  // namespace

void write_obj(std::span<const Vec3> positions, std::span<const Triangle> triangles, std::span<const Vec2> uv,
               const Put& put, const ObjExtras& extras) {
  write_polygons(positions, {reinterpret_cast<const Index*>(triangles.data()), 3 * triangles.size()}, uv, put,
                 extras);
}

void write_polygons(std::span<const Vec3> positions, std::span<const Index> vertices,
                    std::span<const Vec2> uv, const Put& put, const ObjExtras& extras) {
  if (!extras.header.empty()) put(extras.header);
  SharedPoints points;
  parallel_invoke(
      [&] {
        put_lines(positions.size(), put, [&](char* at, std::size_t v) {
          at = add_point(at, "v", positions[v]);
          return extras.colours.empty() ? at : add_point(at, "", extras.colours[v]);
        });
      },
      [&] {
        if (!uv.empty())
          points = share_points(positions.size(), vertices, [&](Index a, Index b) { return uv[a] == uv[b]; });
      });
  put_lines(points.first_corner.size(), put,
            [&](char* at, std::size_t i) { return add_point(at, "vt", uv[points.first_corner[i]]); });
  put_lines(extras.normals.size(), put,
            [&](char* at, std::size_t i) { return add_point(at, "vn", extras.normals[i]); });
  put_faces(vertices, points.of_corner, put, extras);
  put_lines(extras.lines.size(), put, [&](char* at, std::size_t i) {
    *at++ = 'l';
    return add(add(at, ' ', extras.lines[i][0] + 1), ' ', extras.lines[i][1] + 1);
  });
}

}  // namespace seamline
