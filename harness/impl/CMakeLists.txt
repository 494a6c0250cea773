jpcheck_layer(harness_impl ON harness_io)

# Embeds the files of each folder under `base`, but not what a build in place leaves there.
function(embed_folders symbol base)
  set(patterns *.go *.java *.json *.lock *.mjs *.mod *.php *.py *.rb *.rs *.sum *.toml *.txt *.xml)
  list(TRANSFORM patterns PREPEND "${base}/*/")
  file(GLOB files CONFIGURE_DEPENDS ${patterns})
  jpcheck_embed(harness_impl ${symbol} "${base}" ${files})
endfunction()

embed_folders(bundled_adapters "${PROJECT_SOURCE_DIR}/harness/adapters")
embed_folders(bundled_starters "${CMAKE_CURRENT_SOURCE_DIR}/starters")

jpcheck_script_test(impl tests/test_impl.py)
jpcheck_script_test(impl_working_copy tests/test_working_copy.py)
jpcheck_script_test(impl_starters tests/test_starters.py ecosystem)
jpcheck_script_test(impl_adapters tests/test_adapters.py ecosystem)
jpcheck_script_test(impl_variants tests/test_variants.py ecosystem)
jpcheck_script_test(impl_schemas tests/test_schemas.py ecosystem)
jpcheck_script_test(impl_baselines tests/test_baselines.py ecosystem)
if(BUILD_TESTING)
  set_tests_properties(impl_baselines PROPERTIES SKIP_RETURN_CODE 77)
endif()
