target_sources(jpcheck_fuzzing PRIVATE random.c)
