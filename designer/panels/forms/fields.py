"""What forms and tables are declared with."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from designer.document.document import Document
from designer.formats.project_file import validate
from designer.formats.project_file.faults import Fault
from designer.panels.forms.kinds import Kind, Text
from designer.panels.forms.lens import Lens
from designer.panels.widgets import sentence
from solvers.errors import InputError
from solvers.model import Project

# Takes the whole record and a subject in it.
Condition = Callable[[Any, Any], bool]
# An attribute of the subject, a lens into it, or a function from the subject to a lens.
Place = str | Lens | Callable[[Any], Lens]


def always(whole: Any, subject: Any) -> bool:
    return True


def never(whole: Any, subject: Any) -> bool:
    return False


def reach(subject: Lens, place: Place) -> Lens:
    return subject / place if isinstance(place, str | Lens) else place(subject)


@dataclass(frozen=True)
class Field:
    """One value of a subject, which is a lens on the record being edited."""

    label: str
    kind: Kind
    place: Place
    # May hold {length} and {money}.
    unit: str = ""
    tip: str = ""
    # A form hides a field that does not apply, and a table will not edit it.
    applies: Condition = always
    # Whether it is only for one subject at a time.
    single: bool = False
    # In a form: the editor gets a whole line, or the tip is written out below it.
    wide: bool = False
    explained: bool = False

    def parse(self, text: str) -> Any:
        assert isinstance(self.kind, Text)
        try:
            return self.kind.parse(text)
        except InputError as error:
            raise InputError(f"{self.label} {error}") from None


@dataclass(frozen=True)
class Table:
    """A tuple of records in a subject. Each row is the subject of the columns."""

    noun: str
    place: Place
    columns: tuple[Field, ...]
    # A new record from the whole, the subject and its rows. Without it, none can be added.
    new: Callable[[Any, Any, tuple[Any, ...]], Any] | None = None
    removable: bool = True
    empty: str = ""


@dataclass(frozen=True)
class Section:
    title: str
    fields: tuple[Field, ...] = ()
    table: Table | None = None
    folded: bool = False
    applies: Condition = always


class Store(Protocol):
    """Holds the record that a form edits."""

    @property
    def whole(self) -> Any: ...

    def unit(self, template: str) -> str: ...

    def commit(self, text: str, whole: Any) -> None:
        """Raises `InputError` to refuse it."""


class ProjectStore:
    """Edits a document, and refuses whatever the file reader would."""

    def __init__(self, document: Document) -> None:
        self._document = document

    @property
    def whole(self) -> Project:
        return self._document.project

    def unit(self, template: str) -> str:
        return template.format(length=self.whole.units, money=self.whole.economics.currency)

    def commit(self, text: str, whole: Project) -> None:
        try:
            validate(whole)
        except Fault as fault:
            key = fault.place[-1].rpartition(".")[2].replace("_", " ") if fault.place else ""
            raise InputError(f"{key}: {fault.cause}" if key else fault.cause) from None
        self._document.edit(text, whole)


def attempt(store: Store, text: str, change: Callable[[Any], Any]) -> str:
    """Commit `change(whole)`. Returns why that was refused, or nothing."""
    try:
        store.commit(text, change(store.whole))
    except InputError as error:
        return sentence(str(error))
    return ""


def enter(store: Store, field: Field, subjects: Sequence[Lens], entered: Any) -> str:
    """Give all `subjects` what was typed or chosen, in one step. Returns a refusal, or nothing."""

    def change(whole: Any) -> Any:
        value = field.parse(entered) if isinstance(field.kind, Text) else entered
        for subject in subjects:
            whole = reach(subject, field.place).put(whole, value)
        return whole

    return attempt(store, f"Change {field.label}", change)
