target_sources(jpcheck_fuzzing PRIVATE jq.c laws.c oracle.c smaller.c twin.c)

jpcheck_unit_test(oracle_trials tests/test_oracle.c jpcheck_fuzzing)
