#!/usr/bin/env node
// The command's threads import parts of its bundle. So this file, which runs it, holds no code that they share.
void import("./main.ts").then(({ main }) => main());
