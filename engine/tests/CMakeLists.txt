find_package(Threads REQUIRED)
foreach(name api json limits permitted printer safe_text semantics)
  jpcheck_unit_test(engine_${name} ${name}.c engine_support Threads::Threads)
endforeach()
target_link_options(test_engine_api PRIVATE "LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc")

# A locale with a decimal comma, compiled here so that the system needs none (Debian: locales).
set(locales "${CMAKE_CURRENT_BINARY_DIR}/locales")
file(MAKE_DIRECTORY "${locales}")
add_test(NAME engine_locale COMMAND localedef -i tr_TR -f UTF-8 "${locales}/tr_TR.UTF-8")
set_tests_properties(engine_locale PROPERTIES FIXTURES_SETUP locale)
set_tests_properties(engine_api PROPERTIES FIXTURES_REQUIRED locale ENVIRONMENT "LOCPATH=${locales}")

add_executable(write_rules_page rules_page.c)
target_link_libraries(write_rules_page PRIVATE engine_conformance)
set(page "${PROJECT_SOURCE_DIR}/docs/rules.md")
add_custom_target(rules-page COMMAND write_rules_page > "${page}")
add_test(NAME engine_rules_page COMMAND sh -c "\"$0\" | diff -u \"$1\" -" $<TARGET_FILE:write_rules_page> "${page}")
