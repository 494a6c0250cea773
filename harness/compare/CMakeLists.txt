target_sources(jpcheck_core PRIVATE bench.c compare.c timing.c)
