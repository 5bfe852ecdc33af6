subject_tests(isometric_tests
  SOURCES unit/isometric_energy_test.cpp unit/isometric_test.cpp host/isometric_test.cpp
  LIBRARIES flatten-isometric_core)
