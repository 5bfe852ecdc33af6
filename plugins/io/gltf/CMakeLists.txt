# glTF's container and accessors, for its reader and its writer.
add_library(seamline_gltf STATIC glb_file.cpp gltf_file.cpp json.cpp)
target_link_libraries(seamline_gltf PUBLIC seamline_import PRIVATE nlohmann_json::nlohmann_json)
