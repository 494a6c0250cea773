jpcheck_layer(harness_commands WITHOUT main.c
  ON harness_cli harness_display harness_queries harness_stress)

add_executable(jpcheck main.c)
target_link_libraries(jpcheck PRIVATE harness_commands)
install(TARGETS jpcheck)

jpcheck_script_test(eval tests/test_eval.py)
jpcheck_script_test(compare tests/test_compare.py)
