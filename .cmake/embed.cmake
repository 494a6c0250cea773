# The script behind jpcheck_embed. Each file gets a closing NUL, so that text can be used as it is.
set(arrays "")
set(table "")
set(index 0)
foreach(file IN LISTS FILES)
  file(READ "${file}" bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  file(RELATIVE_PATH name "${BASE}" "${file}")
  string(APPEND arrays "static const unsigned char file${index}[] = {${bytes}0};\n")
  string(APPEND table "    {\"${name}\", (const char *)file${index}, sizeof file${index} - 1},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE "${OUTPUT}" "#include \"engine/support/embedded.h\"\n${arrays}"
  "const jp_embedded_file ${SYMBOL}[] = {\n${table}    {NULL, NULL, 0},\n};\n")
