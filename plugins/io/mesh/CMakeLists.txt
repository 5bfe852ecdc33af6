built_in_plugin(read-mesh TYPES read.mesh
  SOURCES formats.cpp mtl_reader.cpp obj_reader.cpp off_reader.cpp ply_header.cpp ply_reader.cpp rows.cpp stl_reader.cpp
          text.cpp
  LIBRARIES seamline_import FastFloat::fast_float)
