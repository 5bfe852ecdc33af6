cmake_minimum_required(VERSION 3.25)
project(@NAME@ LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# -DCMAKE_PREFIX_PATH=DIR names another installation.
find_package(Seamline REQUIRED COMPONENTS @LIBRARY@ HINTS [[@PREFIX@]])
seamline_add_plugin(plugin SOURCES plugin.cpp TYPES @TYPE@)
target_link_libraries(plugin PRIVATE Seamline::@LIBRARY@)
set_target_properties(plugin PROPERTIES OUTPUT_NAME @NAME@)

enable_testing()
add_test(NAME graph COMMAND ${CMAKE_COMMAND} -DSEAMLINE=$<TARGET_FILE:Seamline::seamline>
  -DPLUGIN=$<TARGET_FILE:plugin> -P ${PROJECT_SOURCE_DIR}/test/check.cmake)
