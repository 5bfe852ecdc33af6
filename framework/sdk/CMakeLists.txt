add_library(seamline_sdk INTERFACE)
add_library(Seamline::sdk ALIAS seamline_sdk)
target_include_directories(seamline_sdk INTERFACE include)
target_compile_features(seamline_sdk INTERFACE cxx_std_20)
include(cmake/SeamlinePlugin.cmake)

# The build folder serves as an installation too.
function(publish_headers folder)
  file(GLOB_RECURSE headers RELATIVE ${folder} CONFIGURE_DEPENDS ${folder}/*)
  foreach(header IN LISTS headers)
    configure_file(${folder}/${header} ${PROJECT_BINARY_DIR}/include/${header} COPYONLY)
  endforeach()
  install(DIRECTORY ${folder}/ DESTINATION include)
endfunction()
publish_headers(${CMAKE_CURRENT_SOURCE_DIR}/include)

set(package lib/cmake/Seamline)
foreach(file IN ITEMS SeamlineConfig.cmake SeamlinePlugin.cmake plugin.map)
  configure_file(cmake/${file} ${PROJECT_BINARY_DIR}/${package}/${file} COPYONLY)
endforeach()
include(CMakePackageConfigHelpers)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/${package}/SeamlineConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(DIRECTORY ${PROJECT_BINARY_DIR}/${package}/ DESTINATION ${package})
