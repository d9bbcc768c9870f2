/** The filters that later formats have corrected, under the names that format 1 files call. */
import type { Filter } from "../context.js";
import { capitalizeFirst, filter, piecewise } from "../filters.js";
import { past, plural, withArticle } from "./english.js";

export const FORMAT_1_FILTERS: Record<string, Filter> = {
  title: filter(piecewise(/\S+|\s+/g, capitalizeFirst)),
  capitalize: filter(capitalizeFirst),
  a: filter(withArticle),
  plural: filter(plural),
  past: filter(past),
};
