/** The methods of Faker that are generators here: the usual ones, and all that its definitions call in `{{…}}`. */
import { builtin, constant, sequence, text } from "../tree/build.js";
import type { Expression, Step } from "../tree/nodes.js";
import { email, username } from "./accounts.js";
import { anyMember, definition, fill } from "./generators.js";
import { paragraph, sentence, word, words } from "./lorem.js";
import { bySex, fullName, lastName } from "./people.js";
import { zipCode } from "./places.js";
import { PHONE_SYMBOLS, randomInteger, wholeNumber, withNumbers, withSymbols } from "./symbols.js";
import { tableOf, type Writer } from "./writer.js";

export interface Method {
  /** By the names that Faker gives them. All are optional. */
  parameters?: string[];
  write(writer: Writer, ...args: Expression[]): Step;
}

const from = (path: string): Method => ({ write: (writer) => definition(writer, path) });

const sexed = (path: string): Method => ({ parameters: ["sex"], write: (writer, sex) => bySex(writer, path, sex) });

/** Draws from `yes` when its argument is true. */
const switched = (parameter: string, no: string, yes: string): Method => ({
  parameters: [parameter],
  write: (writer, arg) =>
    writer.cases(`argument ${parameter}`, arg, [true, false], (known) => definition(writer, known ? yes : no)),
});

const numbered = (path: string): Method => ({
  write: (writer) => tableOf(writer.texts(path), (layout) => fill(writer, layout, withNumbers)),
});

const joined = (parts: Step[], separator: string): Step =>
  sequence(parts.flatMap((part, i) => (i > 0 ? [text(separator), part] : [part])));

const phoneNumber = (writer: Writer, style: Expression): Step =>
  writer.cases("style", style, ["human", "national", "international", "mobile"], (known) => {
    const path = `phone_number.format.${known ?? "human"}`;
    return writer.call(`${path}()`, () => tableOf(writer.texts(path), (layout) => withSymbols(layout, PHONE_SYMBOLS)));
  });

const catchPhrase = (writer: Writer): Step =>
  joined(
    ["adjective", "descriptor", "noun"].map((key) => definition(writer, `company.${key}`)),
    " ",
  );

const amount = (): Step => ({
  kind: "print",
  value: builtin("fixed", [builtin("/", [randomInteger(0, 100_000), constant(100)]), constant(2)]),
});

export const METHODS = new Map<string, Method>(
  Object.entries({
    "person.firstName": sexed("person.first_name"),
    "person.middleName": sexed("person.middle_name"),
    "person.lastName": { parameters: ["sex"], write: lastName },
    "person.fullName": { parameters: ["sex"], write: fullName },
    "person.prefix": sexed("person.prefix"),
    "person.jobTitle": from("person.job_title_pattern"),
    "person.jobDescriptor": from("person.job_descriptor"),
    "person.jobArea": from("person.job_area"),
    "person.jobType": from("person.job_type"),

    "location.streetAddress": switched(
      "useFullAddress",
      "location.street_address.normal",
      "location.street_address.full",
    ),
    "location.street": from("location.street_pattern"),
    "location.buildingNumber": numbered("location.building_number"),
    "location.secondaryAddress": numbered("location.secondary_address"),
    "location.city": from("location.city_pattern"),
    "location.country": from("location.country"),
    "location.state": switched("abbreviated", "location.state", "location.state_abbr"),
    "location.zipCode": { parameters: ["format", "state"], write: zipCode },

    "phone.number": { parameters: ["style"], write: phoneNumber },

    "company.name": from("company.name_pattern"),
    "company.catchPhrase": { write: catchPhrase },

    "commerce.productName": from("commerce.product_name.pattern"),
    "commerce.department": from("commerce.department"),
    "commerce.productAdjective": from("commerce.product_name.adjective"),
    "commerce.productMaterial": from("commerce.product_name.material"),
    "commerce.product": from("commerce.product_name.product"),

    "lorem.word": { parameters: ["length"], write: word },
    "lorem.words": { parameters: ["wordCount"], write: words },
    "lorem.sentence": { parameters: ["wordCount"], write: sentence },
    "lorem.paragraph": { parameters: ["sentenceCount"], write: paragraph },

    "internet.username": { parameters: ["firstName", "lastName"], write: username },
    "internet.email": { parameters: ["firstName", "lastName"], write: email },
    "internet.emoji": { write: (writer) => anyMember(writer, "internet.emoji") },

    "color.human": from("color.human"),

    "finance.amount": { write: amount },
    "finance.currencyCode": from("finance.currency.code"),
    "finance.transactionType": from("finance.transaction_type"),

    "system.semver": { write: () => joined([wholeNumber(0, 9), wholeNumber(0, 20), wholeNumber(0, 20)], ".") },
  } satisfies Record<string, Method>),
);
