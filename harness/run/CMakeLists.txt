target_sources(jpcheck_core PRIVATE display.c eval.c github.c record.c
  result_output.c run.c selection.c trial.c)
jpcheck_add_command(eval)
jpcheck_add_command(run)

jpcheck_script_test(eval tests/test_eval.py)
jpcheck_script_test(run tests/test_run.py)
jpcheck_script_test(run_reference tests/test_reference.py)
