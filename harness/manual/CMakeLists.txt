add_executable(jpcheck_manual completion.c main.c man_page.c)
target_link_libraries(jpcheck_manual PRIVATE harness_commands)
jpcheck_offer_headers(jpcheck_manual manual.h)
string(TIMESTAMP today "%Y-%m-%d" UTC)
set_source_files_properties(man_page.c PROPERTIES COMPILE_DEFINITIONS "MANUAL_DATE=\"${today}\"")
set_target_properties(jpcheck_manual PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")

function(jpcheck_write_manual format name destination)
  set(output "${PROJECT_BINARY_DIR}/manual/${name}")
  add_custom_command(OUTPUT "${output}"
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${PROJECT_BINARY_DIR}/manual"
    COMMAND jpcheck_manual ${format} "${output}"
    DEPENDS jpcheck_manual
    VERBATIM)
  add_custom_target(manual_${format} ALL DEPENDS "${output}")
  # So that building the program alone, as `./dev run` does, leaves all that is to be installed.
  add_dependencies(jpcheck manual_${format})
  install(FILES "${output}" DESTINATION "${destination}")
endfunction()

jpcheck_write_manual(man jpcheck.1 "${CMAKE_INSTALL_MANDIR}/man1")
jpcheck_write_manual(bash jpcheck "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
jpcheck_write_manual(zsh _jpcheck "${CMAKE_INSTALL_DATADIR}/zsh/site-functions")
jpcheck_write_manual(fish jpcheck.fish "${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d")

jpcheck_script_test(shells tests/test_shells.py packaging)
