import { expectSuccess } from "./expect.ts";
import { user } from "./user.ts";

/** Someone who runs `osd config`. `printed` is for a run that must succeed. */
export function editor(env = {}) {
  const me = user(env);
  const config = (...words) => me.run(["config", ...words]);
  const printed = async (...words) => {
    const result = await config(...words);
    expectSuccess(result);
    return result.stdout;
  };
  return { ...me, config, printed, json: (file) => printed("convert", file, "--to", "json") };
}
