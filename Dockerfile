# docker build -t rif .
# docker run -v "$PWD/indexes:/indexes:ro" -p 127.0.0.1:50051:50051 rif
ARG BASE=debian:12-slim

FROM ${BASE} AS build
WORKDIR /src
COPY deploy/install-dependencies.sh deploy/
RUN deploy/install-dependencies.sh build package
COPY . .
RUN deploy/build.sh build -DRIF_BUILD_TESTS=OFF && cd build && cpack \
    && dpkg-deb --field rif_*.deb Depends >/dependencies \
    && cmake --install . --strip --component programs --prefix /programs

FROM ${BASE}
COPY --from=build /dependencies /tmp/
RUN apt-get update -qq \
    && DEBIAN_FRONTEND=noninteractive apt-get satisfy -y -qq --no-install-recommends "$(cat /tmp/dependencies)" \
    && apt-get clean && rm -rf /var/lib/apt/lists/* /tmp/dependencies \
    && mkdir /indexes
COPY --from=build /programs/bin/ /usr/local/bin/
USER 10001:10001
ENV RIFD_LISTEN=0.0.0.0:50051 RIFD_METRICS_LISTEN=0.0.0.0:9464
EXPOSE 50051 9464 8080
HEALTHCHECK --interval=10s --timeout=6s --start-period=10m CMD ["rif", "health"]
CMD ["rifd", "/indexes"]
