jpcheck_layer(fuzz_reduce ON fuzz_generate)
jpcheck_unit_test(reduce tests/test_reduce.c fuzz_reduce)
jpcheck_unit_test(regroup tests/test_regroup.c fuzz_reduce)
jpcheck_unit_test(repeats tests/test_repeats.c fuzz_reduce)
