add_library(jpcheck_reports STATIC
  atomic_file.c safe_text.c text_index.c
  results.c records.c results_write.c results_read.c results_merge.c findings.c
  survey.c changes.c phrases.c
  table.c junit.c markdown.c summary.c bug_report.c badge.c page.c)
target_link_libraries(jpcheck_reports PUBLIC jmespath)

file(GLOB page_files CONFIGURE_DEPENDS page/*.html page/*.css page/*.js)
jpcheck_embed(jpcheck_reports report_page_files "${CMAKE_CURRENT_SOURCE_DIR}/page" ${page_files})

jpcheck_unit_test(safe_text tests/test_safe_text.c jpcheck_reports)
jpcheck_unit_test(results tests/test_results.c jpcheck_reports)
jpcheck_script_test(report tests/test_report.py)
jpcheck_script_test(report_consumers tests/test_consumers.py ecosystem)
jpcheck_script_test(report_page tests/test_page.py ecosystem)
