homepage: https://github.com/OWNER/jpcheck
main_repo: https://github.com/OWNER/jpcheck
primary_contact: CONTACT
language: c
base_os_version: ubuntu-24-04
fuzzing_engines:
  - libfuzzer
  - afl
# Not memory: the system's libraries are not instrumented.
sanitizers:
  - address
  - undefined
