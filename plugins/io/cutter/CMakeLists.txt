find_file(HERSHEY_FONT futural.jhf PATH_SUFFIXES share/hershey-fonts PATHS ${CMAKE_SYSTEM_PREFIX_PATH} REQUIRED)
file(READ ${HERSHEY_FONT} glyphs)
file(CONFIGURE OUTPUT futural.inc CONTENT "R\"glyphs(@glyphs@)glyphs\"\n" @ONLY)

built_in_plugin(write-cutter TYPES write.cutter SOURCES formats.cpp job.cpp lettering.cpp LIBRARIES seamline_pages)
target_include_directories(write-cutter_core PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
# Compiled apart, these files spend most of their time on the same headers.
set_target_properties(write-cutter_core PROPERTIES UNITY_BUILD ON
  UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
