find_package(ZLIB REQUIRED)
find_path(DRACO_INCLUDE_DIR draco/compression/decode.h REQUIRED)
find_library(DRACO_LIBRARY draco REQUIRED)
find_path(ZIP_INCLUDE_DIR zip.h REQUIRED)
find_library(ZIP_LIBRARY zip REQUIRED)

add_library(seamline_scene_formats STATIC
  formats.cpp resource_limit.cpp scene.cpp xml.cpp zip.cpp
  3mf/reader.cpp
  collada/faces.cpp collada/file.cpp collada/materials.cpp collada/polygons.cpp collada/reader.cpp
  fbx/geometry.cpp fbx/materials.cpp fbx/nodes.cpp fbx/objects.cpp fbx/reader.cpp fbx/records.cpp
  gltf/draco.cpp gltf/materials.cpp gltf/meshes.cpp gltf/reader.cpp)
target_include_directories(seamline_scene_formats SYSTEM PRIVATE ${DRACO_INCLUDE_DIR} ${ZIP_INCLUDE_DIR})
target_link_libraries(seamline_scene_formats PUBLIC seamline_import PRIVATE
  seamline_gltf tinyxml2::tinyxml2 ZLIB::ZLIB ${DRACO_LIBRARY} ${ZIP_LIBRARY})
# Reading is a small part of a run, so more would only slow the build.
target_compile_options(seamline_scene_formats PRIVATE $<$<CONFIG:Release>:-O1>)

# Draco and libzip could crash on a damaged file, so only this program links them.
add_executable(seamline-read-scene worker.cpp)
target_link_libraries(seamline-read-scene PRIVATE seamline_scene_formats)
set_target_properties(seamline-read-scene PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${SEAMLINE_PLUGIN_DIR}/support)
install(TARGETS seamline-read-scene DESTINATION ${SEAMLINE_PLUGIN_DIR}/support)

add_subdirectory(node)
