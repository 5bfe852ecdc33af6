find_path(STB_INCLUDE_DIR stb_easy_font.h PATH_SUFFIXES stb REQUIRED)
built_in_plugin(write-preview TYPES write.preview SOURCES canvas.cpp preview.cpp LIBRARIES PNG::PNG)
target_include_directories(write-preview_core SYSTEM PRIVATE ${STB_INCLUDE_DIR})
