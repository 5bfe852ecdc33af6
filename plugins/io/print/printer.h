// Sends the pages of write.sheets to its PDF and its SVG files.
#pragma once

#include "io/print/pdf.h"
#include "io/print/printout.h"
#include "io/print/raster.h"

namespace seamline {

/// Call its functions in this order, and for the sheets in theirs.
class Printer {
 public:
  /// Valid while the context and the sheets are.
  Printer(const Context& context, std::span<const Sheet> sheets, bool coloured);

  void print_cover(const Surface& layout);
  /// `ground` has the sheet's colours, or is empty.
  void print_sheet(Index index, const Raster& ground);
  void finish();

 private:
  /// One side of the paper, for a whole sheet.
  struct Side {
    Picture picture;
    const char* words;   ///< For the footer.
    const char* suffix;  ///< For the file's name.
  };

  void poll() const { static_cast<void>(context_.out_of_time()); }
  Sheet front_of(const Sheet& sheet) const { return inside_ && !coloured_ ? from_behind(sheet) : sheet; }
  void print_tile(const PrintedSheet& sheet, std::size_t tile, const Side& side, bool is_back);
  void print_page(Picture picture, const Page& page, std::size_t index, const Side& side,
                  const std::string& place);

  const Context& context_;
  std::span<const Sheet> sheets_;
  bool coloured_;
  bool inside_;
  std::string title_;
  std::optional<Printout> printout_;  ///< Only if a sheet is tiled.
  Typeface typeface_;
  Pdf pdf_;
  double longest_ = 0;
};

}  // namespace seamline
