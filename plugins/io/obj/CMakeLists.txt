built_in_plugin(write-obj TYPES write.mesh write.obj write.seams write.sphere
  SOURCES looks.cpp obj_writer.cpp LIBRARIES seamline_import)
