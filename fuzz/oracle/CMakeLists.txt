target_sources(jpcheck_fuzzing PRIVATE jq.c laws.c oracle.c smaller.c twin.c)
