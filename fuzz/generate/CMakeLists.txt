target_sources(jpcheck_fuzzing PRIVATE calls.c cases.c paths.c random.c spelling.c steering.c trees.c values.c)
jpcheck_unit_test(generate tests/test_generate.c jpcheck_fuzzing)
