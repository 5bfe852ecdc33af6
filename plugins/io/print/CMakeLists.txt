find_package(Fontconfig REQUIRED)
find_package(Freetype REQUIRED)
find_path(CAIRO_INCLUDE_DIR cairo-pdf.h PATH_SUFFIXES cairo REQUIRED)
find_library(CAIRO_LIBRARY cairo REQUIRED)
find_path(STB_INCLUDE_DIR stb_image.h PATH_SUFFIXES stb REQUIRED)
find_library(STB_LIBRARY stb REQUIRED)

built_in_plugin(write-sheets TYPES write.sheets
  SOURCES cover.cpp original.cpp paint.cpp pdf.cpp printer.cpp printout.cpp raster.cpp sheet_page.cpp svg.cpp
          tile_page.cpp tiles.cpp typeface.cpp views.cpp
  LIBRARIES seamline_pages seamline_paint Fontconfig::Fontconfig Freetype::Freetype ${CAIRO_LIBRARY} ${STB_LIBRARY})
target_include_directories(write-sheets_core SYSTEM
  PUBLIC ${CAIRO_INCLUDE_DIR} PRIVATE ${STB_INCLUDE_DIR})
