/** `#pick best` ranks options by the conditions in their weights. When all rank alike, it changes nothing. */
import { specificityOf } from "../../compiler/resolve/best.js";
import { placeOfPick } from "../../compiler/resolve/mistakes/pointless-pick.js";
import type { Option } from "./choices.js";
import type { Lint } from "./subject.js";

const hasCondition = ({ weight, value }: Option): boolean =>
  value.type === "if" || (weight !== undefined && specificityOf(weight) > 0);

export const pointlessBest: Lint = (subject) => {
  for (const unit of subject.grammars) {
    const { file } = unit.reporter;
    for (const { options, pick, holder } of subject.choicesOf(unit)) {
      if (!pick?.best || !holder || options.length < 2 || options.some(hasCondition)) continue;
      const message = '"#pick best" changes nothing here, since no option has a condition';
      const hint = "give the fitting options a weight such as ^[hp < 3], or remove best";
      subject.warning("POINTLESS_PICK", message, file, placeOfPick(file.text, holder), hint);
    }
  }
};
