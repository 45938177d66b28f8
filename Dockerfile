# The image of a worker and of the web page: the program and HiGHS. HiGHS needs glibc, so no Alpine.

FROM golang:1.26-bookworm AS build
RUN apt-get update && apt-get install --yes --no-install-recommends python3-pip
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG COMMIT
RUN make build BUILDFLAGS=-trimpath

FROM debian:bookworm-slim
RUN apt-get update \
 && apt-get install --yes --no-install-recommends ca-certificates libstdc++6 zlib1g \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --create-home deckle
COPY --from=build /src/bin/deckle /opt/deckle/deckle
COPY --from=build /src/.deps /opt/deckle/deps
COPY examples /opt/deckle/examples
ENV PATH=/opt/deckle:$PATH
WORKDIR /opt/deckle
USER 10001
ENTRYPOINT ["deckle"]
CMD ["worker"]
