# jpcheck_add_gate(NAME <name>
#                  ADAPTER <word>... | EXE <word>... | IMPL <name or manifest>
#                  [BASELINE <file>] [SPEC community|classic] [SUITES <path>...]
#                  [OUT <folder>] [OPTIONS <argument>...])
#
# Adds the test <name>, which runs `jpcheck run`, and with a baseline the target
# <name>-update-baseline. The first word of ADAPTER or EXE may be an executable target. Both run in
# the current source folder, which relative paths start from; OUT is below the current build folder.
include_guard(GLOBAL)
cmake_policy(VERSION 3.16...3.22)

# Quotes a list of words as one command for jpcheck to split, and tells which target it starts.
function(jpcheck_join_command command_variable target_variable words)
  set(command "")
  foreach(word IN LISTS words)
    if(command STREQUAL "" AND TARGET "${word}")
      set(${target_variable} "${word}" PARENT_SCOPE)
      set(word "$<TARGET_FILE:${word}>")
    else()
      string(REPLACE "'" "'\\''" word "${word}")
    endif()
    string(APPEND command "'${word}' ")
  endforeach()
  string(STRIP "${command}" command)
  set(${command_variable} "${command}" PARENT_SCOPE)
endfunction()

function(jpcheck_add_gate)
  cmake_parse_arguments(PARSE_ARGV 0 gate "" "NAME;IMPL;BASELINE;SPEC;OUT" "ADAPTER;EXE;SUITES;OPTIONS")
  if(DEFINED gate_UNPARSED_ARGUMENTS OR DEFINED gate_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "jpcheck_add_gate: unknown argument or missing value: "
                        "${gate_UNPARSED_ARGUMENTS} ${gate_KEYWORDS_MISSING_VALUES}")
  endif()
  set(kinds "")
  foreach(kind IN ITEMS ADAPTER EXE IMPL)
    if(DEFINED gate_${kind})
      list(APPEND kinds ${kind})
    endif()
  endforeach()
  list(LENGTH kinds kind_count)
  # With no subject jpcheck would judge its own reference, and the gate could never fail.
  if(NOT DEFINED gate_NAME OR NOT kind_count EQUAL 1)
    message(FATAL_ERROR "jpcheck_add_gate needs NAME, and exactly one of ADAPTER, EXE and IMPL")
  endif()

  set(subject "${gate_IMPL}")
  set(target "")
  if(NOT DEFINED gate_IMPL)
    jpcheck_join_command(subject target "${gate_ADAPTER}${gate_EXE}")
  endif()
  string(TOLOWER "--${kinds}" subject_option)

  set(arguments "")
  if(DEFINED gate_SPEC)
    list(APPEND arguments --spec "${gate_SPEC}")
  endif()
  foreach(path IN LISTS gate_SUITES)
    get_filename_component(path "${path}" ABSOLUTE)
    list(APPEND arguments -d "${path}")
  endforeach()
  if(DEFINED gate_BASELINE)
    get_filename_component(path "${gate_BASELINE}" ABSOLUTE)
    list(APPEND arguments --baseline "${path}")
  endif()
  if(DEFINED gate_OUT)
    get_filename_component(path "${gate_OUT}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_BINARY_DIR}")
    list(APPEND arguments --out "${path}")
  endif()
  list(APPEND arguments ${gate_OPTIONS})

  add_test(NAME "${gate_NAME}"
    COMMAND jpcheck::jpcheck run ${subject_option} "${subject}" ${arguments}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  if(DEFINED gate_BASELINE)
    add_custom_target("${gate_NAME}-update-baseline"
      COMMAND jpcheck::jpcheck run ${subject_option} "${subject}" ${arguments} --update-baseline
      WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
      USES_TERMINAL
      VERBATIM)
    if(target)
      add_dependencies("${gate_NAME}-update-baseline" "${target}")
    endif()
  endif()
endfunction()
