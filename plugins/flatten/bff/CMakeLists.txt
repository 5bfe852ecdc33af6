built_in_plugin(flatten-bff TYPES flatten.bff
  SOURCES boundary_data.cpp closing.cpp conformal_disk.cpp corners.cpp curve_file.cpp flatten.cpp seamless.cpp
          sphere.cpp target_shape.cpp)
