# Everything but main, so that tests and fuzz targets can link it.
add_library(jpcheck_core STATIC)
target_link_libraries(jpcheck_core
  PUBLIC jpcheck_reports jpcheck_fuzzing jmespath PkgConfig::CJSON PkgConfig::UV)

foreach(part IN ITEMS cli io suite run gate subject compare impl report campaign oracle)
  add_subdirectory(${part})
endforeach()

# The table of subcommands: the main ones in the order of a user's day, then any others.
get_property(entered GLOBAL PROPERTY JPCHECK_COMMANDS)
set(commands eval run compare fuzz reduce report impl suite bench serve ${entered})
list(REMOVE_DUPLICATES commands)
set(COMMAND_DECLARATIONS "")
set(COMMAND_TABLE "")
foreach(command IN LISTS commands)
  if(command IN_LIST entered)
    string(APPEND COMMAND_DECLARATIONS "extern const cli_command ${command}_command;\n")
    string(APPEND COMMAND_TABLE "&${command}_command, ")
  endif()
endforeach()
configure_file(cli/table.c.in table.c @ONLY)
add_library(jpcheck_commands OBJECT "${CMAKE_CURRENT_BINARY_DIR}/table.c")

add_executable(jpcheck cli/main.c)
target_link_libraries(jpcheck PRIVATE jpcheck_commands jpcheck_core)
install(TARGETS jpcheck)
add_subdirectory(cli/manual)

jpcheck_script_test(released tests/released/test_released.py)
jpcheck_unit_test(released_library tests/released/1.0.0/embedder.c jmespath)
