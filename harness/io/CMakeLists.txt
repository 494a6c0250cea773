jpcheck_layer(harness_io ON engine_support PkgConfig::UV)

jpcheck_script_test(io_input tests/test_input.py)
jpcheck_unit_test(io_shell tests/test_shell.c harness_io)
jpcheck_unit_test(io_atomic_file tests/test_atomic_file.c harness_io)
