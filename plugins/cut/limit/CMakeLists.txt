built_in_plugin(cut-limit TYPES cut.limit
  SOURCES anneal.cpp cells.cpp cut.cpp divide.cpp net.cpp plan.cpp plate.cpp relieve.cpp steps.cpp tighten.cpp trial.cpp
  LIBRARIES seamline_cut_tools seamline_solvers)
target_sources(cut-limit PRIVATE search.cpp)
