jpcheck_layer(harness_cli ON harness_io)

jpcheck_script_test(cli tests/test_cli.py)
jpcheck_script_test(docs tests/test_docs.py)
