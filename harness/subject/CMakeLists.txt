target_sources(jpcheck_core PRIVATE
  adapter.c check.c envelope.c exe.c guard.c options.c outcome.c process.c reference.c reply.c
  serve.c set.c subject.c verdict.c words.c)
jpcheck_add_command(serve)

jpcheck_unit_test(reply tests/test_reply.c jpcheck_core)
jpcheck_unit_test(verdict tests/test_verdict.c jpcheck_core)
jpcheck_unit_test(subject tests/test_subject.c jpcheck_core)
if(BUILD_TESTING)
  target_compile_definitions(test_subject PRIVATE JPCHECK_PROGRAM="$<TARGET_FILE:jpcheck>")
  add_dependencies(test_subject jpcheck)
endif()
jpcheck_script_test(crooked tests/test_crooked.py)
jpcheck_script_test(protocol tests/test_protocol.py)
