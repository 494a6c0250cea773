jpcheck_layer(fuzz_enumerate ON fuzz_generate)
file(GLOB classes CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/classes/*.txt")
jpcheck_embed(fuzz_enumerate fuzz_class_files "${CMAKE_CURRENT_SOURCE_DIR}/classes" ${classes})
jpcheck_unit_test(enumerate tests/test_enumerate.c fuzz_enumerate)
