target_sources(jpcheck_core PRIVATE bundle.c command.c install.c manifest.c resolve.c)
jpcheck_add_command(impl)

# Embeds the files of each folder under `base`, but not what a build in place leaves there.
function(embed_folders symbol base)
  set(patterns *.go *.java *.json *.lock *.mjs *.mod *.py *.rb *.rs *.sum *.toml *.txt *.xml)
  list(TRANSFORM patterns PREPEND "${base}/*/")
  file(GLOB files CONFIGURE_DEPENDS ${patterns})
  jpcheck_embed(jpcheck_core ${symbol} "${base}" ${files})
endfunction()

embed_folders(bundled_adapters "${PROJECT_SOURCE_DIR}/harness/adapters")
embed_folders(bundled_starters "${CMAKE_CURRENT_SOURCE_DIR}/starters")
