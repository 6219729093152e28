import { match } from "restest";
import { P, match as tsMatch } from "ts-pattern";
import { perCall } from "../measure.js";
import { printTarget, printTimes } from "../print.js";
import { smallObject } from "../workloads.js";

const inputs = smallObject.inputs.filter(smallObject.byHand).map((value) => ({ value, id: value.id, role: "admin" }));

const times = await perCall(
  {
    restest: ({ value, id, role }) => match`{ id: ${id}, role: ${role}, name, address: { city, .. }, .. }`(value),
    "ts-pattern": ({ value, id, role }) =>
      tsMatch(value)
        .with({ id, role, name: P.select("name"), address: { city: P.select("city") } }, (bindings) => bindings)
        .otherwise(() => undefined),
  },
  inputs,
);
printTimes("The tag inline in a loop, with two holes and two bindings", times);
printTarget("against ts-pattern", times.restest / times["ts-pattern"], 0.1);
