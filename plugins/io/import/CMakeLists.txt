# What all readers share, and the writers of their formats.
add_library(seamline_import STATIC adapter.cpp companions.cpp encodings.cpp glow.cpp polygon_mesh.cpp)
target_link_libraries(seamline_import PUBLIC seamline_plugin_common PRIVATE nlohmann_json::nlohmann_json)
