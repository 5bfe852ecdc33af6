built_in_plugin(cut-darts TYPES cut.darts
  SOURCES darts.cpp overlaps.cpp paths.cpp rejoin.cpp relief.cpp selection.cpp trial.cpp
  LIBRARIES seamline_cut_repair)
