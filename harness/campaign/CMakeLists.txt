target_sources(jpcheck_core PRIVATE
  campaigns.c example.c findings.c fuzz.c known.c reduce.c search.c show.c store.c triage.c)
jpcheck_add_command(fuzz)
jpcheck_add_command(reduce)

if(BUILD_TESTING)
  add_executable(faulty_adapter tests/faulty.c)
  target_link_libraries(faulty_adapter PRIVATE jmespath)
endif()
jpcheck_script_test(fuzz_command tests/test_fuzz.py)
jpcheck_script_test(reduce_command tests/test_reduce.py)
jpcheck_script_test(fuzz_ecosystem tests/test_ecosystem.py ecosystem)
jpcheck_unit_test(findings tests/findings.c jpcheck_core)
