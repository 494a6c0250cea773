add_library(jpcheck_fuzzing STATIC)
target_link_libraries(jpcheck_fuzzing PUBLIC jmespath)

add_subdirectory(generate)
add_subdirectory(reduce)
add_subdirectory(laws)
add_subdirectory(oracle)
add_subdirectory(mutate)
add_subdirectory(targets)
