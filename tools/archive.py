"""Build the tarball for a journal or a data repository. The same files give the same bytes."""

import gzip
import io
import sys
import tarfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDER = "treecsf-archive"
CONTENTS = (
    "CITATION.cff",
    "certs/*.cert",
    "certs/*.s6",
    "certs/README.md",
    "certs/SHA256SUMS",
    "certs/audits/*.json",
    "checker/requirements.txt",
    "checker/treecsf_check/**/*.py",
    "docs/checking.md",
    "docs/rivals.md",
    "docs/soundness.md",
    "schema/*.*",
    "schema/examples/*.*",
)


def main(target: Path) -> None:
    files = {path.relative_to(ROOT).as_posix(): path for p in CONTENTS for path in ROOT.glob(p)}
    files["README.md"] = ROOT / "tools" / "archive_readme.md"
    packed = io.BytesIO()
    with (
        gzip.GzipFile(fileobj=packed, mode="wb", mtime=0) as compressed,
        tarfile.open(fileobj=compressed, mode="w", format=tarfile.USTAR_FORMAT) as archive,
    ):
        for name, path in sorted(files.items()):
            data = path.read_bytes()
            member = tarfile.TarInfo(f"{FOLDER}/{name}")  # no owner, no date, mode 644
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_bytes(packed.getvalue())
    print(f"{target}: {len(files)} files")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
