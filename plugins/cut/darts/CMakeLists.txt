built_in_plugin(cut-darts TYPES cut.darts SOURCES darts.cpp paths.cpp selection.cpp LIBRARIES seamline_cut_repair)
