target_sources(jpcheck_core PRIVATE bench.c compare.c timing.c)
jpcheck_add_command(compare)
jpcheck_add_command(bench)

jpcheck_script_test(compare tests/test_compare.py)
