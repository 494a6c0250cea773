target_sources(jpcheck_fuzzing PRIVATE catalogue.c judge.c operands.c relations.c trial.c)
jpcheck_unit_test(laws tests/test_laws.c jpcheck_fuzzing)
