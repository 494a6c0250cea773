target_sources(jpcheck_fuzzing PRIVATE calls.c cases.c paths.c random.c spelling.c steering.c trees.c values.c)
