"""Build the tarball for a journal or a data repository. The same files give the same bytes."""

import gzip
import io
import re
import sys
import tarfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDER = "treecsf-archive"
CONTENTS = (
    "CITATION.cff",
    "certs/*.cert",
    "certs/*.json",
    "certs/*.s6",
    "certs/README.md",
    "certs/SHA256SUMS",
    "certs/audits/*.json",
    "certs/proofs/*.json",
    "checker/requirements.txt",
    "checker/treecsf_check/**/*.py",
    "constraints.txt",
    "docs/checking.md",
    "docs/cuts.md",
    "docs/cuts32.png",
    "docs/rivals.md",
    "docs/soundness.md",
    "producer/treecsf/**/*.py",
    "proof/*.lean",
    "proof/Program/**/*.lean",
    "proof/README.md",
    "proof/Records/**/*.lean",
    "proof/Treecsf/**/*.lean",
    "proof/lake-manifest.json",
    "proof/lakefile.toml",
    "proof/lean-toolchain",
    "pyproject.toml",
    "schema/*.*",
    "schema/examples/*.*",
    "tools/count_sieved.py",
    "tools/prove/*.py",
)
CITES_THE_PRODUCER = "docs/cuts.md"  # whose manual stays out of the tarball


def without_dead_links(page: Path, kept: set[Path]) -> bytes:
    """A link to a file that is left out becomes its place in the project."""

    def replace(link: re.Match[str]) -> str:
        target = (page.parent / link[2]).resolve()
        place = f"{link[1]} (`{target.relative_to(ROOT).as_posix()}` in the project)"
        return link[0] if target in kept else place

    links = r"\[([^]]+)]\((?!https:)([^)#]+)[^)]*\)"
    return re.sub(links, replace, page.read_text(encoding="utf-8")).encode()


def main(target: Path) -> None:
    found = (path for pattern in CONTENTS for path in ROOT.glob(pattern) if path.name[0] != ".")
    files = {path.relative_to(ROOT).as_posix(): path for path in found}
    files["README.md"] = ROOT / "tools" / "archive_readme.md"
    packed = io.BytesIO()
    with (
        gzip.GzipFile(fileobj=packed, mode="wb", mtime=0) as compressed,
        tarfile.open(fileobj=compressed, mode="w", format=tarfile.USTAR_FORMAT) as archive,
    ):
        for name, path in sorted(files.items()):
            data = path.read_bytes()
            if name == CITES_THE_PRODUCER:
                data = without_dead_links(path, {ROOT / other for other in files})
            member = tarfile.TarInfo(f"{FOLDER}/{name}")  # no owner, no date, mode 644
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_bytes(packed.getvalue())
    print(f"{target}: {len(files)} files")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
