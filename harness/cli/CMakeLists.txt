target_sources(jpcheck_core PRIVATE context.c edition.c help.c options.c program.c)

jpcheck_script_test(cli tests/test_cli.py)
jpcheck_script_test(docs tests/test_docs.py)
