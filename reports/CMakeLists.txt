add_library(jpcheck_reports STATIC results.c)
target_link_libraries(jpcheck_reports PUBLIC jmespath)
