jpcheck_layer(fuzz_mutate ON fuzz_generate)
jpcheck_unit_test(mutate tests/test_mutate.c fuzz_mutate)

# afl-fuzz loads it into its own process, so build it without sanitizers or instrumentation.
add_library(jpcheck_mutator MODULE EXCLUDE_FROM_ALL afl.c)
target_link_libraries(jpcheck_mutator PRIVATE fuzz_mutate)
set_target_properties(jpcheck_mutator PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
