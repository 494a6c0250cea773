# The default image is Ubuntu 20.04, whose libuv and cJSON are too old.
FROM gcr.io/oss-fuzz-base/base-builder:ubuntu-24-04
RUN apt-get update && apt-get install -y --no-install-recommends \
    libcjson-dev libunistring-dev libuv1-dev ninja-build pkg-config
RUN git clone --depth 1 https://github.com/OWNER/jpcheck $SRC/jpcheck
WORKDIR $SRC/jpcheck
RUN cp fuzz/targets/build.sh $SRC/
