jpcheck_layer(fuzz_generate ON engine_support)
jpcheck_unit_test(generate tests/test_generate.c fuzz_generate)
