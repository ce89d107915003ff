// CodeMirror, set up for a few lines of Python.
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { python } from "@codemirror/lang-python";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

/**
 * Make an editor within an element.
 * @param {HTMLElement} parent
 * @param {string} source
 * @param {{label: string, changed: (source: string) => void, check: () => void}} exercise
 */
export function edit(parent, source, { label, changed, check }) {
  const run = () => (check(), true);
  const view = new EditorView({
    parent,
    doc: source,
    extensions: [
      keymap.of([{ key: "Shift-Enter", run }, { key: "Mod-Enter", run }, indentWithTab, ...defaultKeymap, ...historyKeymap]),
      python(),
      indentUnit.of("    "),
      indentOnInput(),
      syntaxHighlighting(classHighlighter), // live.css has the colours, for both themes
      bracketMatching(),
      lineNumbers(), // to which the diagnoses refer
      history(),
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && changed(state.doc.toString())),
    ],
  });
  // Sphinx would take "/" for its search, as it does not know this for a box of text.
  parent.addEventListener("keydown", (event) => event.stopPropagation());
  return {
    /** @param {string} insert */
    set(insert) {
      if (insert !== view.state.doc.toString()) view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } });
    },
  };
}
