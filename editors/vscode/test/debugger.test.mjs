// Drives `pasta dap` as an editor does. PASTA names the binary; by default it is the debug build.

import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import { test as untimed } from "node:test";
import { Debuggee } from "./debuggee.mjs";

const test = (name, body) => untimed(name, { timeout: 120_000 }, body);

const SHOP = "dic/店.pasta";
const PAY = "dic/sub/店.pasta";
const ghost = {
  [SHOP]: [
    "*init",
    "  spent: 0",
    "*OnTalk",
    "  $price = 3",
    "  # a comment",
    '  >pay(2 "x")',
    "  Ann: Spent $*spent.",
    "*menu",
    "  Ann: Which?",
    '  @?one "1"',
    '  @?zero "0"',
    "  -one",
    "  Ann: One.",
    "  -zero",
    "  Ann: Zero.",
    "*broken",
    "  $x = 1 / 0",
    "  Ann: After.",
    "*OnUserInput",
    "  Ann: $1 at $hour, $*spent.",
    "*menu",
    "  &when: false",
    "  Ann: The other menu.",
  ].join("\r\n"),
  [PAY]: '*pay\n  $bag = @list(1 @map("a]「\\\\ $b": 2))\n  $*spent += $price * $0\n  Ann: Thanks.\n',
};

test("the client's own walk to a breakpoint works", async (t) => {
  const client = await Debuggee.start(t, ghost);
  await client.hitBreakpoint({ program: client.path(SHOP) }, { path: client.path(PAY), line: 3 });
  await client.disconnectRequest();
  assert.deepEqual(await client.exited, [0, null]);
});

test("breakpoints move to a statement, are replaced a file at a time, and stop in init", async (t) => {
  const client = await Debuggee.start(t, { ...ghost, "other/店.pasta": "*a\n  A: a\n" });
  await client.load();
  const [init, moved, past] = await client.breakAt(SHOP, 2, 5, 99);
  assert.deepEqual([init.line, moved.line, past.verified], [2, 6, false]);
  assert.match(past.message, /no line to stop at/);
  assert.match((await client.breakAt("other/店.pasta", 2))[0].message, /not part of the ghost/);
  await client.breakAt(PAY, 4);
  assert.equal(await client.go("configurationDone"), `breakpoint ${SHOP}:2`);
  assert.deepEqual(client.stop.hitBreakpointIds, [init.id]);
  await client.breakAt(SHOP, 7);
  assert.equal(await client.go("continue"), `breakpoint ${PAY}:4`);
  assert.equal(await client.go("continue"), `breakpoint ${SHOP}:7`);
  assert.equal(client.output, "Ann: Thanks.\n");
  const terminated = once(client, "terminated");
  assert.equal(await client.go("continue"), "exited 0");
  await terminated;
  assert.match(client.output, /Ann: Spent 6\.\n/);
});

test("stepping goes into, over and out of a call, and the stack shows it", async (t) => {
  const client = await Debuggee.start(t, ghost);
  await client.load({ stopOnEntry: true });
  assert.equal(await client.go("configurationDone"), `entry ${SHOP}:4`);
  assert.equal(await client.go("next"), `step ${SHOP}:6`);
  assert.equal(await client.go("stepIn"), `step ${PAY}:2`);
  const frames = async (given) => (await client.ask("stackTrace", given)).stackFrames.map(({ id, name, line }) => `${id} ${name} ${line}`);
  assert.deepEqual(await frames(), ['1 ＊pay(2, "x") 2', "2 ＊OnTalk 6"]);
  assert.deepEqual(await frames({ startFrame: 1, levels: 5 }), ["2 ＊OnTalk 6"]);
  assert.equal(await client.go("stepOut"), `step ${SHOP}:7`);
  assert.equal(await client.go("evaluate", { expression: "reload", context: "repl" }), `entry ${SHOP}:4`);
  await client.go("next");
  assert.equal(await client.go("next"), `step ${SHOP}:7`);
  assert.equal(await client.evaluate("$*spent"), "12");
});

test("variables are shown as a tree, and can be changed and watched", async (t) => {
  const client = await Debuggee.start(t, ghost);
  await client.load();
  await client.breakAt(PAY, 3);
  await client.go("configurationDone");
  const scopes = await client.scopes();
  const [locals, globals] = [scopes["Local variables"], scopes["Global variables"]];
  assert.deepEqual(await client.tree(scopes.Arguments), { $0: "2", $1: '"x"' });
  assert.equal((await client.scopes(2)).Arguments, undefined);
  const inside = async (reference, name) =>
    (await client.ask("variables", { variablesReference: reference })).variables.find((it) => it.name === name).variablesReference;
  const map = await inside(await inside(locals, "$bag"), "1");
  const [key] = Object.keys(await client.tree(map));
  assert.match(key, /^a]「.* \$b$/);
  const set = async (variablesReference, name, value) => (await client.ask("setVariable", { variablesReference, name, value })).value;
  assert.equal(await set(map, key, "$price + 1"), "4");
  assert.equal(await set(locals, "$price", "１０"), "10");
  await assert.rejects(set(locals, "$price", "1 +"), /not an assignment/);
  await assert.rejects(set(scopes.Arguments, "$0", "1"), /Only a variable/);
  const event = { $event: '"OnTalk"', $イベント: '"OnTalk"' };
  assert.deepEqual(await client.tree(locals), { ...event, $bag: { 0: "1", 1: { [key]: "4" } }, $price: "10" });

  assert.equal((await client.ask("dataBreakpointInfo", { variablesReference: map, name: key })).dataId, null);
  const { dataId } = await client.ask("dataBreakpointInfo", { variablesReference: globals, name: "$*spent" });
  await client.ask("setDataBreakpoints", { breakpoints: [{ dataId }] });
  assert.equal(await client.go("continue"), `data breakpoint ${PAY}:4`);
  await set((await client.scopes())["Global variables"], "$*spent", "$*spent + 1");
  assert.equal(await client.go("continue"), "exited 0");
  assert.match(client.output, /Spent 21\./);
});

test("the console takes expressions and commands, and pointing has no effects", async (t) => {
  const client = await Debuggee.start(t, ghost);
  await client.load();
  const { breakpoints } = await client.ask("setFunctionBreakpoints", { breakpoints: [{ name: "pay" }, { name: "pai" }] });
  assert.deepEqual(breakpoints.map(({ verified }) => verified), [true, false]);
  assert.equal(await client.go("configurationDone"), `breakpoint ${PAY}:2`);
  assert.equal(await client.evaluate("＄price＊＄０"), "6");
  await client.evaluate("set n = 5");
  assert.equal(await client.evaluate("n"), "5");
  assert.equal(await client.evaluate('"\ud83d"'), '"\ufffd"');
  const list = await client.ask("evaluate", { expression: "@list(7)", context: "watch" });
  assert.deepEqual(await client.tree(list.variablesReference), { 0: "7" });
  await assert.rejects(client.evaluate("1 / 0"), /zero/);
  assert.deepEqual([await client.evaluate("＄price", "hover"), await client.evaluate("$1", "hover")], ["3", '"x"']);
  await assert.rejects(client.evaluate("@rand(1 9)", "hover"));
  assert.equal(await client.go("evaluate", { expression: "event OnUserInput name Bo", context: "repl" }), "exited 0");
  assert.match(client.output, /Ann: Bo at/);
});

test("a question stops the talk until it is answered, in the console or by index", async (t) => {
  for (const [command, given, said] of [
    ["choose", { index: 0 }, "One"],
    ["evaluate", { expression: "０", context: "repl" }, "Zero"],
    ["evaluate", { expression: "choose 1", context: "repl" }, "One"],
  ]) {
    const client = await Debuggee.start(t, ghost);
    await client.load({ program: client.path(SHOP), line: 9, noDebug: true });
    const question = once(client, "question");
    assert.equal(await client.go("configurationDone"), `choice ${SHOP}:11`);
    assert.equal(client.stop.preserveFocusHint, true);
    assert.deepEqual((await question)[0].body.choices, ["1", "0"]);
    assert.deepEqual(await client.tree((await client.scopes()).Choices), { 0: '"1"', 1: '"0"' });
    await assert.rejects(client.ask("continue"), /number of a choice/);
    await assert.rejects(client.ask("choose", { index: 2 }), /No open choice/);
    const continued = once(client, "continued");
    assert.equal(await client.go(command, given), "exited 0");
    await continued;
    assert.match(client.output, new RegExp(`Ann: ${said}\\.`));
  }
});

test("a launch plays what it names, from a copy of the save", async (t) => {
  const save = '{"version":1,"variables":{"spent":40},"boot_count":1,"talk_count":0,"decks":[]}';
  const played = async (launch) => {
    const client = await Debuggee.start(t, { ...ghost, "save.json": save });
    await client.load(launch(client));
    const end = await client.go("configurationDone");
    await client.ask("disconnect");
    await client.exited;
    assert.equal(fs.readFileSync(client.path("save.json"), "utf8"), save);
    return `${client.output.split("\n").at(end === "exited 0" ? -3 : 0)} ${end}`;
  };
  assert.equal(await played((it) => ({ save: it.path("save.json") })), "Ann: Spent 46. exited 0");
  const event = { event: "OnUserInput", args: ["name", 7], now: "2026-01-02T15:04:05", set: { spent: 9 } };
  assert.equal(await played(() => event), "Ann: 7 at 15, 9. exited 0");
  assert.equal(await played((it) => ({ program: it.path(SHOP), line: 21 })), "Ann: The other menu. exited 0");
  assert.equal(await played((it) => ({ program: it.path(SHOP), line: 15 })), "Ann: Zero. exited 0");
  assert.match(await played(() => ({ label: "brokem" })), /`broken`.* exited 1$/);
});

test("an error stops the talk unless the editor says not to", async (t) => {
  for (const [filters, expected] of [[["errors"], `exception ${SHOP}:18`], [[], "exited 1"]]) {
    const client = await Debuggee.start(t, ghost);
    await client.load({ label: "broken" });
    await client.ask("setExceptionBreakpoints", { filters });
    assert.equal(await client.go("configurationDone"), expected);
    assert.match(client.output, /^error\[.*\n.*店.pasta:17/);
  }
});

test("a running talk can be paused, and ends with the editor", async (t) => {
  const spin = "*spin\n  !while true\n    Ann: Round.\\x\n    !repeat 1000\n      $n += 1\n    !end\n  !end\n";
  const client = await Debuggee.start(t, { "dic/a.pasta": spin });
  await client.load();
  await Promise.all([once(client, "output"), client.ask("configurationDone")]);
  assert.match(await client.go("pause"), /^pause dic\/a.pasta:[2-5]$/);
  await client.ask("continue");
  client.process.stdin.end();
  assert.deepEqual(await client.exited, [0, null]);
});

test("a story is debugged too, with the editor's numbering and language", async (t) => {
  const client = await Debuggee.start(t, { "a.adv": '$1 = 5\n"One $1./"\n' }, { linesStartAt1: false, locale: "ja" });
  await client.load({ program: client.path("a.adv") });
  assert.equal((await client.breakAt("a.adv", 1))[0].line, 1);
  assert.equal(await client.go("configurationDone"), "breakpoint a.adv:1");
  const globals = (await client.scopes())["グローバル変数"];
  assert.deepEqual(await client.tree(globals), { $1: "5" });
  await client.ask("setVariable", { variablesReference: globals, name: "$1", value: "6" });
  assert.equal(await client.evaluate("$1", "hover"), "6");
});

test("what cannot be done is refused, and another launch may follow", async (t) => {
  const client = await Debuggee.start(t, { ...ghost, "pasta.toml": '[ghost]\nlang = "ja"\n', "empty/a.txt": "" });
  await assert.rejects(client.ask("stackTrace"), /send `launch` first/);
  client.process.stdin.write("Content-Length: 1\r\n\r\n{");
  for (const [given, reason] of [
    [{ program: "" }, /as `program`/],
    [{ program: client.path("nowhere") }, /nowhere/],
    [{ program: client.path("empty") }, /empty/],
    [{ seed: "one" }, /cannot be read/],
    [{ save: client.path("none.json") }, /none.json/],
    [{ now: "noon" }, /「noon」/],
    [{ label: "a", event: "b" }, /ひとつだけ/],
  ]) {
    await assert.rejects(client.ask("launch", { program: client.root, ...given }), reason);
  }
  await client.load({ stopOnEntry: true });
  await client.go("configurationDone");
  await assert.rejects(client.ask("stepBack"), /対応していません/);
  await assert.rejects(client.ask("variables", { variablesReference: 99 }), /その変数はありません/);
  await assert.rejects(client.ask("setBreakpoints", { breakpoints: [{ line: -1 }] }), /読み取れません/);
  assert.equal(await client.go("continue"), "exited 0");
});
