// Has other people's code judge answers: Bluesky's client by the schemas that `lex build` wrote into ./lex, and Ajv by
// the service's OpenAPI document. Usage: judge.js SERVICE CALLS.json VERDICTS.json
import { readFileSync, writeFileSync } from "node:fs";
import { XrpcResponseError, xrpcSafe } from "@atproto/lex";
import type { Query } from "@atproto/lex";
import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv2020 } from "ajv/dist/2020.js";

/** With an `answer`, the service is not called, and that is judged as if the service had given it. */
type Call = { nsid: string; params: Record<string, string | number | boolean | string[]>; answer?: unknown };

/** Each is "ok", or says what is wrong. An error that the lexicon names is ok. */
type Verdict = { strict: string; lenient: string; unvalidated: string; openapi: string };

const [service, callsFile, verdictsFile] = process.argv.slice(2) as [string, string, string];

const document = (await (await fetch(`${service}/openapi.json`)).json()) as Record<string, unknown>;
const validity = await new Validator().validate(structuredClone(document));
if (!validity.valid) {
  throw new Error(`The OpenAPI document is not valid: ${JSON.stringify(validity.errors)}`);
}
const ajv = new Ajv2020({ strict: false, validateFormats: false }).addSchema(document, "api");

async function judge(call: Call): Promise<Verdict> {
  const { main } = (await import(`./lex/${call.nsid.replaceAll(".", "/")}.js`)) as { main: Query };
  let response = call.answer === undefined ? undefined : Response.json(call.answer);
  const agent = {
    fetchHandler: async (path: string, init: RequestInit): Promise<Response> => {
      response ??= await fetch(service + path, init);
      return response.clone();
    },
  };
  const byLex = async (strictResponseProcessing: boolean, validateResponse: boolean): Promise<string> => {
    const result = await xrpcSafe(agent, main, { params: call.params, strictResponseProcessing, validateResponse });
    const isNamed = result instanceof XrpcResponseError && result.matchesSchemaErrors();
    return result.success || isNamed ? "ok" : `${result.message} (${String(result.cause)})`;
  };
  const lex = {
    strict: await byLex(true, true),
    lenient: await byLex(false, true),
    unvalidated: await byLex(false, false),
  };
  const fits = ajv.getSchema(
    `api#/paths/~1xrpc~1${call.nsid}/get/responses/${response?.status}/content/application~1json/schema`,
  );
  if (response === undefined || fits === undefined) {
    return { ...lex, openapi: `The status ${response?.status} is not described` };
  }
  return { ...lex, openapi: fits(await response.json()) ? "ok" : ajv.errorsText(fits.errors) };
}

const verdicts: Verdict[] = [];
for (const call of JSON.parse(readFileSync(callsFile, "utf8")) as Call[]) {
  verdicts.push(await judge(call));
}
writeFileSync(verdictsFile, JSON.stringify(verdicts));
