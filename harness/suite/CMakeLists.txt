target_sources(jpcheck_core PRIVATE case.c commands.c export.c lint.c load.c parse.c)
jpcheck_add_command(suite)

jpcheck_script_test(suite tests/test_suite.py)
jpcheck_unit_test(suite_rule_coverage tests/test_rule_coverage.c jpcheck_core)
