"""Keeping notes and dimensions attached while the parts that they follow change."""

from collections.abc import Callable
from dataclasses import replace

from designer.document.edits.parts import part, update
from designer.document.edits.sizes import tidy, tidy_point
from designer.document.selection import Ref
from designer.drawing.annotations import dimension_line, xy
from designer.drawing.attachments import edges_of, located, on_nearest_edge
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Attachment, Point, Project, turn_vector


def each_attachment(project: Project, change: Callable[[Attachment], Attachment]) -> Project:
    notes = tuple(replace(note, anchor=change(note.anchor)) for note in project.notes)
    dimensions = tuple(
        replace(d, start=change(d.start), end=change(d.end)) for d in project.dimensions
    )
    if (notes, dimensions) == (project.notes, project.dimensions):
        return project
    return replace(project, notes=notes, dimensions=dimensions)


def reattached(before: Project, after: Project) -> Project:
    """`after`, with its attachments in step with what has changed since `before`.

    Where corners were added, removed or reversed, an attachment stays where it was. Where its
    part is gone, a note stays too, and a dimension is dropped.
    """
    was, now = ResolvedLayout(before), ResolvedLayout(after)
    known = {note.anchor for note in before.notes}
    known |= {end for each in before.dimensions for end in (each.start, each.end)}

    def is_gone(attachment: Attachment) -> bool:
        if attachment.kind == "facility":
            return attachment.id not in after.facility
        # A passage may belong to one layout, and be back with it.
        has_layouts = attachment.kind == "passage" and before.current != after.current
        return (
            not has_layouts
            and located(now, attachment) is None
            and located(was, attachment) is not None
        )

    def following(attachment: Attachment) -> Attachment:
        if attachment.kind in (None, "facility", "grid") or attachment not in known:
            return attachment
        if attachment.kind == "passage" and before.current != after.current:
            return attachment
        assert attachment.kind
        old, new = (edges_of(layout, attachment.kind, attachment.id) for layout in (was, now))
        ends = [{z for edge in edges.values() for z in edge[:2]} for edges in (old, new)]
        is_reordered = ends[0] == ends[1] and [e[:2] for e in old.values()] != [
            e[:2] for e in new.values()
        ]
        if new and (len(old) != len(new) or is_reordered) and (at := located(was, attachment)):
            return on_nearest_edge(new, replace(attachment, at=at))
        return attachment

    project = each_attachment(after, following)
    kept = tuple(d for d in project.dimensions if not (is_gone(d.start) or is_gone(d.end)))
    project = project if kept == project.dimensions else replace(project, dimensions=kept)
    return each_attachment(
        project, lambda a: Attachment(located(was, a) or a.at) if is_gone(a) else a
    )


def moved_annotation(project: Project, ref: Ref, step: Point) -> Project:
    """A dimension's line moves sideways only, and a note with a leader goes on pointing."""
    record, shift = part(project, ref), complex(*step)
    if ref.kind == "grid":
        return update(project, ref, origin=tidy_point(xy(complex(*record.origin) + shift)))
    if ref.kind == "dimension":
        line = dimension_line(ResolvedLayout(project), record)
        aside = (shift / complex(*turn_vector(line.direction))).imag if line else 0.0
        return update(project, ref, offset=tidy(record.offset + aside))
    if record.leader or record.anchor.kind:
        return update(project, ref, offset=tidy_point(xy(complex(*record.offset) + shift)))
    return update(
        project, ref, anchor=Attachment(tidy_point(xy(complex(*record.anchor.at) + shift)))
    )
