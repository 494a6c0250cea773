# jpcheck_embed(TARGET SYMBOL BASE FILE...)
# Builds the files (absolute paths under BASE) into TARGET as `const jp_embedded_file SYMBOL[]`,
# sorted by path and ended by an entry whose path is NULL. See engine/src/embedded.h.
function(jpcheck_embed target symbol base)
  set(files ${ARGN})
  list(SORT files)
  set(output "${CMAKE_CURRENT_BINARY_DIR}/${symbol}.c")
  set(script "${PROJECT_SOURCE_DIR}/.cmake/embed.cmake")
  add_custom_command(OUTPUT "${output}"
    COMMAND "${CMAKE_COMMAND}" "-DSYMBOL=${symbol}" "-DBASE=${base}" "-DFILES=${files}"
            "-DOUTPUT=${output}" -P "${script}"
    DEPENDS ${files} "${script}"
    COMMENT "Embedding ${symbol}"
    VERBATIM)
  add_library(${symbol} OBJECT "${output}")
  target_sources(${target} PRIVATE $<TARGET_OBJECTS:${symbol}>)
endfunction()

# jpcheck_unit_test(NAME SOURCE LIBRARY...)
# A cmocka program, built as test_NAME.
function(jpcheck_unit_test name source)
  if(NOT BUILD_TESTING)
    return()
  endif()
  add_executable(test_${name} ${source})
  target_link_libraries(test_${name} PRIVATE ${ARGN} PkgConfig::CMOCKA)
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

# jpcheck_script_test(NAME SCRIPT [LABEL...])
# A Python unittest file that drives the built program, named in $JPCHECK.
function(jpcheck_script_test name script)
  if(NOT BUILD_TESTING)
    return()
  endif()
  add_test(NAME ${name} COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/${script}")
  set_tests_properties(${name} PROPERTIES
    LABELS "${ARGN}"
    ENVIRONMENT "JPCHECK=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/jpcheck;PYTHONPATH=${PROJECT_SOURCE_DIR}/harness/tests")
endfunction()

# jpcheck_add_command(NAME)
# Enters the subcommand defined as `NAME_command` into the program's table.
function(jpcheck_add_command name)
  set_property(GLOBAL APPEND PROPERTY JPCHECK_COMMANDS ${name})
endfunction()
