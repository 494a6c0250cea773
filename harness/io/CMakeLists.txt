target_sources(jpcheck_core PRIVATE input.c shell.c terminal.c)

jpcheck_script_test(io_input tests/test_input.py)
jpcheck_unit_test(io_shell tests/test_shell.c jpcheck_core)
