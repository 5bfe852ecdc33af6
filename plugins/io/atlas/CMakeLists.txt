built_in_plugin(write-atlas TYPES write.atlas write.glb
  SOURCES glb.cpp model.cpp wavefront.cpp LIBRARIES seamline_gltf write-obj_core)
