target_sources(jpcheck_core PRIVATE gather.c report.c)
jpcheck_add_command(report)
