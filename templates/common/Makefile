ERC32 ?= erc32
BOARD ?= --ram 4M --clock 20MHz

# Ada units are found from main.adb, so only it is named.
SOURCES := $(wildcard *.s *.S *.c main.adb)
INCLUDED := $(wildcard *.inc *.h *.ads *.adb)
IMAGE := build/main.elf

.PHONY: all run map report prom clean

all: $(IMAGE)

$(IMAGE): $(SOURCES) $(INCLUDED) Makefile
	$(ERC32) build $(BOARD) $(SOURCES) -o $@

run: $(IMAGE)
	$(ERC32) run $<

map: $(IMAGE)
	$(ERC32) map $<
	$(ERC32) stack $<

report: $(IMAGE)
	$(ERC32) report $< -o build/report.html

prom: $(IMAGE)
	$(ERC32) prom $< -o build/main.srec

clean:
	rm -rf build
