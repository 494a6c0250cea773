target_sources(jpcheck_core PRIVATE
  adapter.c check.c envelope.c exe.c guard.c options.c outcome.c process.c reference.c reply.c
  serve.c set.c subject.c verdict.c words.c)
jpcheck_add_command(serve)
