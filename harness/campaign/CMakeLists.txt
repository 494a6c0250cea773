target_sources(jpcheck_core PRIVATE
  campaigns.c example.c findings.c fuzz.c known.c reduce.c search.c show.c store.c triage.c)
jpcheck_add_command(fuzz)
jpcheck_add_command(reduce)
