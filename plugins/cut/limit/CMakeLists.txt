built_in_plugin(cut-limit TYPES cut.limit
  SOURCES anneal.cpp cells.cpp closings.cpp creases.cpp cut.cpp divide.cpp editor.cpp hooks.cpp limits.cpp net.cpp plan.cpp plate.cpp
          relieve.cpp remedy.cpp rounds.cpp search.cpp steps.cpp tighten.cpp trial.cpp
  LIBRARIES seamline_cut_repair)
