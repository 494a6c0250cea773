target_sources(jpcheck_fuzzing PRIVATE afl.c expression.c json.c mutate.c)
jpcheck_unit_test(mutate tests/test_mutate.c jpcheck_fuzzing)

# afl-fuzz loads it into its own process, so build it without sanitizers or instrumentation.
add_library(jpcheck_mutator MODULE EXCLUDE_FROM_ALL afl.c)
target_link_libraries(jpcheck_mutator PRIVATE jpcheck_fuzzing)
set_target_properties(jpcheck_mutator PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
