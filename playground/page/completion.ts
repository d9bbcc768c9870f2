/** Offers names while typing. A worker of its own finds them, so that they do not wait for a build. */
import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import type { Command } from "@codemirror/view";
import type { Project } from "../../tools/project.js";
import { byId } from "./dom.js";
import { Lane } from "./lane.js";

const LEADS_TO_NAME = /[#$|.(\p{L}\p{M}\p{N}_]$/u;
const NAME = /^[\p{L}\p{M}\p{N}_]*$/u;

export function completion(project: () => Project): Extension {
  const lane = new Lane(byId("editor"));
  function source(context: CompletionContext): Promise<CompletionResult | null> | null {
    if (!context.explicit && !context.matchBefore(LEADS_TO_NAME)) return null;
    return new Promise((resolve) => {
      // A lane never answers a request that another has replaced.
      context.addEventListener("abort", () => resolve(null), { onDocChange: true });
      const asked = { project: { ...project(), source: context.state.doc.toString() }, offset: context.pos };
      lane.ask("completions", asked, ({ value }) =>
        resolve(value?.options.length ? { ...value, validFor: value.isIncomplete ? undefined : NAME } : null),
      );
    });
  }
  // A line of prose often ends in a name or a full stop. With nothing selected, Enter still starts a new line there.
  return autocompletion({ override: [source], selectOnOpen: false, icons: false, interactionDelay: 0 });
}

/** Takes the selected name, or else the first. */
export const takeCompletion: Command = (view) =>
  (selectedCompletion(view.state) !== null || moveCompletionSelection(true)(view)) && acceptCompletion(view);
