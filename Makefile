.PHONY: build test test-package

node_modules: package.json package-lock.json
	npm ci
	@touch node_modules

build: node_modules
	@npm run --silent build

test: build
	npm run --silent lint
	npm run --silent typecheck
	npm run --silent test

test-package: build
	node tests/package/install.js
