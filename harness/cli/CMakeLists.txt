target_sources(jpcheck_core PRIVATE context.c edition.c help.c options.c program.c)
