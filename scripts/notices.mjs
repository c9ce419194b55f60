// The kernel of @karush/model holds code from AssemblyScript's library, whose licence must travel with every copy.
import { readFileSync } from "node:fs";

export const NOTICES_FILE = "THIRD-PARTY-NOTICES.txt";
const MODEL_KERNEL = /model[\\/]src[\\/]evaluate[\\/]binary\.generated\.ts$/;
const ORIGIN = `The WebAssembly kernel of @karush/model includes exp, log, pow, sin and cos from AssemblyScript,
Copyright (c) the AssemblyScript Authors, under the Apache License 2.0. They derive from musl libc, Copyright (c) Rich
Felker, et al., and Arm Optimized Routines, Copyright (c) Arm Limited, both under the MIT licence.`;

/** A comment of the kind that bundlers keep, so that the credit reaches our users' bundles too. */
export const KERNELS_CREDIT = `/*! ${ORIGIN}\nSee ${NOTICES_FILE}. */\n`;

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");

function noticesText() {
  const ownLicence = read("LICENSE");
  return [
    `${ORIGIN}\n`,
    `AssemblyScript's NOTICE\n\n${read("node_modules/assemblyscript/NOTICE")}`,
    read("node_modules/assemblyscript/LICENSE"),
    `The terms of the MIT licence\n\n${ownLicence.slice(ownLicence.indexOf("Permission is hereby granted"))}`,
  ].join(`\n${"-".repeat(80)}\n\n`);
}

/** A plugin for tsdown and Vite, which puts the notices beside any bundle that holds the kernel. */
export function notices() {
  return {
    name: "notices",
    generateBundle() {
      if (![...this.getModuleIds()].some((id) => MODEL_KERNEL.test(id))) return;
      this.emitFile({ type: "asset", fileName: NOTICES_FILE, source: noticesText() });
    },
  };
}
