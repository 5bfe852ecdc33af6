add_library(seamline_shapes STATIC shapes.cpp)
target_include_directories(seamline_shapes PUBLIC ..)
target_link_libraries(seamline_shapes PUBLIC write-obj_core)
