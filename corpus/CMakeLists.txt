# Replays the seeds, and every input that ever failed, with any compiler and no fuzzing engine.
foreach(name parser ternary evaluator json suite reply baseline results)
  if(TARGET replay_${name})
    file(GLOB failures CONFIGURE_DEPENDS "failures/${name}/*")
    add_test(NAME corpus_${name}
      COMMAND replay_${name} "${CMAKE_CURRENT_SOURCE_DIR}/${name}.seeds" ${failures})
  endif()
endforeach()

# The longest test by far under the sanitizers. Started last, it would leave the other cores idle.
if(TEST corpus_evaluator)
  set_tests_properties(corpus_evaluator PROPERTIES COST 1000)
endif()
