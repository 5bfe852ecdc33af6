find_library(AMD_LIBRARY amd REQUIRED)
add_library(seamline_flatten_tools STATIC blocks.cpp disk.cpp patch.cpp system.cpp tutte.cpp untangle.cpp)
target_include_directories(seamline_flatten_tools SYSTEM PRIVATE ${CHOLMOD_INCLUDE_DIR})
target_link_libraries(seamline_flatten_tools PUBLIC seamline_plugin_common ${AMD_LIBRARY})
