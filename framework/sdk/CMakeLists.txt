add_library(seamline_sdk INTERFACE)
add_library(Seamline::sdk ALIAS seamline_sdk)
target_include_directories(seamline_sdk INTERFACE include)
target_compile_features(seamline_sdk INTERFACE cxx_std_20)
include(cmake/SeamlinePlugin.cmake)

# The build folder serves as an installation too.
set(package lib/cmake/Seamline)
file(GLOB_RECURSE files RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS include/* cmake/*)
foreach(file IN LISTS files)
  string(REGEX REPLACE "^cmake" ${package} copy ${file})
  configure_file(${file} ${PROJECT_BINARY_DIR}/${copy} COPYONLY)
endforeach()
include(CMakePackageConfigHelpers)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/${package}/SeamlineConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(DIRECTORY include/ DESTINATION include)
install(DIRECTORY ${PROJECT_BINARY_DIR}/${package}/ DESTINATION ${package})
