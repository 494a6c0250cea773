jpcheck_layer(fuzz_sizes ON fuzz_generate)
jpcheck_embed(fuzz_sizes size_family_files "${CMAKE_CURRENT_SOURCE_DIR}"
  "${CMAKE_CURRENT_SOURCE_DIR}/families.txt")
jpcheck_unit_test(families tests/test_families.c fuzz_sizes)
jpcheck_unit_test(climb tests/test_climb.c fuzz_sizes)
