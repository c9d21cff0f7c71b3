"""Passing a named tuple of arrays as one pointer.

Numba passes a tuple by value, seven words for each array. Through a pointer, a kernel of many
small functions compiles in a fraction of the time and calls them cheaply. Numba's own `StructRef`
would do, but needs the reference counting that `routine` turns off.
"""

from typing import Any, TypeVar

from numba.core import cgutils
from numba.core.imputils import impl_ret_borrowed
from numba.core.types.abstract import Type
from numba.core.types.containers import BaseNamedTuple
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_getattr_generic,
    models,
    overload,
    register_model,
)

Fields = TypeVar("Fields")


def by_reference(fields: Fields) -> Fields:
    """A stand-in with the same attributes, valid until the calling function returns."""
    return fields


class _Reference(Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target})")

    @property
    def mangling_args(self) -> tuple[str, tuple[Any, ...]]:
        # The full name would put every field of every record into each function's symbol.
        return f"Reference{self.target.instance_class.__name__}", ()

    def field_type(self, name: str) -> Any:
        found = self.target[self.target.fields.index(name)]
        return _Reference(found) if isinstance(found, BaseNamedTuple) else found


@register_model(_Reference)
class _PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: _Reference) -> None:
        pointee = manager.lookup(reference.target).get_value_type()
        super().__init__(manager, reference, pointee.as_pointer())


@infer_getattr
class _FieldTypes(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return reference.field_type(name) if name in reference.target.fields else None


@lower_getattr_generic(_Reference)
def _load_field(context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    address = cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name))
    kind = reference.field_type(name)
    if isinstance(kind, _Reference):
        return address
    return impl_ret_borrowed(context, builder, kind, builder.load(address))


@intrinsic
def _on_stack(typing_context: Any, fields: Any) -> Any:
    def store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return _Reference(fields)(fields), store


@overload(by_reference, inline="always")
def _compiled_by_reference(fields):  # type: ignore[no-untyped-def]
    return lambda fields: _on_stack(fields)
