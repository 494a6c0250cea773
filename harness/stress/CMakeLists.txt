jpcheck_layer(harness_stress ON harness_campaign fuzz_sizes)

if(BUILD_TESTING)
  add_executable(frail_adapter tests/frail.c)
  target_link_libraries(frail_adapter PRIVATE engine_conformance)
endif()
jpcheck_script_test(stress tests/test_stress.py)
jpcheck_script_test(stress_ecosystem tests/test_ecosystem.py ecosystem)
