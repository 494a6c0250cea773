target_sources(jpcheck_fuzzing PRIVATE cause.c edit_tokens.c edit_tree.c edit_values.c editor.c edits.c
  isolate.c outline.c profile.c reduce.c scan.c)
jpcheck_unit_test(reduce tests/test_reduce.c jpcheck_fuzzing)
