# Each target builds as fuzz_NAME when there is a fuzzing engine to link, and otherwise as
# replay_NAME, which runs files and needs none.
set(JPCHECK_FUZZ_ENGINE "" CACHE STRING
  "What links a fuzzing engine: -fsanitize=fuzzer, or the path of a driver library")
set(JPCHECK_FUZZ_SUBJECT "" CACHE STRING
  "Sources and libraries that define jpcheck_subject_search, in place of the example")

# Failing an allocation needs the linker's --wrap, which Apple's lacks.
if(APPLE OR NOT (JPCHECK_FUZZ_ENGINE OR BUILD_TESTING))
  return()
endif()

add_library(fuzz_target_support OBJECT target.c scarcity.c)
target_link_libraries(fuzz_target_support PUBLIC fuzz_mutate fuzz_laws)
jpcheck_offer_headers(fuzz_target_support *.h */*.h)
if(JPCHECK_FUZZ_ENGINE)
  target_sources(fuzz_target_support PRIVATE entry.c)
  add_custom_target(fuzzers)
else()
  target_sources(fuzz_target_support PRIVATE replay.c export.c)
endif()

add_executable(enumerated_seeds seeds.c)
target_link_libraries(enumerated_seeds PRIVATE fuzz_enumerate)

function(jpcheck_fuzz_target name)
  cmake_parse_arguments(PARSE_ARGV 1 the "" "" "SOURCES;LIBRARIES")
  if(JPCHECK_FUZZ_ENGINE)
    set(program fuzz_${name})
    add_executable(${program} ${the_SOURCES})
    separate_arguments(engine UNIX_COMMAND "${JPCHECK_FUZZ_ENGINE}")
    set_target_properties(${program} PROPERTIES LINKER_LANGUAGE CXX)
    add_dependencies(fuzzers ${program})
  else()
    set(program replay_${name})
    add_executable(${program} ${the_SOURCES})
  endif()
  target_link_libraries(${program} PRIVATE fuzz_target_support ${the_LIBRARIES} ${engine})
  target_link_options(${program} PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc)
endfunction()

jpcheck_fuzz_target(parser SOURCES parser.c)
jpcheck_fuzz_target(ternary
  SOURCES ternary.c ternary/choose.c ternary/match.c ternary/model.c ternary/print.c)
jpcheck_fuzz_target(evaluator
  SOURCES evaluator.c evaluator/claims.c evaluator/library.c)
jpcheck_fuzz_target(json SOURCES json.c)

set(subject_sources ${JPCHECK_FUZZ_SUBJECT})
set(subject_libraries ${JPCHECK_FUZZ_SUBJECT})
list(FILTER subject_sources INCLUDE REGEX "\\.(c|cc|cpp|cxx)$")
list(FILTER subject_libraries EXCLUDE REGEX "\\.(c|cc|cpp|cxx)$")
if(NOT JPCHECK_FUZZ_SUBJECT)
  set(subject_sources example/paths.c)
endif()
jpcheck_fuzz_target(beside SOURCES beside.c ${subject_sources} LIBRARIES ${subject_libraries})

if(NOT JPCHECK_FUZZ_ENGINE)
  jpcheck_fuzz_target(beside_library SOURCES beside.c tests/library_subject.c)
  jpcheck_script_test(fuzz_targets tests/test_targets.py)
endif()
