built_in_plugin(write-obj TYPES write.obj write.sphere SOURCES obj_writer.cpp)
