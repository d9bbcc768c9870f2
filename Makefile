.PHONY: bench build game run test test-browser test-package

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

test-browser: build
	@npm run --silent test -- --browser

game: build
	@node --import tsx scripts/game.js --serve

run: build
	@mkdir -p out
	node dist/genvm.js build examples/quests.gl -o out/quests.glbc
	node dist/genvm.js run out/quests.glbc -n 1e6 --seed 7 --jobs 1 -o out/quests.txt --stats
	head -n 5 out/quests.txt

# More grammars, and options such as --only NAME,NAME, go in ARGS.
bench: build
	node --import tsx bench/index.ts --chart docs/performance.svg $(ARGS)
