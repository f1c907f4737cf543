// Lets a watcher tell a change that a key press has already shown from one that something else made.
import type { State } from "../controls/backend.ts";
import { baseName } from "../system/files.ts";
import { leaveNote, readNote, runtimeFile } from "../system/runtime.ts";
import { isBusy } from "./queue.ts";

/** Each desktop has its own, since a press shows only on one. */
const noteOf = (control: string): string => baseName(runtimeFile(`pressed-${control}`));
const print = ({ units, muted, device }: State): string => `${units} ${muted} ${device?.name}`;

/** Called before the press's turn ends. */
export function notePress(control: string, state: State): void {
  leaveNote(noteOf(control), `${process.pid}\n${print(state)}`);
}

/** Gives the test for each new state of a control, in order. */
export function echoTest(control: string): (state: State) => boolean {
  let spent = readNote(noteOf(control));
  return (state) => {
    if (isBusy(control)) return true;
    const note = readNote(noteOf(control));
    if (note === spent) return false;
    const [, pressed] = note?.split("\n") ?? [];
    if (pressed === print(state)) return true;
    spent = note;
    return false;
  };
}
