target_sources(jpcheck_core PRIVATE inquiry.c jq_run.c oracle_search.c record.c shrink.c)

jpcheck_script_test(oracles tests/test_oracles.py)
jpcheck_script_test(open_points_contrary tests/test_open_points.py)
jpcheck_script_test(many_machines tests/test_many_machines.py ecosystem)
