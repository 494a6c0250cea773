jpcheck_layer(harness_queries ON harness_display harness_advice fuzz_fit)
jpcheck_script_test(queries tests/test_queries.py)
jpcheck_script_test(queries_ecosystem tests/test_ecosystem.py ecosystem)
