subject_tests(pattern_tests
  SOURCES host/choose_test.cpp host/sewing_test.cpp unit/allowance_test.cpp unit/tiles_test.cpp
  LIBRARIES choose_core layout-allowance_core write-sheets_core)
set_source_files_properties(host/choose_test.cpp host/sewing_test.cpp PROPERTIES COMPILE_OPTIONS -O0)
