built_in_plugin(read-mesh TYPES read.mesh SOURCES obj_reader.cpp LIBRARIES FastFloat::fast_float)
