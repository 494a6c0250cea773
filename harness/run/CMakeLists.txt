target_sources(jpcheck_core PRIVATE eval.c)
jpcheck_add_command(eval)
