find_file(HERSHEY_FONT futural.jhf PATH_SUFFIXES share/hershey-fonts PATHS ${CMAKE_SYSTEM_PREFIX_PATH} REQUIRED)
file(READ ${HERSHEY_FONT} glyphs)
file(CONFIGURE OUTPUT futural.inc CONTENT "R\"glyphs(@glyphs@)glyphs\"\n" @ONLY)

built_in_plugin(write-cutter TYPES write.cutter SOURCES formats.cpp job.cpp lettering.cpp LIBRARIES seamline_pages)
target_include_directories(write-cutter_core PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
