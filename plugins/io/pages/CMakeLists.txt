# What the writers for printers and for cutters share.
add_library(seamline_pages STATIC pages.cpp)
target_link_libraries(seamline_pages PUBLIC seamline_sheets)
