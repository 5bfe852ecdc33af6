# Fills page/page.html with its style, three.js and the SCRIPTS, and writes it to page.inc as a C++ string.

# How a Content-Security-Policy names a text: by its SHA-256 in base 64.
function(policy_hash result text)
  set(digits ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/)
  string(SHA256 hex "${text}")
  set(encoded "")
  foreach(bit RANGE 0 255 6)
    math(EXPR first "${bit} / 4")
    string(SUBSTRING "${hex}0" ${first} 2 byte)
    math(EXPR value "(0x${byte} >> (2 - ${bit} % 4)) & 63")
    string(SUBSTRING ${digits} ${value} 1 digit)
    string(APPEND encoded ${digit})
  endforeach()
  set(${result} "'sha256-${encoded}='" PARENT_SCOPE)
endfunction()

# The minified script has no notice of its own.
file(READ ${CMAKE_CURRENT_LIST_DIR}/three-licence.txt three_licence)
string(STRIP "${three_licence}" three_licence)

# An inline module cannot import another, so they become one, and share their top-level names.
set(script "")
foreach(file IN LISTS SCRIPTS)
  file(READ ${file} text)
  string(REGEX REPLACE "\nimport [^;]*;" "" text "\n${text}")
  string(REPLACE "\nexport " "\n" text "${text}")
  string(APPEND script "${text}")
endforeach()

file(READ ${THREE_SCRIPT} three)
file(READ ${CMAKE_CURRENT_LIST_DIR}/page/page.css style)
foreach(part IN ITEMS script three style)
  string(TOLOWER "${${part}}" lower)
  if(lower MATCHES "</script|</style|<!--")
    message(FATAL_ERROR "the page's ${part} has '${CMAKE_MATCH_0}', which HTML would not take as text")
  endif()
  policy_hash(${part}_hash "${${part}}")
endforeach()

file(READ ${CMAKE_CURRENT_LIST_DIR}/page/page.html page)
string(CONFIGURE "${page}" page @ONLY)
file(WRITE page.inc "R\"embedded(${page})embedded\"\n")
