import { Context, match, path } from "restest";
import { ExploreError, explore } from "restest/explore";
import { loadContract } from "restest/openapi";
import { DOCUMENT, shop, TOKEN } from "./shop/service.js";

const AsyncFunction = (async () => {}).constructor;

export const shopContract = loadContract(DOCUMENT);

/** Serves an app while `work` runs. */
export async function serving(app, work) {
  const api = await Context.serve(app);
  try {
    return await work(api);
  } finally {
    await api.close();
  }
}

/** The result, whether `explore` resolves or rejects, and the error if it does the latter. */
export async function explored(api, contract, options) {
  try {
    return await explore(api, contract, { seed: 1, ...options });
  } catch (error) {
    if (error instanceof ExploreError) return { ...error.result, error };
    throw error;
  }
}

export function exploreShop(app, options) {
  return serving(app, (api) => explored(api.withBearer(TOKEN), shopContract, options));
}

/** Runs a finding's test as if it had been pasted, and says whether it passed. */
export async function passes(test, api) {
  const pasted = new AsyncFunction("api", "match", "path", test);
  try {
    await pasted(api, match, path);
    return true;
  } catch (error) {
    if (error.name === "MatchError" || error.name === "RequestError") return false;
    throw error;
  }
}

export function passesOnFreshShop(test, fault) {
  return serving(shop(fault), (api) => passes(test, api.withBearer(TOKEN)));
}

/** The rows of the shop that are no longer as they were at its start. */
export function changedRows({ data }) {
  return Object.entries(shop().data).flatMap(([table, rows]) =>
    [...rows]
      .filter(([key, row]) => JSON.stringify(data[table].get(key)) !== JSON.stringify(row))
      .map(([key]) => `${table} ${key}`),
  );
}
