jpcheck_layer(fuzz_oracle ON fuzz_laws fuzz_reduce)

jpcheck_unit_test(oracle_trials tests/test_oracle.c fuzz_oracle)
