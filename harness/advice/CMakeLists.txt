jpcheck_layer(harness_advice ON harness_io)
jpcheck_unit_test(advice tests/test_advice.c harness_advice fuzz_generate)
jpcheck_script_test(advice_messages tests/test_messages.py)
