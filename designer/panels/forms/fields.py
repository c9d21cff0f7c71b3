"""What forms and tables are declared with."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from designer.document.document import Document
from designer.formats.project_file.faults import Fault
from designer.panels.forms.accessor import Accessor
from designer.panels.forms.kinds import Choice, Kind, Text
from designer.panels.widgets import sentence
from solvers.errors import InputError
from solvers.formatting import quoted
from solvers.model import Project

# Takes the edited record (the root) and an accessor to one item in it.
Condition = Callable[[Any, Any], bool]
# An attribute of the item, an accessor into it, or a function from the item to an accessor.
Place = str | Accessor | Callable[[Any], Accessor]


def always(root: Any, item: Any) -> bool:
    return True


def never(root: Any, item: Any) -> bool:
    return False


def reach(item: Accessor, place: Place) -> Accessor:
    return item / place if isinstance(place, str | Accessor) else place(item)


@dataclass(frozen=True)
class Field:
    """One value of an item, which is an accessor on the record being edited."""

    label: str
    kind: Kind
    place: Place
    # May hold {length} and {money}.
    unit: str = ""
    tip: str = ""
    # A form hides a field that does not apply, and a table will not edit it.
    applies: Condition = always
    # Whether it is only for one item at a time.
    single: bool = False
    # In a form: the editor gets a whole line, or the tip is written out below it.
    wide: bool = False
    explained: bool = False
    # In a form: gives the label that is shown, where that depends on the item.
    caption: Callable[[Any, Any], str] | None = None
    # In a table: whether a cell to which it does not apply is empty, as it has no value.
    blank_unless_applies: bool = False
    # A form or a table hides a field that the root has no use for.
    in_use: Condition = always
    # In the table of facilities: the column is hidden until this holds for one of them.
    listed: Condition = always

    def text(self, root: Any, item: Accessor) -> str:
        """The value as a cell shows it."""
        if self.blank_unless_applies and not self.applies(root, item):
            return ""
        value = reach(item, self.place).get(root)
        if isinstance(self.kind, Choice):
            return next((o.label for o in self.kind.options(root, item) if o.value == value), "")
        assert isinstance(self.kind, Text)
        return self.kind.show(value)

    def read(self, root: Any, item: Accessor, text: str) -> Any:
        """The value that a cell's text stands for. An option must be named in full."""
        if not isinstance(self.kind, Choice):
            return self.parse(text)
        wanted, options = text.strip().casefold(), self.kind.options(root, item)
        found = [o.value for o in options if o.enabled and o.label.casefold() == wanted]
        found = found or [o.value for o in options if not wanted and not o.value]
        if len(found) != 1:
            count = f"{len(found)} choices" if found else "no choice"
            raise InputError(f"{self.label} has {count} called {quoted(text.strip())}")
        return found[0]

    def parse(self, text: str) -> Any:
        assert isinstance(self.kind, Text)
        try:
            return self.kind.parse(text)
        except InputError as error:
            raise InputError(f"{self.label} {error}") from None


@dataclass(frozen=True)
class TableSpec:
    """A tuple of records in an item. Each row is the item of the columns."""

    noun: str
    place: Place
    columns: tuple[Field, ...]
    # A new record from the root, the item and its rows. Without it, none can be added.
    new: Callable[[Any, Any, tuple[Any, ...]], Any] | None = None
    removable: bool = True
    empty: str = ""


@dataclass(frozen=True)
class Section:
    title: str
    fields: tuple[Field, ...] = ()
    table: TableSpec | None = None
    folded: bool = False
    applies: Condition = always


class Store(Protocol):
    """Holds the record that a form edits."""

    @property
    def root(self) -> Any: ...

    def unit(self, template: str) -> str: ...

    def commit(self, text: str, root: Any) -> None:
        """Raises `InputError` to refuse it."""


class ProjectStore:
    """Edits a document, and refuses whatever the file reader would."""

    def __init__(self, document: Document) -> None:
        self._document = document

    @property
    def root(self) -> Project:
        return self._document.project

    def unit(self, template: str) -> str:
        return template.format(length=self.root.units, money=self.root.economics.currency)

    def commit(self, text: str, root: Project) -> None:
        try:
            self._document.apply(text, root)
        except Fault as fault:
            key = fault.place[-1].rpartition(".")[2].replace("_", " ") if fault.place else ""
            raise InputError(f"{key}: {fault.cause}" if key else fault.cause) from None


def attempt(store: Store, text: str, change: Callable[[Any], Any]) -> str:
    """Commit `change(root)`. Returns why that was refused, or nothing."""
    try:
        store.commit(text, change(store.root))
    except InputError as error:
        return sentence(str(error))
    return ""


def enter(store: Store, field: Field, items: Sequence[Accessor], entered: Any) -> str:
    """Give all `items` what was typed or chosen, in one step. Returns a refusal, or nothing."""

    def change(root: Any) -> Any:
        value = field.parse(entered) if isinstance(field.kind, Text) else entered
        for item in items:
            root = reach(item, field.place).put(root, value)
        return root

    return attempt(store, f"Change {field.label}", change)
