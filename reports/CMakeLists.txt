add_library(jpcheck_reports STATIC
  atomic_file.c safe_text.c text_index.c
  results.c records.c results_write.c results_read.c results_merge.c findings.c
  survey.c changes.c phrases.c
  table.c junit.c markdown.c summary.c bug_report.c badge.c)
target_link_libraries(jpcheck_reports PUBLIC jmespath)
