// A CodeMirror editor whose text is coloured from outside.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";

import { byId } from "./dom";
import type { Range } from "./protocol";

export interface Colouring extends Range {
  className: string;
  title?: string;
}

const setColours = StateEffect.define<DecorationSet>();

/** Until new colours arrive, the old ones move along with the edits. */
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, transaction) =>
    transaction.effects.find((effect) => effect.is(setColours))?.value ?? old.map(transaction.changes),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  readonly view: EditorView;

  /** Tab is not bound, so that it still moves on to the next control. */
  constructor(id: string, label: string, onChange: () => void, extension: Extension = []) {
    this.view = new EditorView({
      parent: byId(id, HTMLDivElement),
      extensions: [
        lineNumbers(),
        highlightSpecialChars(),
        history(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        colours,
        EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged) {
            onChange();
          }
        }),
        extension,
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Replaces all the text, as one step that can be undone. */
  set text(text: string) {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      annotations: isolateHistory.of("full"),
      effects: setColours.of(Decoration.none),
    });
  }

  colour(colourings: Colouring[]): void {
    const marks = colourings
      .filter(({ from, to }) => from < to)
      .map(({ from, to, className, title }) =>
        Decoration.mark({ class: className, attributes: title ? { title } : {} }).range(from, to),
      );
    this.view.dispatch({ effects: setColours.of(Decoration.set(marks, true)) });
  }

  select({ from, to }: Range): void {
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }
}
