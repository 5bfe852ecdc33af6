built_in_plugin(read-scene TYPES read.scene SOURCES process.cpp LIBRARIES seamline_import ${CMAKE_DL_LIBS})
add_dependencies(read-scene_core seamline-read-scene)
