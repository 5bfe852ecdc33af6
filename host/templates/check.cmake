# Runs graph.xml on a generated shape, and checks the measures in its report.
function(run_graph)
  execute_process(COMMAND "${SEAMLINE}" run ${ARGN} -o test-out --plugin-path "${PLUGIN}" COMMAND_ERROR_IS_FATAL ANY)
endfunction()

function(expect measure least most)
  file(READ test-out/report.json report)
  string(JSON value GET "${report}" measures ${measure})
  if(value LESS least OR value GREATER most)
    message(SEND_ERROR "${measure} is ${value}, but should be from ${least} to ${most}")
  endif()
endfunction()

run_graph("${CMAKE_CURRENT_LIST_DIR}/shape.xml")
run_graph("${CMAKE_CURRENT_LIST_DIR}/../graph.xml" test-out/shape.obj)
expect(flipped 0 0)
expect(overlapping 0 0)
expect(scale 0.98 1.02)
expect(strain_mean_pct 0 15)
