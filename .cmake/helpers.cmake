# jpcheck_offer_headers(TARGET GLOB...)
# Lets TARGET, and whatever links it, include these files by their paths from the top. The top
# itself is on no include path: a folder of forwarding headers stands in for it.
function(jpcheck_offer_headers target)
  set(includes "${PROJECT_BINARY_DIR}/layers/${target}")
  target_include_directories(${target} PUBLIC "${includes}")
  file(GLOB headers CONFIGURE_DEPENDS ${ARGN})
  foreach(header IN LISTS headers)
    file(RELATIVE_PATH path "${PROJECT_SOURCE_DIR}" "${header}")
    # cmake-lint: disable=E1126
    file(CONFIGURE OUTPUT "${includes}/${path}" CONTENT "#include \"${header}\"\n" @ONLY)
  endforeach()
endfunction()

# jpcheck_layer(NAME [OBJECT] [FOLDER PATH] [ON LIBRARY...] [WITHOUT FILE...])
# A library of the C files in the current folder, or in PATH below it. It can include its own
# headers and those of the layers that it stands ON, and no others.
function(jpcheck_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 the OBJECT FOLDER "ON;WITHOUT")
  get_filename_component(folder "./${the_FOLDER}" ABSOLUTE)
  file(GLOB sources CONFIGURE_DEPENDS "${folder}/*.c")
  foreach(file IN LISTS the_WITHOUT)
    list(REMOVE_ITEM sources "${folder}/${file}")
  endforeach()
  if(the_OBJECT)
    add_library(${name} OBJECT ${sources})
  else()
    add_library(${name} STATIC ${sources})
  endif()
  target_link_libraries(${name} PUBLIC ${the_ON})
  jpcheck_offer_headers(${name} "${folder}/*.h" "${folder}/*.def")
endfunction()

# jpcheck_embed(TARGET SYMBOL BASE FILE...)
# Builds the files (absolute paths under BASE) into TARGET as `const jp_embedded_file SYMBOL[]`,
# sorted by path and ended by an entry whose path is NULL. See engine/support/embedded.h.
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
  target_include_directories(${symbol} PRIVATE "${PROJECT_SOURCE_DIR}")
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
  target_include_directories(test_${name} PRIVATE "${PROJECT_SOURCE_DIR}")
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
