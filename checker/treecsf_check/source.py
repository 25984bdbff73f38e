"""The digest of the checker's source, which workers, receipts and records are held to.

The source is read once, and modules are compiled from that reading. So the digest describes the
code that runs, even if a file changes later or a stale .pyc lies beside it.
"""

import hashlib
import sys
from collections.abc import Iterator
from contextlib import suppress
from importlib import resources
from importlib.abc import MetaPathFinder, SourceLoader
from importlib.machinery import ModuleSpec
from importlib.resources.abc import Traversable
from importlib.util import spec_from_loader


def sources(folder: Traversable, prefix: str = "") -> Iterator[tuple[str, bytes]]:
    """The relative path and the text of each .py file. What cannot be read cannot be imported."""
    for entry in folder.iterdir():
        with suppress(OSError):
            if entry.is_dir():
                yield from sources(entry, f"{prefix}{entry.name}/")
            elif entry.name.endswith(".py") and not entry.name.startswith("."):
                text = entry.read_bytes().replace(b"\r\n", b"\n").replace(b"\r", b"\n")
                yield prefix + entry.name, text


class Snapshot(MetaPathFinder, SourceLoader):  # type: ignore[misc]  # the stubs of its bases clash
    def __init__(self, package: str) -> None:
        self.package, self.folder = package, resources.files(package)
        self.texts = dict(sorted(sources(self.folder)))

    def install(self) -> str:
        """Serve the package's modules from now on, and return the digest."""
        sys.meta_path.insert(0, self)
        lines = (f"{hashlib.sha256(t).hexdigest()}  {path}\n" for path, t in self.texts.items())
        return hashlib.sha256("".join(lines).encode(errors="replace")).hexdigest()

    def find_spec(self, fullname: str, path: object, target: object = None) -> ModuleSpec | None:
        return spec_from_loader(fullname, self) if fullname.startswith(f"{self.package}.") else None

    def get_filename(self, fullname: str) -> str:
        stem = fullname.removeprefix(f"{self.package}.").replace(".", "/")
        for path in (f"{stem}/__init__.py", f"{stem}.py"):
            if path in self.texts:
                return f"{self.folder}/{path}"
        raise ModuleNotFoundError(f"No module named {fullname!r}", name=fullname)

    def get_data(self, path: str) -> bytes:
        return self.texts[path.removeprefix(f"{self.folder}/")]
