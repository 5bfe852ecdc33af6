built_in_plugin(cut-limit TYPES cut.limit
  SOURCES anneal.cpp cells.cpp creases.cpp editor.cpp hooks.cpp plan.cpp plate.cpp relief_cut.cpp rounds.cpp search.cpp
          steps.cpp tighten.cpp
  LIBRARIES seamline_cut_repair)
