target_sources(jpcheck_core PRIVATE case.c commands.c export.c lint.c load.c parse.c)
jpcheck_add_command(suite)
