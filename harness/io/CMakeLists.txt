target_sources(jpcheck_core PRIVATE input.c shell.c terminal.c)
