// The host's side of a surface: it keeps the arrays, checks them, and derives twins, seams and pieces.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <seamline/types.hpp>
#include <span>
#include <string>
#include <vector>

namespace seamline::runtime {

/// A plugin broke the contract.
class Violation : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An immutable array and whatever keeps its data alive.
class Array {
 public:
  Array(const sl_array& shape, std::shared_ptr<const void> keeper);
  Array(const Array&) = delete;
  Array& operator=(const Array&) = delete;

  const std::string& name() const { return name_; }
  const sl_array& view() const { return view_; }
  std::size_t row_bytes() const;

  template <class Row>
  std::span<const Row> rows() const {
    return {static_cast<const Row*>(view_.data), view_.rows * row_bytes() / sizeof(Row)};
  }

 private:
  std::string name_;
  sl_array view_;
  std::shared_ptr<const void> keeper_;
};

using ArrayPtr = std::shared_ptr<const Array>;
using Arrays = std::map<std::string, ArrayPtr, std::less<>>;

/// An array with the name, domain and type of `shape`.
template <class T>
ArrayPtr make_array(sl_array shape, std::size_t rows, std::vector<T> data) {
  auto keeper = std::make_shared<std::vector<T>>(std::move(data));
  shape.rows = rows;
  shape.data = keeper->data();
  return std::make_shared<Array>(shape, std::move(keeper));
}

/// Found on first use, and shared by all surfaces with the same triangles.
struct LazyTwins {
  std::mutex mutex;
  ArrayPtr array;
};

}  // namespace seamline::runtime

struct sl_surface {  // NOLINT(readability-identifier-naming): named by the C contract.
  struct Memo {
    std::mutex mutex;
    std::shared_ptr<void> object;
  };

  seamline::runtime::Arrays arrays;
  std::shared_ptr<seamline::runtime::LazyTwins> twins = std::make_shared<seamline::runtime::LazyTwins>();
  std::size_t piece_count = 0;
  mutable std::atomic<std::size_t> references = 1;
  mutable std::mutex memo_mutex;
  mutable std::map<std::pair<std::uintptr_t, std::string>, Memo>
      memos;  // After the arrays, so that memos end first.

  const seamline::runtime::Array* find(std::string_view name) const;
  std::size_t rows_on(std::uint32_t domain) const;
  seamline::Stage stage() const;

  /// Empty if there is no such array.
  template <class Row>
  std::span<const Row> get(std::string_view name) const {
    const auto* array = find(name);
    return array != nullptr ? array->rows<Row>() : std::span<const Row>();
  }
};

namespace seamline::runtime {

using SurfacePtr = std::shared_ptr<const sl_surface>;

/// A further reference to `surface`.
SurfacePtr share(const sl_surface* surface);
void release(const sl_surface* surface);

/// These do what sl_host says of surface_make and surface_remesh, and throw Violation.
SurfacePtr make_surface(const sl_surface* base, std::span<const sl_array> arrays);
SurfacePtr remesh_surface(const sl_surface& base, const sl_remesh& mesh);

/// Without the layers of later stages.
SurfacePtr trimmed_to(const sl_surface& surface, Stage stage);

/// Derives "seam" and "piece" from "uv". Arrays on pieces follow old_piece(face), where there were pieces.
void derive_pieces(sl_surface& surface, const std::function<Index(Index)>& old_piece);

}  // namespace seamline::runtime
