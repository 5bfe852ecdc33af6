add_library(seamline_graph STATIC document.cpp dot.cpp expand.cpp graph.cpp schema.cpp value.cpp wiring.cpp xsd.cpp)
target_link_libraries(seamline_graph PUBLIC seamline_base PRIVATE tinyxml2::tinyxml2)
