jpcheck_layer(fuzz_fit ON fuzz_generate)
jpcheck_unit_test(fit tests/test_fit.c fuzz_fit)
