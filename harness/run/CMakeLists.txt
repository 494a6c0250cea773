target_sources(jpcheck_core PRIVATE display.c eval.c github.c record.c run.c selection.c trial.c)
jpcheck_add_command(eval)
jpcheck_add_command(run)
