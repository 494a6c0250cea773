# Fuzz targets for the harness's own parsers.
if(TARGET fuzz_target_support)
  jpcheck_fuzz_target(suite SOURCES suite.c LIBRARIES harness_suite)
  jpcheck_fuzz_target(reply SOURCES reply.c LIBRARIES harness_subject)
  jpcheck_fuzz_target(baseline SOURCES baseline.c LIBRARIES harness_gate)
  jpcheck_fuzz_target(results SOURCES results.c LIBRARIES jpcheck_reports)
endif()
