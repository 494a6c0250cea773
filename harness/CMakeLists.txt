# The layers, from the bottom up.
foreach(layer IN ITEMS io suite impl store subject run gate campaign stress
        display advice queries cli commands manual targets)
  add_subdirectory(${layer})
endforeach()

jpcheck_script_test(released tests/released/test_released.py)
jpcheck_unit_test(released_library tests/released/1.0.0/embedder.c jmespath)
jpcheck_script_test(open_points_contrary tests/test_open_points.py)
if(BUILD_TESTING)
  add_executable(referee tests/referee.c)
  target_link_libraries(referee PRIVATE harness_campaign)
endif()
jpcheck_script_test(verdicts_both_ways tests/test_both_ways.py)
jpcheck_script_test(layers ../.cmake/tests/test_layers.py)
jpcheck_script_test(fuzz_gate_planted bench/tests/test_gate.py ecosystem)
