#pragma once

#include "io/print/typeface.h"

namespace seamline {

/// A PDF at true size. It has no date, so the same pages give the same bytes.
class Pdf {
 public:
  /// The typeface must outlive it.
  explicit Pdf(const Typeface& typeface);
  Pdf(const Pdf&) = delete;
  Pdf& operator=(const Pdf&) = delete;

  // Each returns the bytes that follow those returned so far.
  std::string add(const Picture& picture);
  std::string finish();

 private:
  std::string take_bytes(cairo_status_t status);

  const Typeface& typeface_;
  std::size_t taken_ = 0;
  std::string bytes_;  // Before the surface, which writes to it until it ends.
  std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> surface_;
};

}  // namespace seamline
