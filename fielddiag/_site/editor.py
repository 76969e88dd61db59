"""Adding or changing one pump in a site file that others may be editing too."""

import codecs
from pathlib import Path
from typing import Any

from fielddiag._errors import InputError
from fielddiag._files import decode, read_bytes, reason, replacing
from fielddiag._site.site import MAX_SITE_FILE, Site, site_from_text
from fielddiag._site.splice import spliced
from fielddiag._site.tree import read_tree

_WAIT_FOR_OTHERS = 5


def save_pump(path: Path, tag: str, was: dict[str, Any] | None, entry: dict[str, Any]) -> Site:
    """`was` is the entry as the editor found it; None for a new pump.

    The change is made to the file as it is now, so newer edits to other pumps are kept.
    """
    from filelock import FileLock

    try:
        lock_path = path.resolve().with_name(f".{path.name}.lock")
        with FileLock(lock_path, timeout=_WAIT_FOR_OTHERS, mode=0o666):
            before = read_bytes(path, MAX_SITE_FILE)
            text, encoding = decode(before, path)
            changed = _changed(text.replace("\r\n", "\n"), path, tag, was, entry)
            site = site_from_text(changed, path)
            if "\r\n" in text:
                changed = changed.replace("\n", "\r\n")
            # A text editor takes no lock, so look once more just before the file is replaced.
            with path.open("r+b") as current, replacing(path) as stream:
                stream.write(_encoded(changed, encoding))
                if current.read() != before:
                    raise InputError("was changed just now; nothing was written", file=path)
                current.close()
    except OSError as error:
        raise InputError(f"not saved: {reason(error)}", file=path) from None
    return site


def _encoded(text: str, encoding: str) -> bytes:
    try:
        return text.encode(encoding)
    except UnicodeError:
        return codecs.BOM_UTF8 + text.encode("utf-8", "replace")


def _changed(
    text: str, path: Path, tag: str, was: dict[str, Any] | None, entry: dict[str, Any]
) -> str:
    tree = read_tree(text, path)
    data = tree.plain()
    pumps = data.get("pumps") or {}
    if pumps.get(tag) != was:
        problem = "is in the file already" if was is None else "was changed by someone else"
        raise InputError(f"{tag} {problem}; nothing was written", file=path)
    wanted = data | {"pumps": pumps | {tag: entry}}
    changed = spliced(text, tree, wanted)
    try:
        intact = _without_empties(read_tree(changed, path).plain()) == _without_empties(wanted)
    except InputError:
        intact = False
    if not intact:
        raise InputError(
            f"{tag} cannot be changed here without changing others, as when they share a YAML "
            "anchor. Nothing was written: edit the file itself",
            file=path,
            line=tree.line_of(("pumps", tag)),
        )
    return changed


def _without_empties(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_empties(each) for key, each in value.items() if each is not None}
    return value
