add_library(seamline_base STATIC edges.cpp files.cpp parallel.cpp spelling.cpp units.cpp words.cpp)
target_include_directories(seamline_base PUBLIC include ..)
target_link_libraries(seamline_base PUBLIC Seamline::sdk fmt::fmt PRIVATE TBB::tbb FastFloat::fast_float)
