jpcheck_layer(harness_run ON harness_store harness_subject harness_suite)

jpcheck_script_test(run tests/test_run.py)
jpcheck_script_test(run_reference tests/test_reference.py)
jpcheck_script_test(dialects tests/test_dialects.py)
