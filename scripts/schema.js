// Writes genson.schema.json. Run it through `npm run schema` after changing compiler/genson/shapes.ts.
import { writeFileSync } from "node:fs";
import { gensonSchema } from "../compiler/genson/schema.js";

writeFileSync(new URL("../genson.schema.json", import.meta.url), JSON.stringify(gensonSchema()));
