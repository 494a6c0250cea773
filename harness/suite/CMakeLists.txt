jpcheck_layer(harness_suite ON harness_io)

jpcheck_script_test(suite tests/test_suite.py)
jpcheck_unit_test(suite_rule_coverage tests/test_rule_coverage.c harness_suite)
