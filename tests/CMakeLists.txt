find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)
add_compile_options(-O1)
set(test_seconds 300)
if(SEAMLINE_SANITIZE)
  set(test_seconds 3000)
endif()

add_library(seamline_sandbox STATIC support/sandbox.cpp)
target_compile_definitions(seamline_sandbox PUBLIC
  SEAMLINE_BUILD="${PROJECT_BINARY_DIR}" SEAMLINE_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(seamline_sandbox PUBLIC seamline_shapes nlohmann_json::nlohmann_json GTest::gmock)
target_compile_options(seamline_sandbox PRIVATE -O0)

# test_program(<name> <folder> <library>...)
function(test_program name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE ${ARGN} seamline_shapes rapidcheck GTest::gmock_main)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST
    PROPERTIES TIMEOUT ${test_seconds} ENVIRONMENT OPENBLAS_NUM_THREADS=1)
endfunction()

add_subdirectory(bench)
add_subdirectory(fuzz)
add_subdirectory(plugins)
add_subdirectory(platform)
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/examples/*/*.cpp)
seamline_add_plugin(example SOURCES ${examples})  # For the linters.
target_link_libraries(example PRIVATE Seamline::eigen)
set_target_properties(example PROPERTIES UNITY_BUILD OFF)

add_subdirectory(unit)
test_program(host_tests host seamline_sandbox choose_core read-scene_core seamline_scene_formats PNG::PNG)
target_compile_options(host_tests PRIVATE -O0)
add_subdirectory(page)
add_subdirectory(docs)
