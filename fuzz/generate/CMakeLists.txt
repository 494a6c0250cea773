target_sources(jpcheck_fuzzing PRIVATE calls.c cases.c paths.c random.c spelling.c trees.c values.c)
