VERSION   ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
TESTFLAGS ?=
DIST       = dist

BUILD   = CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X main.version=$(VERSION)"
SHIPPED = README.md LICENSE config.example.yaml docs
SHA256  = $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)

.PHONY: build test race lint bench dist clean

build:
	$(BUILD) .

# "go test ./..." hides why tests were skipped, so the second line repeats the
# notices that PostgreSQL or Chromium is missing.
test:
	go test $(TESTFLAGS) ./...
	@go test $(TESTFLAGS) -count=1 -v -run '^TestInstalled$$' ./internal/testkit/dbtest ./internal/demo | grep -o 'NOTICE: .*' || true

race: TESTFLAGS += -race
race: test

lint:
	go vet ./...
	golangci-lint run ./...

# Prints the table of docs/performance.md. PARTS="warm ping" runs only those.
bench:
	@go run -C bench . $(PARTS)

dist:
	rm -rf $(DIST)
	set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*}; arch=$${platform#*/}; name=rankgate_$(subst /,-,$(VERSION))_$${os}_$$arch; \
		mkdir -p $(DIST)/$$name; \
		GOOS=$$os GOARCH=$$arch $(BUILD) -o $(DIST)/$$name/ .; \
		cp -R $(SHIPPED) $(DIST)/$$name; \
		if [ $$os = windows ]; then (cd $(DIST) && zip -qr $$name.zip $$name); \
		else tar -C $(DIST) -czf $(DIST)/$$name.tar.gz $$name; fi; \
		rm -r $(DIST)/$$name; \
	done
	cd $(DIST) && $(SHA256) rankgate_* > checksums.txt

clean:
	rm -rf $(DIST) rankgate rankgate.exe
