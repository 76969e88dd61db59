"""The baseline: the least form that Textual can show."""

from textual.app import App
from textual.widgets import Input, Label


class BareForm(App):
    def compose(self):
        for name in ("Suction", "Discharge", "Flow"):
            yield Label(name)
            yield Input()


if __name__ == "__main__":
    BareForm().run()
